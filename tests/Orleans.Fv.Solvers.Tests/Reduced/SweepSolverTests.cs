using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;
using static Orleans.Fv.Solvers.Tests.EdgeFixtures;

namespace Orleans.Fv.Solvers.Tests;

public class SweepSolverTests
{
    private const int Frequencies = 24, Sources = 5;

    private static readonly TensorMesh Mesh = StretchedMesh(new(3), 8, 7, 8);
    private static readonly CellRange Body = new(new(2, 2, 1), new(3, 3, 3));
    private static readonly double[] Ground = WithAir(Mesh, Property(new(4), Mesh, 0.01, 0.1, 100, Body), 2);
    private static readonly SparseVector Receiver = new([Mesh.FirstEdge(1) + Mesh.Edges(1).Index(6, 5, 5)], [1.5]);

    [Theory, Slow]
    [InlineData(SolverType.Layered, false)]
    [InlineData(SolverType.Multigrid, true)]
    [InlineData(SolverType.Direct, true)]
    public void Most_frequencies_are_served_by_the_basis_and_agree_with_CSparse(SolverType type, bool isDispersive) =>
        Assert.InRange(Served(type, isDispersive, capacity: 200, mostSystems: 4, Tolerance.Data), Sources * Frequencies / 2, int.MaxValue);

    [Theory]
    [InlineData(10, 4)]
    [InlineData(200, 1)]
    public void Answers_are_right_without_room_for_the_basis_or_for_the_dispersion(int capacity, int mostSystems) =>
        Assert.InRange(Served(SolverType.Layered, isDispersive: true, capacity, mostSystems, Tolerance.Data), 0, Sources);

    [Fact]
    public void A_small_residual_does_not_serve_a_probe_that_has_not_settled() =>
        Assert.InRange(Served(SolverType.Direct, isDispersive: false, capacity: 40, mostSystems: 1, new(1e-2, 1e-13)), 0, 0);

    [Fact]
    public void A_sketch_keeps_the_norm_and_is_the_same_for_sparse_weights()
    {
        var smooth = Enumerable.Repeat(1.0, 70_001).ToArray();
        foreach (var vector in new[] { smooth, Samples.Random(5000, 1) })
        {
            Assert.InRange(Vectors.Norm(Sketch.Of(vector)) / Vectors.Norm(vector), 0.8, 1.2);
        }

        var (sparse, dense) = (new SparseVector([3, 259, 4999], [2, -5, 7]), new double[5000]);
        sparse.AddTo(dense);
        Assert.Equal(Sketch.Of(dense), Sketch.Of(sparse).Select(sum => sum.Real));
    }

    /// <summary>In the body, the conductivity may relax by a fractional power of the frequency.</summary>
    private static EdgeSystem SystemAt(double omega, bool isDispersive)
    {
        var gain = isDispersive ? 1.6 - (0.6 / (1 + Complex.Pow(new(0, omega / 300), 0.6))) : 1;
        Complex[] cells = [.. Ground.Select((value, cell) => value * (Mesh.Cells.Position(cell) is ( >= 2 and < 5, _, 2) ? gain : 1))];
        AxisValues Part(Func<Complex, double> part) => AxisValues.Isotropic([.. cells.Select(part)]);
        var permittivity = isDispersive ? Part(value => value.Imaginary / (omega * EdgeCoefficients.Epsilon0)) : null;
        return new(Mesh, new(omega, Part(value => value.Real), null, permittivity));
    }

    /// <summary>Sweeps over two decades, checks the answers, and counts those that the basis gave.</summary>
    private static int Served(SolverType type, bool isDispersive, int capacity, int mostSystems, Tolerance tolerance)
    {
        SparseVector[] sources = [.. Enumerable.Range(1, Sources).Select(i => new SparseVector([Mesh.Edges(0).Index(i, 1, 4)], [i]))];
        using var sweep = new SweepSolver(2 * Mesh.EdgeCount, capacity, mostSystems);
        var records = new List<SolveRecord>();
        for (var step = 0; step < Frequencies; step++)
        {
            var system = SystemAt(30 * Math.Pow(100, step * 0.618 % 1), isDispersive);
            void Check(SparseVector weights, double[] field)
            {
                var source = new double[system.Length];
                weights.AddTo(source);
                Assert.InRange(system.Residual(source, field, new double[system.Length]) / Vectors.Norm(source), 0, 3 * tolerance.Residual);
                if (step == Frequencies - 1 && weights == sources[^1])
                {
                    var exact = Receiver.DotComplex(SolveWithCSparse(system, source));
                    Assert.InRange(((Receiver.DotComplex(field) / exact) - 1).Magnitude, 0, Tolerance.Data.Error);
                }
            }

            Problem For(SparseVector weights) =>
                new("tx", into => weights.AddTo(into), field => Check(weights, field)) { Probes = [new(Receiver)], Tolerance = tolerance };
            using var solver = new SystemSolver(system, type, Plenty, new());
            records.AddRange(sweep.Solve(system, solver, [.. sources.Select(weights => (For(weights), weights))]));
        }

        Assert.Equal(Sources * Frequencies, records.Sum(record => record.RightHandSides));
        return records.Where(record => record.Solver == SolverType.Reduced).Sum(record => record.RightHandSides);
    }
}
