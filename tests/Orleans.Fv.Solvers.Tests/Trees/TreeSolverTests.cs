using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;
using static Orleans.Fv.Solvers.Tests.EdgeFixtures;
using static Orleans.Fv.Solvers.Tests.TreeFixtures;

namespace Orleans.Fv.Solvers.Tests;

public class TreeSolverTests
{
    private static readonly SymmetricTensor Air = SymmetricTensor.Isotropic(1e-8);
    private static readonly TreeMesh Flat = Around(new(40, 40, 5), 32, 0.6);

    [Fact]
    public void The_cells_multiply_as_the_assembled_matrix_does_and_give_its_divergence()
    {
        var random = new Random(3);
        var mesh = Ragged(random);
        double Next(double most) => most * (0.1 + random.NextDouble());
        SymmetricTensor[] Tilted(double size) =>
            Paint(mesh, _ => SymmetricTensor.FromPrincipal(new(Next(size), Next(size), Next(size)), dip: Next(80), azimuth: Next(300)));
        var (sigma, nu, epsilon) = (Tilted(0.03), Tilted(1), Tilted(5e4));
        var isOuter = mesh.OnSurface(Location.Nodes);
        var parts = new SplitField(
            Currents(mesh), [.. Samples.Random(2 * mesh.NodeCount, 8).Select((value, i) => isOuter[i % mesh.NodeCount] ? 0 : 30 * value)]);
        var (field, expected, actual) = ((double[])parts.Edges.Clone(), SplitField.On(mesh), SplitField.On(mesh));
        mesh.NodalGradient.Multiply(1, parts.Nodes.AsSpan(0, mesh.NodeCount), 1, field.AsSpan(0, mesh.EdgeCount));
        mesh.NodalGradient.Multiply(1, parts.Nodes.AsSpan(mesh.NodeCount), 1, field.AsSpan(mesh.EdgeCount));
        new AssembledEdgeSystem(mesh, 3e4, sigma, nu, epsilon).Apply(field, expected.Edges);
        mesh.NodalGradient.TransposeMultiply(expected.Edges.AsSpan(0, mesh.EdgeCount), expected.Nodes.AsSpan(0, mesh.NodeCount));
        mesh.NodalGradient.TransposeMultiply(expected.Edges.AsSpan(mesh.EdgeCount), expected.Nodes.AsSpan(mesh.NodeCount));

        new TreeEdgeSystem(mesh, 3e4, sigma, nu, epsilon).Apply(parts, actual);
        double[] Inner(double[] nodes) => [.. nodes.Where((_, i) => !isOuter[i % mesh.NodeCount])];
        AssertClose(expected.Edges, actual.Edges, 1e-10);
        AssertClose(Inner(expected.Nodes), Inner(actual.Nodes), 1e-9);
    }

    [Fact]
    public void The_cycle_is_symmetric()
    {
        var random = new Random(4);
        var mesh = Ragged(random);
        var cycle = new TreeEdgeSystem(mesh, 3e4, Paint(mesh, _ => SymmetricTensor.Isotropic(random.NextDouble())), null, null).Cycle();
        SplitField Any(int seed) => new(Samples.Random(2 * mesh.EdgeCount, seed), Samples.Random(2 * mesh.NodeCount, seed + 1));
        var (u, v, ofU, ofV) = (Any(1), Any(3), SplitField.On(mesh), SplitField.On(mesh));
        cycle.Apply(u, ofU);
        cycle.Apply(v, ofV);
        AssertClose([u.Dot(ofV)], [v.Dot(ofU)], 1e-11);
    }

    [Theory, Slow]
    [InlineData("layers", 10)]
    [InlineData("layers", 1e-5)]
    [InlineData("layers", 1e5)]
    [InlineData("hill", 1)]
    [InlineData("block", 1)]
    [InlineData("tilted", 30)]
    [InlineData("chargeable and magnetic", 30)]
    public void Multigrid_finds_the_direct_solvers_field_in_the_ground_and_in_the_air(string model, double frequency)
    {
        var sigma = Paint(Flat, at => model switch
        {
            "hill" => at.Z > Math.Max(-30, 22 - (0.15 * double.Hypot(at.X - 70, at.Y))) ? Air : SymmetricTensor.Isotropic(0.1),
            "block" when at.Z is < -10 and > -25 && double.Hypot(at.X - 50, at.Y) < 150 => SymmetricTensor.Isotropic(1e3),
            "tilted" when at.Z < 0 => SymmetricTensor.FromPrincipal(new(0.1, 0.1, 0.01), dip: 35, azimuth: 20),
            _ => Layers(at),
        });
        var isGeneral = model == "chargeable and magnetic";
        var nu = isGeneral ? Paint(Flat, at => SymmetricTensor.Isotropic(at.Z < -15 && at.X > 0 ? 0.02 : 1)) : null;
        var epsilon = isGeneral ? Paint(Flat, at => SymmetricTensor.Isotropic(at.Z < 0 ? 2e6 : 1)) : null;
        var (system, source) = (new TreeEdgeSystem(Flat, 2 * Math.PI * frequency, sigma, nu, epsilon), Currents(Flat, below: -60));
        var (field, record) = Solve(system, SolverType.Multigrid, source);
        var exact = Solve(system, SolverType.Direct, source).Solution;
        AssertClose(exact, field, 1e-6);
        Assert.InRange(record.Iterations, 1, model is "block" || isGeneral ? 75 : 40);
    }

