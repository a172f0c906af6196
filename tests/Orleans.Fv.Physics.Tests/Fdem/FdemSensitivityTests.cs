using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;
using Orleans.Fv.Testing;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

[Slow]
public class FdemSensitivityTests
{
    private static readonly Source[] Sources =
    [
        new Wire("wire", [new(-47, 12, 0), new(-8, -21, -6), new(19, -33, -27)], 7),
        new Wire("loop", [new(-40, -30, 3), new(22, -35, 3), new(5, 28, 9), new(-40, -30, 3)], 4),
        new ElectricDipole("electric", new(-23, 11, -17), new(1, -2, 0.5), 30),
        new MagneticDipole("magnetic", new(-13, 6, 14), new(-1, 0.7, 2), 250),
    ];

    private static readonly FdemComponent[] OnAxes = [.. Fields, FdemComponent.HxPpm, FdemComponent.HyPpm, FdemComponent.HzPpm];

    public static TheoryData<int, FdemComponent> Pairs =>
        new MatrixTheoryData<int, FdemComponent>([0, 1, 2, 3], OnAxes);

    [Theory]
    [MemberData(nameof(Pairs))]
    public void Stored_rows_pass_the_Taylor_and_adjoint_checks(int source, FdemComponent component) =>
        Check(Survey(Sources[source], 800, [new(52, 41, 0), new(-61, -48, -22)], component), storesRows: true);

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void Products_without_stored_rows_pass_them_too(int source) => Check(
        Survey(
            Sources[source],
            800,
            [.. Enumerable.Range(0, 11).Select(i => new Vector3D(55 - (11 * i), 43, -2 * i))],
            OnAxes),
        storesRows: false);

    [Fact]
    public void A_designed_mesh_is_tied_to_the_models_with_exact_derivatives()
    {
        var survey = Survey(Sources[2], 30, [new(152, 141, 0)], FdemComponent.Ex, FdemComponent.Hz) with
        {
            Observed = new([1, 1, 1, 1], [0.1, 0.1, 0.1, 0.1]),
        };
        var plan = SimulationPlan.Create(
            new(HalfSpace(20), [survey]) { Accuracy = Accuracy.Coarse }, new() { Box = Box.All with { Z = new(-300, -20) } });
        var unit = Assert.Single(plan.Units);
        Assert.NotEqual(plan.Space!.Mesh.CellCount, unit.Mesh.CellCount);

        // The iteration's tolerance limits how far a Taylor remainder can be followed, so this takes a central difference.
        var (start, direction) = (plan.Space.Start, Samples.Random(plan.Space.Count, seed: 2, min: 0));
        using var centre = unit.Solve(start, null, Plenty);
        using var above = unit.Solve(Samples.Add(start, 0.02, direction), centre, Plenty);
        using var below = unit.Solve(Samples.Add(start, -0.02, direction), centre, Plenty);
        foreach (var (slope, difference) in centre.Multiply(direction).Zip(Samples.Add(above.Data, -1, below.Data)))
        {
            Assert.Equal(1, difference / 0.04 / slope, 2e-3);
        }
    }

    private static void Check(FdemSurvey survey, bool storesRows)
    {
        var rock = new Material(new(0.05, 0.03, 0.02))
        {
            Permeability = SymmetricTensor.Isotropic(1.5),
            Permittivity = SymmetricTensor.Isotropic(9),
        };
        var earth = new EarthModel { Layers = [new(0, Material.FromResistivity(25)), new(-30, rock)] };
        var mesh = new TensorMesh(
            new Axis([-400, -130, -70, -30, 0, 35, 75, 140, 420]),
            new Axis([-380, -110, -55, -15, 20, 60, 125, 390]),
            new Axis([-350, -110, -55, -30, -14, 0, 20, 70, 360]));
        var plan = SimulationPlan.Create(new(earth, [survey]) { Mesh = mesh, Solver = SolverType.Direct }, new());
        var unit = Assert.Single(plan.Units);
        Assert.Equal(storesRows, UnitChecks.StoresRows(unit, Plenty));

        var model = Samples.Add(plan.Space!.Start, 0.8, Samples.Random(plan.Space.Count, seed: 5));
        using var solution = unit.Solve(model, null, Plenty);

        // Each datum is weighed by its own sensitivity, so that none hides behind a larger one.
        var sizes = solution.Multiply([.. model.Select(_ => 1.0)]).Chunk(2)
            .SelectMany(parts => Enumerable.Repeat(double.Hypot(parts[0], parts[1]), 2)).ToArray();
        double[] Weighed(double[] data) => [.. data.Zip(sizes, (value, size) => value / size)];
        double[] Change(double[] other)
        {
            using var changed = unit.Solve(other, solution, Plenty);
            return Weighed(Samples.Add(changed.Data, -1, solution.Data));
        }

        Taylor.AssertDerivative(Change, v => Weighed(solution.Multiply(v)), model, step: 0.4);
        Adjoint.AssertTransposes(
            v => Weighed(solution.Multiply(v)), w => solution.MultiplyTransposed(Weighed(w)), model.Length, tolerance: 1e-8);
    }
}
