using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;
using Orleans.Fv.Testing;
using static Orleans.Fv.Physics.Tests.DcFixtures;

namespace Orleans.Fv.Physics.Tests;

public sealed class DcSensitivityTests
{
    private static readonly TensorMesh Mesh = new(Padded(-20, 20, 5, 3), Padded(-15, 15, 5, 3), Padded(-15, 5, 5, 2));

    // A hill leaves air cells in the mesh that is solved on.
    private static readonly EarthModel Earth = new()
    {
        Layers = [new(0, new(new SymmetricTensor(0.02, 0.013, 0.006, 0, 0, 0))), new(-10, Material.FromResistivity(17))],
        Bodies = [new BoxBody(new(new(10, 20), new(-15, -5), new(-5, 5)), Material.FromResistivity(210))],
    };

    private static readonly Vector3D[] Surface = Line(new(-17.3, -11.1, 0), new(6.1, 4.3, 0), 6);
    private static readonly Vector3D[] Borehole = Line(new(3.3, -7.2, -1.7), new(0.3, 0.2, -3.9), 4);

    public static TheoryData<string, bool> Kinds =>
        new MatrixTheoryData<string, bool>(["four electrodes", "pole-dipole", "pole-pole", "buried"], [false, true]);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_Jacobian_is_the_derivative_of_the_data_and_has_its_transpose(string kind, bool storesRows)
    {
        // Rows are stored when they are few, so repeating the data leads to the other path.
        DcDatum[] data = [.. Enumerable.Repeat(Data(kind), storesRows ? 1 : 30).SelectMany(rows => rows)];
        var plan = SimulationPlan.Create(new(Earth, [new DcSurvey([.. data])]) { Mesh = Mesh, Solver = SolverType.Direct }, new());

        AssertSensitivities(plan.Units[0], plan.Space!, storesRows);
    }

    [Fact]
    public void The_Jacobian_holds_between_a_designed_mesh_and_another_for_the_model()
    {
        DcDatum[] data = [.. Enumerable.Repeat(Data("pole-dipole"), 30).SelectMany(rows => rows)];
        var simulation = new Simulation(Earth, [new DcSurvey([.. data])]) { Accuracy = Accuracy.Coarse, Solver = SolverType.Direct };
        var plan = SimulationPlan.Create(simulation, new() { Box = Box.All with { X = new(-13, 400), Z = new(-300, -1.3) } });

        Assert.NotEqual(plan.Space!.Mesh.CellCount, plan.Units[0].Mesh.CellCount);
        AssertSensitivities(plan.Units[0], plan.Space, storesRows: false);
    }

    [Fact, Slow]
    public void The_Jacobian_holds_across_the_bands_of_a_larger_mesh()
    {
        var mesh = new TensorMesh(Padded(-20, 20, 1, 4), Padded(-15, 15, 2, 3), Padded(-14, 6, 2, 3));
        DcDatum[] data = [.. Enumerable.Repeat(Data("buried"), 30).SelectMany(rows => rows)];
        var plan = SimulationPlan.Create(new(Earth, [new DcSurvey([.. data])]) { Mesh = mesh, Solver = SolverType.Direct }, new());

        AssertSensitivities(plan.Units[0], plan.Space!, storesRows: false);
    }

    [Fact, Slow]
    public void Fields_that_are_many_enough_for_single_precision_give_the_Jacobian_to_five_digits()
    {
        var mesh = new TensorMesh(Padded(-20, 20, 1, 4), Padded(-15, 15, 1, 3), Padded(-14, 6, 2, 3));
        var line = Line(new(-18.3, -11.1, 0), new(0.37, 0.3, 0), 70);
        DcDatum[] data = [.. Enumerable.Range(0, 1800).Select(row => new DcDatum(line[row % 30], line[30], line[31 + (row % 39)], null))];
        var plan = SimulationPlan.Create(new(Earth, [new DcSurvey([.. data])]) { Mesh = mesh, Solver = SolverType.Direct }, new());
        var (unit, start) = (plan.Units[0], plan.Space!.Start);
        using var solution = unit.Solve(start, null, Memory);
        Assert.False(UnitChecks.StoresRows(unit, Memory));
        Assert.InRange(solution.Bytes, 0, sizeof(double) * 84L * unit.Mesh.NodeCount);

        // Scaling every conductivity divides the data by the same factor.
        Assert.Equal(solution.Data, solution.Multiply([.. start.Select(_ => -1.0)]), (a, b) =>
            Math.Abs(a - b) < 1e-5 * solution.Data.Max(Math.Abs));
        Adjoint.AssertTransposes(solution.Multiply, solution.MultiplyTransposed, start.Length, tolerance: 1e-5);
    }

    [Fact]
    public void Exchanging_current_and_potential_electrodes_changes_nothing_with_either_solver()
    {
        DcDatum[] data = [new(Surface[0], Borehole[2], Surface[3], Surface[5]), new(Borehole[0], null, Surface[1], null)];
        DcDatum[] exchanged = [.. data.Select(d => new DcDatum(d.M, d.N, d.A, d.B))];

        var direct = Forward(new(Earth, [new DcSurvey([.. data])]) { Mesh = Mesh, Solver = SolverType.Direct });
        var layered = Forward(new(Earth, [new DcSurvey([.. exchanged])]) { Mesh = Mesh, Solver = SolverType.Layered });

        Assert.Equal(direct, layered, (a, b) => Math.Abs(a - b) < 1e-5 * Math.Abs(a));
    }

    [Fact]
    public void Fields_that_do_not_fit_the_memory_are_an_error()
    {
        var plan = SimulationPlan.Create(new(Earth, [new DcSurvey([.. Data("buried")])]) { Mesh = Mesh }, new());

        var error = Assert.Throws<ComputationException>(() => plan.Units[0].Solve(plan.Space!.Start, null, 100_000));

        Assert.Contains("Raise --memory", error.Message, StringComparison.Ordinal);
    }

    private static DcDatum[] Data(string kind) => kind switch
    {
        "four electrodes" => [new(Surface[1], Surface[0], Surface[2], Surface[3]), new(Surface[2], Surface[5], Surface[3], Surface[4])],
        "pole-dipole" => [new(Surface[0], null, Surface[2], Surface[3]), new(Surface[4], Surface[5], Surface[1], null)],
        "pole-pole" => [new(Surface[0], null, Surface[2], null), new(Surface[5], null, Surface[1], null)],
        _ => [new(Borehole[0], Borehole[3], Surface[1], Borehole[1]), new(Borehole[2], null, Surface[4], new(13.1, -8.4, 5))],
    };

    private static void AssertSensitivities(WorkUnit unit, ModelSpace space, bool storesRows)
    {
        double[] Predict(double[] model)
        {
            using var other = unit.Solve(model, null, Memory);
            return other.Data;
        }

        var point = Samples.Add(space.Start, 0.8, Samples.Random(space.Count, 11));
        using var solution = unit.Solve(point, null, Memory);

        Assert.Equal(storesRows, UnitChecks.StoresRows(unit, Memory));
        Taylor.AssertDerivative(Predict, solution.Multiply, point, step: 0.2);
        Adjoint.AssertTransposes(solution.Multiply, solution.MultiplyTransposed, space.Count);
    }
}
