using System.Numerics;
using CsCheck;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Testing;
using static Orleans.Fv.Solvers.Tests.EdgeFixtures;

namespace Orleans.Fv.Solvers.Tests;

public class EdgeSystemTests
{
    public static TheoryData<SolverType> Solvers =>
        [.. Enum.GetValues<SolverType>().Except([SolverType.Bicgstab, SolverType.Lanczos, SolverType.Reduced])];

    // The levels are many enough to be cut into tasks, with seams between them.
    [Theory, Slow, InlineData(false, false), InlineData(false, true), InlineData(true, false), InlineData(true, true)]
    public void The_stencil_is_the_product_of_the_mesh_operators(bool isMagnetic, bool isDielectric) =>
        Gen.Select(Gen.Select(Gen.Int[2, 20], Gen.Int[2, 4], Gen.Int[2, 19]), Samples.Seeds).AssertAlways((cells, seed) =>
        {
            var system = General(new(seed), new(cells.Item1, cells.Item2, cells.Item3), isMagnetic, isDielectric);
            var field = Source(system, seed);
            var (expected, actual) = (new Complex[system.Mesh.EdgeCount], Samples.Random(system.Length, 1));
            Matrix(system).Multiply(Joined(field), expected);
            system.Apply(field, actual);
            AssertClose(Split(expected), actual, 1e-13);
        }, count: 15);

    [Theory, InlineData(6, 2), InlineData(8, 15), InlineData(11, 16), InlineData(17, 50)]
    public void The_residual_of_one_pass_is_that_of_the_whole_product(int columns, int levels)
    {
        var system = General(new(levels), new(columns, 3, levels));
        var (source, field) = (Samples.Random(system.Length, 1), Source(system, seed: 2));
        var (expected, actual) = (new double[system.Length], Samples.Random(system.Length, 3));
        system.Apply(field, expected);
        Vectors.ScaleAndAdd(-1, expected, source, isComplex: false);
        Assert.Equal(1, system.ResidualNorm(source, field, () => []) / Vectors.Norm(expected), 1e-13);
        Assert.Equal(1, system.Residual(source, field, actual) / Vectors.Norm(expected), 1e-13);
        AssertClose(expected, actual, 1e-14);
    }

    [Fact]
    public void A_source_on_a_few_levels_has_the_same_residual_within_its_window()
    {
        var system = General(new(4), new(9, 4, 20));
        var (whole, field, source) = (CellRange.Whole(system.Mesh), Source(system, seed: 2), new double[system.Length]);
        var expected = new double[system.Length];
        system.Apply(field, expected);
        int[] edges = [system.Mesh.Edges(0).Index(3, 2, 6), system.Mesh.FirstEdge(1) + system.Mesh.Edges(1).Index(4, 1, 9)];
        Array.ForEach(edges, edge => source[edge] = Vectors.Norm(expected));
        Vectors.AddScaled(expected, -1, source, isComplex: false);
        var sparse = new EdgeField(source, whole, whole.CellOfEdge(edges[0]).Union(whole.CellOfEdge(edges[1])));
        Assert.Equal(1, system.Stencil.Residual(sparse, field, residual: null) / Vectors.Norm(expected), 1e-13);
    }

    [Theory, Slow]
    [MemberData(nameof(Solvers))]
    public void Each_solver_agrees_with_CSparse_for_three_axis_conductivity_permeability_and_permittivity(SolverType type)
    {
        var system = General(new(5), new(7, 6, 9));
        var source = Source(system, seed: 8);
        AssertClose(SolveWithCSparse(system, source), Solve(system, type, source).Solution, 1e-7);
    }

    [Theory]
    [InlineData(2, 2, 2)]
    [InlineData(13, 4, 7)]
    [InlineData(3, 9, 5)]
    public void A_layered_earth_needs_no_iteration(int x, int y, int z)
    {
        var system = Layered(new(x), new(x, y, z));
        var source = Source(system, seed: 2);
        var (solution, record) = Solve(system, SolverType.Layered, source);
        Assert.Equal(0, record.Iterations);
        AssertClose(SolveWithCSparse(system, source), solution, 1e-11);
    }

    [Theory]
    [InlineData(2, 3, 1)]
    [InlineData(0, 0, 0)]
    [InlineData(6, 5, 4)]
    public void An_iteration_inside_the_anomaly_gives_the_field_everywhere(int i, int j, int k)
    {
        var random = new Random(i);
        var (mesh, box) = (StretchedMesh(random, 9, 7, 8), new CellRange(new(i, j, k), new(3, 2, 2)));
        var conductivity = AxisValues.Isotropic(WithAir(mesh, Property(random, mesh, 0.01, 1, 300, box), 2));
        var system = new EdgeSystem(mesh, new(700, conductivity, AxisValues.Isotropic(Property(random, mesh, 0.5, 1, 3, box)), null));
        var source = new double[system.Length];
        source[mesh.FirstEdge(1) + mesh.Edges(1).Index(4, 1, 3)] = 2.5;

        Assert.Equal(box, new LayeredBackground(mesh, system.Coefficients).Anomaly);
        var (solution, record) = Solve(system, SolverType.Layered, source);
        AssertClose(SolveWithCSparse(system, source), solution, 1e-6);
        Assert.InRange(Solve(system, SolverType.Layered, source, guess: solution).Record.Iterations, 0, record.Iterations / 4);
    }

    [Fact]
    public void The_direct_solver_finds_the_field_in_air_at_a_ten_thousandth_of_a_hertz()
    {
        var random = new Random(4);
        var mesh = StretchedMesh(random, 8, 7, 9);
        var system = new EdgeSystem(
            mesh, new(2e-4 * Math.PI, AxisValues.Isotropic(WithAir(mesh, Property(random, mesh, 1e-3, 0.1, 1), 4)), null, null));
        var source = Source(system, seed: 6, belowLevel: 4);

        // The layered solver is exact here, and treats air without cancellation.
        AssertClose(Solve(system, SolverType.Layered, source).Solution, Solve(system, SolverType.Direct, source).Solution, 1e-7);
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public async Task The_solution_does_not_depend_on_the_thread_count(SolverType type)
    {
        var source = Source(General(new(7), new(12, 9, 18)), seed: 1);
        using var pool = new WorkerPool(3);
        var threaded = await pool.RunAsync(
            () => Solve(General(new(7), new(12, 9, 18)), type, source).Solution, TestContext.Current.CancellationToken);
        Assert.Equal(Solve(General(new(7), new(12, 9, 18)), type, source).Solution, threaded);
    }
}