    [Fact]
    public void Multigrid_solves_a_ragged_tree_and_starts_from_a_guess()
    {
        var mesh = Ragged(new(5));
        var system = new TreeEdgeSystem(mesh, 40, Paint(mesh, _ => SymmetricTensor.Isotropic(0.03)), null, null);
        var (source, exact) = (Currents(mesh), Solve(system, SolverType.Direct, Currents(mesh)).Solution);
        var cold = Solve(system, SolverType.Multigrid, source);
        var warm = Solve(system, SolverType.Multigrid, source, guess: [.. exact.Select(x => 1.0001 * x)]);
        AssertClose(exact, cold.Solution, 1e-8);
        AssertClose(exact, warm.Solution, 1e-8);
        Assert.InRange(warm.Record.Iterations, 1, 0.8 * cold.Record.Iterations);
    }

    [Theory, Slow]
    [InlineData(20, 20, 20)]
    [InlineData(40, 40, 5)]
    [InlineData(5, 40, 40)]
    public void The_iterations_do_not_grow_with_the_mesh(double x, double y, double z)
    {
        int[] iterations = [.. new[] { (16, 0.8), (128, 0.6), (1024, 0.45) }.Select(size =>
        {
            var mesh = Around(new(x, y, z), size.Item1, size.Item2);
            var system = new TreeEdgeSystem(mesh, 6, Paint(mesh, Layers), null, null);
            return Solve(system, SolverType.Multigrid, Currents(mesh, below: -z)).Record.Iterations;
        })];
        Assert.All(iterations, count => Assert.InRange(count, 1, 35));
    }

    [Fact]
    public void The_direct_solver_is_analysed_only_when_it_is_wanted_and_takes_over_from_a_slow_iteration()
    {
        var mesh = Around(new(20, 20, 20), 128, 0.6);
        var easy = new TreeEdgeSystem(mesh, 6, Paint(mesh, Layers), null, null);
        using var solver = new SystemSolver(easy, SolverType.Auto, Plenty, new());
        Assert.Equal(SolverType.Multigrid, solver.Forecast(rightHandSides: 1).Type);
        Assert.Equal(SolverType.Direct, solver.Forecast(rightHandSides: 500).Type);

        var random = new Random(2);
        SymmetricTensor[] Speckled() => Paint(mesh, _ => SymmetricTensor.Isotropic(random.NextDouble() < 0.1 ? 1 : 1e-5));
        var hard = new TreeEdgeSystem(mesh, 6, Speckled(), Speckled(), null);
        Assert.Equal(SolverType.Direct, Solve(hard, SolverType.Auto, Currents(mesh)).Record.Solver);
    }

    [Theory]
    [InlineData(16, 0.8, 1)]
    [InlineData(128, 0.6, 1)]
    [InlineData(1024, 0.45, 1)]
    [InlineData(128, 0.6, 1e-5)]
    public void Steady_currents_take_few_iterations_to_the_direct_solvers_potentials(int count, double ofDistance, double openness)
    {
        var mesh = Around(new(20, 20, 10), count, ofDistance);
        var (sigma, assembly) = (TensorValues.Of(Paint(mesh, Layers)), new CellAssembly(mesh.Slots(Location.Nodes), mesh.NodePosition));
        double Leak(int cell, int face) => face == 4 && mesh.IsOuter(cell, face) ? openness * 20 * sigma[cell].Zz : 0;
        var system = new AssembledSystem(assembly, (cell, matrix) =>
        {
            CellIntegrals.GradGrad(mesh, cell, sigma[cell], matrix);
            for (var corner = 0; corner < 4; corner++)
            {
                matrix[9 * corner] += Leak(cell, 4) / 4;
            }
        })
        {
            Twin = () => [TreeCycle.Offer(mesh, sigma, Leak)],
            Tree = mesh,
        };
        double[] source = [.. Enumerable.Range(0, mesh.NodeCount).Select(node => mesh.NodePosition(node).Length() < 1 ? 1.0 : 0)];
        var (potentials, record) = Solve(system, SolverType.Multigrid, source);
        AssertClose(Solve(system, SolverType.Direct, source).Solution, potentials, 1e-6);
        Assert.InRange(record.Iterations, 1, 40);
    }

    private static SymmetricTensor Layers(Vector3D at) =>
        at.Z > 0 ? Air : SymmetricTensor.Isotropic(at.Z is < -20 and > -40 ? 0.3 : 0.004);
}
