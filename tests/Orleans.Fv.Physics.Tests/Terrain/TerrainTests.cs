using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

[Slow]
public class TerrainTests
{
    private static readonly Surface Shelf = new([.. Enumerable.Range(-10, 21).Select(
        step => new Vector3D(600.0 * step, 0, -700 + (500 * double.SinPi(step / 20.0))))]);

    private static readonly EarthModel Margin = HalfSpace(0.3) with { Bodies = [new LayerBody(Shelf, null, Material.FromResistivity(12))] };

    /// <summary>In a wedge of a right angle an electrode has three images, one of them itself when it lies on a face.</summary>
    [Fact]
    public void The_terrain_of_a_ridge_converges_to_the_potentials_of_its_images()
    {
        var earth = WholeSpace(Material.FromResistivity(50)) with { Topography = new([new(-9e3, 0, -9e3), default, new(9e3, 0, -9e3)]) };
        Vector3D[] line = [.. new[] { -14, -6, 0, 5, 11, 19 }.Select(x => new Vector3D(x, 0, -Math.Abs(x)))];
        static double Potential(Vector3D s, Vector3D at) =>
            new Vector3D[] { s, new(s.Z, s.Y, s.X), new(-s.Z, s.Y, -s.X), new(-s.X, s.Y, -s.Z) }
                .Sum(pole => 1 / (4 * Math.PI * (at - pole).Length()));
        var data = DcFixtures.Arrays(line);
        double WorstError(Accuracy accuracy)
        {
            var plan = SimulationPlan.Create(new(earth, [new DcSurvey([.. data])]) { Accuracy = accuracy }, region: null);
            using var solution = Assert.Single(plan.Units).Solve(null, null, Plenty);
            var terrain = solution.TerrainData!;
            Assert.All(solution.Data.Zip(terrain), pair => Assert.Equal(50, pair.First / pair.Second, 1e-3));

            // Across the crest some arrays nearly cancel, so an error counts in parts of a pole's potential.
            return data.Zip(terrain, (one, value) => Math.Abs(value - DcFixtures.Exact(one, Potential)) / Potential(one.A, one.M)).Max();
        }

        // The cells of coarse are 1.6 times as wide.
        var (coarse, normal) = (WorstError(Accuracy.Coarse), WorstError(Accuracy.Normal));
        Assert.InRange(normal, 0, 0.015);
        Assert.InRange(Math.Log(coarse / normal) / Math.Log(1.6), 1.6, 2.6);
    }

    [Fact]
    public void The_terrain_of_any_plane_gives_the_potentials_of_a_half_space() => Pose.Tilted(2, 35).AssertAlways(
        pose =>
        {
            var line = DcFixtures.Line(new(-20, -7, 0), new(4.6, 1.9, 0), 7);
            DcDatum[] data = [.. line[1..].Select(at => new DcDatum(at, null, line[0], null))];
            var survey = new DcSurvey([.. data.Concat(DcFixtures.Arrays(line)).Select(one => one.Moved(pose.Place))]);
            var simulation = new Simulation(pose.TwoLayers(90, 30, 20), [survey]);
            var plan = SimulationPlan.Create(simulation with { Accuracy = Accuracy.Coarse }, region: null);
            using var solution = plan.Units[0].Solve(null, null, Plenty);
            Assert.All(
                data.Index(),
                row => Assert.Equal(1, solution.TerrainData![row.Index] * 2 * Math.PI * (row.Item.A - row.Item.M).Length(), 1e-4));
        },
        count: 5);

    /// <summary>At a low induction number the sphere is a dipole of moment −2π iωμ₀σ R⁵ H / 15, here in a nearly uniform field.</summary>
    [Fact]
    public void A_sphere_in_resistive_rock_has_the_moment_of_its_eddy_currents()
    {
        const double Radius = 6, Conductivity = 4, Frequency = 40;
        var sphere = new SphereBody(new(0, 0, -60), Radius, Material.FromResistivity(1 / Conductivity));
        var (coil, at) = (new MagneticDipole("tx", new(-4, 0, 25), Vector3D.Unit(2), 1), new Vector3D(4, 0, 25));
        Complex Datum(EarthModel earth) =>
            Predict(new(earth, [Survey(coil, Frequency, [at], FdemComponent.Hz)]) { MeshKind = MeshKind.Curvilinear })[0];
        var moment = -2 * Math.PI * 2 * Math.PI * Frequency * Mu0 * Conductivity * Math.Pow(Radius, 5) / 15
            * FreeSpace.Field(coil, sphere.Centre);
        var exact = FreeSpace.Field(new MagneticDipole("sphere", sphere.Centre, moment, moment.Length()), at).Z;
        Assert.Equal(1, (Datum(HalfSpace(1e6) with { Bodies = [sphere] }) - Datum(HalfSpace(1e6))).Imaginary / exact, 0.04);
    }

