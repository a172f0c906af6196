using CsCheck;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Testing;
using static Orleans.Fv.Solvers.Tests.EdgeFixtures;

namespace Orleans.Fv.Solvers.Tests;

public class MultigridTests
{
    [Theory]
    [InlineData(1e-3, 1e8, 1, 1)]
    [InlineData(1, 1e-8, 1, 1)]
    [InlineData(1e3, 1e5, 1, 1)]
    [InlineData(0.1, 1e3, 300, 1)]
    [InlineData(0.1, 1e3, 0.02, 1)]
    [InlineData(1, 1e3, 1, 25)]
    public void Neither_contrast_nor_flat_or_long_cells_slow_it(double frequency, double contrast, double flatness, double elongation)
    {
        var system = Block(19, frequency, contrast, flatness, elongation);
        Assert.InRange(Solve(system, SolverType.Multigrid, Source(system, seed: 1, belowLevel: 9)).Record.Iterations, 1, 40);
    }

    [Fact]
    public void Iterations_and_memory_for_each_cell_do_not_grow_with_the_mesh()
    {
        (int Iterations, double Bytes) Measure(int core)
        {
            var system = Block(core, 1, 1e3, 1, 1);
            using var solver = new SystemSolver(system, SolverType.Multigrid, Plenty, new());
            var (source, atWork) = (Source(system, 1, belowLevel: 9), 0.0);
            var record = solver.Solve([new("test", into => source.CopyTo(into, 0), _ => atWork = solver.Bytes)])[0];
            Assert.InRange(solver.Forecast(1).Bytes / atWork, 0.85, 1.25);
            return (record.Iterations, atWork / system.Mesh.CellCount);
        }

        var (small, large) = (Measure(13), Measure(67));
        Assert.InRange(large.Iterations, 1, small.Iterations + 3);
        Assert.InRange(large.Bytes, 1, small.Bytes);
    }

    [Fact, Slow]
    public void A_guess_near_the_solution_saves_iterations()
    {
        var (system, changed) = (Block(11, 1, 100, 1, 1), Block(11, 1, 100.5, 1, 1));
        var source = Source(system, seed: 2, belowLevel: 9);
        var (solution, cold) = Solve(system, SolverType.Multigrid, source);
        var (again, warm) = Solve(changed, SolverType.Multigrid, source, guess: solution);

        Assert.InRange(warm.Iterations, 1, cold.Iterations - 3);
        AssertClose(Solve(changed, SolverType.Direct, source).Solution, again, 1e-6);
    }

    [Fact]
    public async Task Threads_that_share_a_wavefront_change_no_bit()
    {
        var system = Block(41, 10, 1e4, 1, 1);
        var source = Source(system, seed: 3, belowLevel: 9);
        using var pool = new WorkerPool(3);
        var threaded =
            await pool.RunAsync(() => Solve(system, SolverType.Multigrid, source).Solution, TestContext.Current.CancellationToken);
        Assert.Equal(Solve(system, SolverType.Multigrid, source).Solution, threaded);
    }

    [Theory]
    [InlineData(1e8)]
    [InlineData(1e-6)]
    public void The_nodal_cycle_keeps_a_body_at_one_potential_or_keeps_current_out_of_it(double contrast)
    {
        var edges = Block(23, 1, contrast, 1, 1);
        var system = Nodal(edges);
        var source = new double[system.Length];
        source[edges.Mesh.Nodes.Index(7, 9, 10)] = 1.7;

        var (solution, record) = Solve(system, SolverType.Multigrid, source);
        Assert.InRange(record.Iterations, 1, 25);
        AssertClose(Solve(system, SolverType.Direct, source).Solution, solution, 1e-6);
    }

    // Both bodies are perfect conductors to eight digits, but only the second strains single precision.
    [Theory, InlineData(1e10), InlineData(1e11)]
    public void A_body_like_steel_leaves_the_potentials_of_a_perfect_conductor(double contrast)
    {
        var (good, better) = (Block(11, 1, 1e8, 1, 1), Block(11, 1, contrast, 1, 1));
        var source = new double[good.Mesh.NodeCount];
        source[good.Mesh.Nodes.Index(7, 9, 10)] = 1.7;

        var (solution, record) = Solve(Nodal(better), SolverType.Multigrid, source);
        Assert.InRange(record.Iterations, 1, 30);
        AssertClose(Solve(Nodal(good), SolverType.Direct, source).Solution, solution, 1e-5);
    }

    [Fact]
    public void An_electrode_gets_the_same_bits_whatever_shares_its_cycle()
    {
        var system = Nodal(Block(7, 1, 1e3, 1, 1));
        double[][] sources = [.. Enumerable.Range(0, 5).Select(_ => new double[system.Length])];
        (sources[0][2000], sources[1][2500], sources[3][1700], sources[4][900]) = (1e-20, 3e15, -0.7, 1.3);
        var solutions = new double[sources.Length][];
        using var solver = new SystemSolver(system, SolverType.Multigrid, Plenty, new());

        var records = solver.Solve([.. sources.Select((source, which) =>
            new Problem("test", into => source.CopyTo(into, 0), found => solutions[which] = [.. found]) { Tolerance = new(1e-10, 0) })]);

        Assert.Equal(3, records.Count);
        Assert.Equal(sources.Select(source => Solve(system, SolverType.Multigrid, source).Solution), solutions);
    }

