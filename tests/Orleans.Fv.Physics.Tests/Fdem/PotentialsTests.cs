using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

public class PotentialsTests
{
    private static readonly Wire Wire = new("tx", [new(-40, 5, -28), new(-10, -8, -41)], 2);
    private static readonly Axis Graded = new([-300, -170, -100, -60, -30, 0, 30, 60, 100, 170, 300]);
    private static readonly TensorMesh Mesh = new(Graded, Graded, Graded);

    private static readonly EarthModel Earth = HalfSpace(100) with
    {
        Bodies = [new BoxBody(new(new(0, 60), new(-30, 30), new(-100, -30)), Material.FromResistivity(1) with
        {
            Permeability = SymmetricTensor.Isotropic(20),
            Permittivity = SymmetricTensor.Isotropic(30),
        })],
    };

    public static MatrixTheoryData<Preconditioner, double> Cases => new(Enum.GetValues<Preconditioner>(), [1e-4, 1e3]);

    [Theory, MemberData(nameof(Cases))]
    public void The_divergence_of_A_vanishes(Preconditioner preconditioner, double frequency)
    {
        var (scheme, grid) = (new GaugeScheme(
            new(new(Earth, []) { Solver = SolverType.Bicgstab, Preconditioner = preconditioner }, Mesh, [Wire])), GaugeOperators.Of(Mesh));
        using var solver = new SystemSolver(scheme.Assemble(frequency, ConductivityChange.None), SolverType.Bicgstab, Plenty, new());
        var (fluxes, outflows) = (Array.Empty<double>(), new double[Mesh.CellCount]);
        solver.Solve([new("tx", source => scheme.Place(Wire).AddTo(source), a =>
            fluxes = [.. grid.Volumes.Zip(a, (volume, value) => volume * value)]) { Tolerance = new(1e-9, 0) }]);
        grid.Gradient.TransposeMultiply(fluxes, outflows);
        Assert.InRange(outflows.Max(Math.Abs) / (fluxes.Max(Math.Abs) / 30), 0, 1e-6);
    }

    [Fact, Slow]
    public void Under_air_it_gives_what_Yees_grid_gives()
    {
        var simulation = new Simulation(HalfSpace(30), [Survey(Wire, 200, [new(85, 60, -25)], Fields)]) { Accuracy = Accuracy.Coarse };
        var (yee, potentials) = (Predict(simulation), Predict(simulation with { EdgeScheme = EdgeScheme.Potentials }));
        Assert.InRange(Math.Max(Error(yee[..3], potentials[..3]), Error(yee[3..], potentials[3..])), 0, 0.03);
    }

    [Fact, Slow]
    public void Plane_waves_beside_a_permeable_conductor_give_what_Yees_grid_gives()
    {
        var body = new BoxBody(
            new(new(100, 700), new(-400, 200), new(-500, -100)), Material.FromResistivity(10) with { Permeability = new(2, 2, 2) });
        var survey = new MtSurvey(
            [new("s", new(-60, 150, 0))], [.. Enum.GetValues<MtComponent>().Select(component => new MtDatum(0, 30, component))]);
        var simulation = new Simulation(HalfSpace(100) with { Bodies = [body] }, [survey]);
        var (yee, potentials) = (Predict(simulation), Predict(simulation with { EdgeScheme = EdgeScheme.Potentials }));

        Assert.InRange((yee[1] + yee[2]).Magnitude / yee[1].Magnitude, 0.2, 1);
        Assert.InRange(Error(yee[..4], potentials[..4]), 0, 0.03);
        Assert.InRange(Error(yee[4..], potentials[4..]), 0, 0.1);
    }
}
