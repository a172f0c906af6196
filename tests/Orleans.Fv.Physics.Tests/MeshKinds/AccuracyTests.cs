using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

public class AccuracyTests
{
    private static readonly Vector3D[] Receivers = [new(30, 10, 0), new(-25, 30, 0), new(20, -45, 0)];

    [Theory, Slow]
    [InlineData(MeshKind.Tensor, DcScheme.CellCentred, 0.03)]
    [InlineData(MeshKind.Curvilinear, DcScheme.Nodal, 0.01)]
    [InlineData(MeshKind.Octree, DcScheme.Nodal, 0.01)]
    [InlineData(MeshKind.Octree, DcScheme.CellCentred, 0.03)]
    [InlineData(MeshKind.Cylindrical, DcScheme.Nodal, 0.005)]
    [InlineData(MeshKind.Cylindrical, DcScheme.CellCentred, 0.01)]
    public void Two_layers_match_their_images(MeshKind kind, DcScheme scheme, double tolerance) => Assert.InRange(
        DcFixtures.Errors(new(DcFixtures.Layers((0, 100), (-20, 25)), [Poles(default, Receivers)]) { MeshKind = kind, DcScheme = scheme },
            DcFixtures.TwoLayers(20, 100, 25))[^1], 0, tolerance);

    // The slope leaves a tensor mesh and an octree without a calibration.
    [Theory, Slow, InlineData(MeshKind.Tensor, 0.03), InlineData(MeshKind.Octree, 0.02), InlineData(MeshKind.Curvilinear, 0.02)]
    public void Tilted_ground_under_a_slope_is_a_half_space(MeshKind kind, double tolerance)
    {
        static Vector3D OnSlope(Vector3D at) => at with { Z = (0.3 * at.X) - (0.15 * at.Y) };
        var rho = SmallMeshes.Tilted.Conductivity.Inverse();
        var earth = new EarthModel
        {
            Layers = [new(double.PositiveInfinity, SmallMeshes.Tilted)],
            Topography =
                new([OnSlope(new(-9e3, -8e3, 0)), OnSlope(new(9e3, -9e3, 0)), OnSlope(new(8e3, 9e3, 0)), OnSlope(new(-9e3, 7e3, 0))]),
        };
        var exact = Receivers.Select(OnSlope).Select(at => Math.Sqrt(rho.Determinant / at.Dot(rho.Times(at))) / (2 * Math.PI));
        var survey = Poles(default, Receivers) with { IsRelativeToGround = true };
        var computed = DcFixtures.Forward(new(earth, [survey]) { MeshKind = kind, KeepsTensorMesh = true });
        Assert.All(computed.Zip(exact), pair => Assert.Equal(1, pair.First / pair.Second, tolerance));
    }

    [Theory, Slow, InlineData(MeshKind.Tensor), InlineData(MeshKind.Octree), InlineData(MeshKind.Cylindrical)]
    public void A_sphere_matches_its_series(MeshKind kind)
    {
        const double Radius = 20, Distance = 45, Contrast = 10;
        var earth = WholeSpace(
            Material.FromResistivity(1)) with
        { Bodies = [new SphereBody(default, Radius, Material.FromResistivity(1 / Contrast))] };
        double Anomaly(Vector3D at)
        {
            var (sum, before, legendre, cosine) = (0.0, 1.0, at.Z / at.Length(), at.Z / at.Length());
            for (var n = 1; n < 30; n++)
            {
                sum += n * (1 - Contrast) / ((n * Contrast) + n + 1) *
                    Math.Pow(Radius, (2 * n) + 1) / Math.Pow(Distance * at.Length(), n + 1) * legendre;
                (before, legendre) = (legendre, ((((2 * n) + 1) * cosine * legendre) - (n * before)) / (n + 1));
            }

            return sum / (4 * Math.PI);
        }

        Vector3D source = new(0, 0, Distance), at = new(12, 9, -26);
        var computed = DcFixtures.Forward(new(earth, [Poles(source, [at])]) { MeshKind = kind, KeepsTensorMesh = true })[0];
        Assert.Equal(1, (computed - (1 / (4 * Math.PI * (at - source).Length()))) / Anomaly(at), 0.12);
    }

    [Theory, InlineData(MeshKind.Octree, 0.03), InlineData(MeshKind.Curvilinear, 0.03), InlineData(MeshKind.Cylindrical, 0.005)]
    public void A_dipole_in_a_whole_space_matches_its_closed_form(MeshKind kind, double tolerance)
    {
        var (moment, at) = (kind == MeshKind.Cylindrical ? new Vector3D(0, 0, 1) : new(0.6, -0.48, 0.64), new Vector3D(70, 45, -52));
        var (e, h) = Dipole(moment, at, Complex.Sqrt(new(0, 2 * Math.PI * 300 * Mu0 * 0.05)));
        var data = Predict(new(WholeSpace(Material.FromResistivity(20)),
            [Survey(new ElectricDipole("tx", default, moment, 1), 300, [at], Fields)])
        { MeshKind = kind, KeepsTensorMesh = true });
        Assert.InRange(Error(e.Select(value => 20 * value), data[..3]), 0, tolerance);
        Assert.InRange(Error(h, data[3..]), 0, tolerance);
    }