    [Theory, InlineData(6), InlineData(22)]
    public void A_mesh_whose_eastern_side_has_no_slots_is_solved_like_any_other(int core)
    {
        var system = Block(core, 10, 1e3, 1, 1);
        var source = Source(system, seed: 4, belowLevel: 9);
        var (solution, record) = Solve(system, SolverType.Multigrid, source);
        Assert.InRange(record.Iterations, 1, 20);
        Assert.InRange(system.Residual(source, solution, new double[source.Length]) / Vectors.Norm(source), 0, 1e-9);
    }

    // Its residual hardly shows the charges that the rough ground gathers.
    [Fact]
    public void The_electric_field_of_a_loop_at_low_frequency_converges_with_the_residual()
    {
        var (mesh, random) = (Block(14, 1, 1, 1, 1).Mesh, new Random(1));
        double[] rough = [.. Enumerable.Range(0, mesh.CellCount).Select(_ => Math.Pow(300, random.NextDouble() - 1))];
        var system = new EdgeSystem(mesh, new(2e-3 * Math.PI, AxisValues.Isotropic(WithAir(mesh, rough, 7)), null, null));
        var (source, solution) = (new double[system.Length], Array.Empty<double>());
        foreach (var (axis, i, j, sense) in new[] { (0, 12, 12, 1), (1, 13, 12, 1), (0, 12, 13, -1), (1, 12, 12, -1) })
        {
            source[mesh.FirstEdge(axis) + mesh.Edges(axis).Index(i, j, 11)] = sense * mesh.Axes[axis].Widths[12];
        }

        using var solver = new SystemSolver(system, SolverType.Multigrid, Plenty, new());
        solver.Solve([new("test", into => source.CopyTo(into, 0), found => solution = [.. found])]);

        // The vertical field is that of the charges alone.
        double[] Vertical(double[] field) => field[mesh.FirstEdge(2)..mesh.EdgeCount];
        AssertClose(Vertical(Solve(system, SolverType.Multigrid, source).Solution), Vertical(solution), 3e-5);
    }

    [Fact]
    public void Steady_steps_take_over_where_quick_ones_stall()
    {
        var even = Block(9, 1, 100, 1, 1);
        var across = even.Coefficients.Conductivity.X;
        var along = Array.ConvertAll(across, value => value > 1e-8 ? 100 * value : value);
        var system = new EdgeSystem(even.Mesh, even.Coefficients with { Conductivity = new(along, across, across) });
        Assert.InRange(Solve(system, SolverType.Multigrid, Source(system, seed: 5, belowLevel: 9)).Record.Iterations, 1, 80);
    }

    // Conjugate gradients rely on it.
    [Fact]
    public void The_nodal_cycle_is_symmetric() => Gen.Select(Grids, Samples.Seeds).AssertAlways((cells, seed) =>
    {
        var earth = General(new(seed), cells);
        var nodal = new NodalOperator(earth.Mesh, [new(0.03, 0.05), new(0.02, 0.07), new(0.04, 0)]);
        using var cycle = new NodalMultigrid(nodal.Assemble(earth.Coefficients.Conductivity), Coarsening.Plan(earth.Mesh));
        var (u, v) = (Samples.Random(earth.Mesh.NodeCount, seed), Samples.Random(earth.Mesh.NodeCount, seed + 1));
        var (fromU, fromV) = (new double[u.Length], new double[v.Length]);

        cycle.Apply(u, fromU);
        cycle.Apply(v, fromV);

        var asymmetry = Vectors.Dot(v, fromU, isComplex: false) - Vectors.Dot(u, fromV, isComplex: false);
        Assert.InRange(asymmetry.Magnitude / (Vectors.Norm(v) * Vectors.Norm(fromU)), 0, SlabFixtures.SinglePrecision);
    }, count: 25);

    private static NodalSystem Nodal(EdgeSystem edges) =>
        new(new(edges.Mesh, [new(1e-3, 1e-3), new(1e-3, 1e-3), new(1e-3, 0)]), edges.Coefficients.Conductivity);

    /// <summary>A buried block under air, on a core of equal cells with padding that grows by 1.6.</summary>
    private static EdgeSystem Block(int core, double frequency, double contrast, double flatness, double elongation)
    {
        static Axis Padded(int count, double width)
        {
            var padding = Enumerable.Range(1, 5).Select(step => width * Math.Pow(1.6, step)).ToArray();
            return Axis.FromWidths(-padding.Sum(), [.. padding.Reverse(), .. Enumerable.Repeat(width, count), .. padding]);
        }

        var mesh = new TensorMesh(Padded(core, 500.0 / core), Padded(core + 2, elongation * 500 / core), Padded(7, 30 / flatness));
        bool IsInside(int index) => index >= 5 + (core / 3) && index < 5 + (2 * core / 3);
        double[] conductivity = [.. Enumerable.Range(0, mesh.CellCount).Select(mesh.Cells.Position)
            .Select(at => 0.01 * (IsInside(at.I) && IsInside(at.J) && at.K is >= 6 and < 9 ? contrast : 1))];
        return new(mesh, new(2 * Math.PI * frequency, AxisValues.Isotropic(WithAir(mesh, conductivity, 6)), null, null));
    }
}