    [Fact]
    public void An_inversion_on_the_seafloor_that_starts_from_the_truth_starts_with_its_data()
    {
        Vector3D[] stations = [.. new[] { -3000.0, -500, 2200 }.Select(x => new Vector3D(x, 0, Shelf.ElevationAt(x, 0)))];
        var simulation = new Simulation(Margin, [MtFixtures.Stations(0.03, stations)]);
        var plan = SimulationPlan.Create(simulation, new FreeRegion());
        using var solution = Assert.Single(plan.Units).Solve(plan.Space!.Start, null, Plenty);
        Complex[] start = [.. solution.Data.Chunk(2).Select(pair => new Complex(pair[0], pair[1]))];
        var truth = Predict(simulation with { Accuracy = Accuracy.Fine });
        Assert.IsType<TensorMesh>(plan.Space.Mesh);
        Assert.All(truth.Chunk(6).Zip(start.Chunk(6)), station => Assert.InRange(Error(station.First[..4], station.Second[..4]), 0, 0.02));
    }

    [Fact]
    public void A_model_on_a_tensor_mesh_has_exact_derivatives_through_a_curvilinear_one()
    {
        var earth = WholeSpace(Material.FromResistivity(80)) with { Topography = new([new(-30, 0, 3), new(2, 0, 9), new(25, 0, -4)]) };
        var survey = new DcSurvey([.. DcFixtures.Arrays(DcFixtures.Line(new(-12, 0, 0), new(6, 1, 0), 5))]) { IsRelativeToGround = true };
        var plan = SimulationPlan.Create(new(earth, [survey]) { Accuracy = Accuracy.Coarse }, new FreeRegion());
        var unit = Assert.Single(plan.Units);
        Assert.Equal(("tensor", "curvilinear"), (plan.Space!.Mesh.Kind, unit.Mesh.Kind));
        UnitChecks.AssertExactDerivatives(unit, plan.Space.Start, step: 0.8, adjointTolerance: 1e-5);
    }

    [Fact]
    public void Lines_that_cross_are_solved_apart()
    {
        Vector3D[][] lines = [DcFixtures.Line(new(-40, 0, 0), new(1, 0, 0), 80), DcFixtures.Line(new(3, -40, 0), new(0, 1, 0), 80)];
        var survey = new DcSurvey([.. lines.SelectMany(DcFixtures.Arrays)]) { IsRelativeToGround = true };
        var units = SimulationPlan.Create(new(new Pose(8, 30, default).TwoLayers(90, 30, 20), [survey]), region: null).Units;
        Assert.All(units, unit => Assert.Single(unit.DataIndices.DistinctBy(row => row < survey.RowCount / 2)));
    }

    [Theory]
    [InlineData(MeshKind.Tensor, true, "The tensor mesh has the model's sloping surfaces as steps")]
    [InlineData(MeshKind.Octree, false, "The octree mesh has the model's sloping surfaces as steps")]
    public void A_mesh_that_was_asked_for_and_has_steps_names_the_better_one(MeshKind kind, bool keepsTensorMesh, string warning)
    {
        var pose = new Pose(12, 40, default);
        var simulation = new Simulation(pose.TwoLayers(90, 30, 20), [new DcSurvey([new(default, null, pose.Place(new(25, 0, 0)), null)])]);
        Assert.Empty(SimulationPlan.Create(simulation, null).Warnings);
        var plan = SimulationPlan.Create(simulation with { MeshKind = kind, KeepsTensorMesh = keepsTensorMesh }, null);
        var given = Assert.Single(plan.Warnings);
        Assert.StartsWith(warning, given, StringComparison.Ordinal);
        Assert.Contains("Set mesh.type to curvilinear", given, StringComparison.Ordinal);
    }

    [Fact]
    public void A_thin_plate_that_the_mesh_does_not_follow_is_warned_of()
    {
        SlabBody Plate(double dip) => new(new(0, 0, -90), new(100, 140, 0.5), dip, 90, Material.FromResistivity(0.1));
        string[] Warnings(bool keepsTensorMesh, params Body[] bodies) => [.. SimulationPlan.Create(
            new(HalfSpace(500) with { Bodies = [.. bodies] }, [new DcSurvey([new(new(-60, 0, 0), null, new(70, 0, 0), null)])])
            {
                KeepsTensorMesh = keepsTensorMesh,
            },
            region: null).Warnings];
        Assert.Empty(Warnings(keepsTensorMesh: false, Plate(60)));
        Assert.Empty(Warnings(keepsTensorMesh: false, Plate(90)));
        Assert.Empty(Warnings(keepsTensorMesh: true, Plate(90)));
        Assert.StartsWith("model, body 1: the tensor mesh does not", Assert.Single(Warnings(true, Plate(60))), StringComparison.Ordinal);
        Assert.StartsWith("model, body 2: the curvilinear", Assert.Single(Warnings(false, Plate(60), Plate(20))), StringComparison.Ordinal);
    }
}