    [Fact]
    public void A_round_loop_on_rings_matches_the_closed_form_at_its_centre()
    {
        const double Radius = 50;
        var loop = new Wire("loop", [.. Enumerable.Range(0, 73)
            .Select(i => Radius * new Vector3D(double.CosPi(i % 72 / 36.0), double.SinPi(i % 72 / 36.0), 0))], 1);
        var x = Radius * Complex.Sqrt(new(0, 2 * Math.PI * 5000 * Mu0 * 0.1));
        var exact = (3 - ((3 + (3 * x) + (x * x)) * Complex.Exp(-x))) / (x * x * Radius);
        Assert.InRange(Error([exact],
            Predict(new(HalfSpace(10), [Survey(loop, 5000, [default], FdemComponent.Hz)]) { MeshKind = MeshKind.Cylindrical })), 0, 0.005);
    }

    /// <summary>Turning the ground and the sensors together changes nothing, so a slope must give the field of level ground.</summary>
    [Theory, Slow, InlineData(MeshKind.Tensor), InlineData(MeshKind.Curvilinear)]
    public void A_coil_over_a_slope_sees_what_it_sees_over_level_ground(MeshKind kind)
    {
        var turn = Frame.Dipping(15, 90);
        Vector3D Turned(Vector3D v) => (v.X * turn.X) + (v.Y * turn.Y) + (v.Z * turn.Z);
        Complex Secondary(EarthModel earth, Func<Vector3D, Vector3D> move, MeshKind mesh)
        {
            var (coil, at) = (new MagneticDipole("tx", move(new(0, 0, 20)), move(new(0, 0, 1)), 1), move(new(15, 20, 20)));
            var h = Predict(new(earth, [Survey(coil, 8000, [at], Fields[3..])]) { MeshKind = mesh, KeepsTensorMesh = true });
            return Enumerable.Range(0, 3)
                .Aggregate(Complex.Zero, (sum, axis) => sum + (coil.Direction[axis] * (h[axis] - FreeSpace.Field(coil, at)[axis])));
        }

        var slope = WholeSpace(Material.FromResistivity(20)) with { Topography = new([Turned(new(-9e3, 0, 0)), Turned(new(9e3, 0, 0))]) };
        Assert.InRange(Error([Secondary(HalfSpace(20), at => at, MeshKind.Cylindrical)], [Secondary(slope, Turned, kind)]), 0, 0.03);
    }

    [Theory, Slow, InlineData(2, FdemComponent.HzPpm), InlineData(0, FdemComponent.HxPpm)]
    public void Local_meshes_give_what_one_fine_mesh_gives(int axis, FdemComponent component)
    {
        var flight = SensitivityTests.Flight(8, 6000, Vector3D.Unit(axis), component);
        Assert.InRange(
            Error(Predict(HalfSpace(15), flight with { Data = flight.Data[..1] }), Predict(HalfSpace(15), flight)[..1]), 0, 0.02);
    }

    [Fact]
    public void The_solvers_agree_on_a_distorted_mesh_with_air_at_a_low_frequency()
    {
        var survey = Survey(new Wire("tx", [new(-47, 12, 0), new(-8, -21, 0), new(19, -33, -27)], 7), 1e-3, [new(42, 31, 0)], Fields);
        Complex[] With(SolverType solver) =>
            Predict(new(new() { Layers = [new(0, SmallMeshes.Tilted)] }, [survey])
            {
                Mesh = SmallMeshes.Of(MeshKind.Curvilinear),
                Solver =
                solver
            });
        Assert.All(new[] { SolverType.Layered, SolverType.Multigrid }, solver =>
            Assert.InRange(Error(With(SolverType.Direct), With(solver)), 0, 1e-4));
    }

    [Theory, InlineData(MeshKind.Curvilinear), InlineData(MeshKind.Octree)]
    public void A_loop_leaves_no_charge(MeshKind kind)
    {
        var (mesh, earth) = (SmallMeshes.Of(kind), HalfSpace(10));
        var current = new double[mesh.EdgeCount];
        new FittedPlacement(mesh, earth, CellProperties.Whole(earth, mesh))
            .Place(new Wire("loop", [new(-40, -30, 0), new(22, -35, 0), new(5, 28, 19), new(-40, -30, 0)], 1)).AddTo(current);
        var charge = new double[mesh.NodeCount];
        mesh.NodalGradient.TransposeMultiply(current, charge);
        Assert.True(current.Max() > 5);
        Assert.InRange(charge.Max(Math.Abs), 0, 1e-7);
    }

    private static DcSurvey Poles(Vector3D source, Vector3D[] receivers) =>
        new([.. receivers.Select(at => new DcDatum(source, null, at, null))]);

    [Fact]
    public void Stations_on_a_gentle_ridge_see_the_half_space_along_its_strike()
    {
        var earth = WholeSpace(Material.FromResistivity(100)) with { Topography = new([new(-900, 0, 0), new(0, 0, 45), new(900, 0, 0)]) };
        var survey = new MtSurvey(
            [new("west", new(-430, 0, 0)), new("east", new(210, 90, 0))], [new(0, 100, MtComponent.Zxy), new(1, 100, MtComponent.Zxy)])
        {
            IsOnSurface = true,
        };
        var exact = Complex.Sqrt(new(0, 2 * Math.PI * 100 * Mu0 * 100));
        Assert.InRange(Error([exact, exact], Predict(new(earth, [survey]))), 0, 0.03);
    }
}
