using System.Diagnostics;
using CSparse.Double;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Benchmarks;

/// <summary>Curl-curl + iM on the inner edges of 48³ cells, with 64 dense right-hand sides.</summary>
internal sealed class DirectProblem
{
    public const string Command = "factorise";
    public const int RightHandSides = 64;

    public DirectProblem()
    {
        var mesh = new TensorMesh(Axis.Uniform(0, 48, 48), Axis.Uniform(0, 48, 48), Axis.Uniform(0, 48, 48));
        var system = new EdgeSystem(mesh, new(1, AxisValues.Isotropic(new double[mesh.CellCount]), null, null));
        var marks = Enumerable.Repeat(1.0, system.Length).ToArray();
        system.ClearSurface(marks);
        int[] inner = [.. Enumerable.Range(0, mesh.EdgeCount).Where(edge => marks[edge] != 0)];
        var selection = new SparseMatrix(
            mesh.EdgeCount, inner.Length, [.. inner.Select(_ => 1.0)], inner, [.. Enumerable.Range(0, inner.Length + 1)]);
        Real = (SparseMatrix)selection.Transpose().Multiply(system.Stiffness().Multiply(selection));
        Imaginary = new double[Real.NonZerosCount];
        for (var column = 0; column < inner.Length; column++)
        {
            Imaginary[Array.IndexOf(Real.RowIndices, column, Real.ColumnPointers[column])] = 1;
        }

        Positions = [.. inner.Select(mesh.EdgeCentre).SelectMany(at => new[] { at.X, at.Y, at.Z })];
    }

    public SparseMatrix Real { get; }

    public double[] Imaginary { get; }

    private double[] Positions { get; }

    /// <summary>Solves in a process of its own, so that its peak memory can be read.</summary>
    public static Measurement Measure() =>
        Measurement.Of(new(Environment.ProcessPath!, [Command]))?.SelfTimed
            ?? throw new InvalidOperationException("The direct solve fails.");

    /// <summary>Prints the seconds of the analysis, the factorisation and the solves together.</summary>
    public static async Task SolveAsync()
    {
        using var pool = new WorkerPool(Environment.ProcessorCount);
        Console.WriteLine(await pool.RunAsync(new DirectProblem().Solve));
    }

    private double Solve()
    {
        var (size, random) = (Real.ColumnCount, new Random(1));
        var vectors = new double[2 * size * RightHandSides];
        for (var i = 0; i < vectors.Length; i++)
        {
            vectors[i] = random.NextDouble();
        }

        var first = vectors[..(2 * size)];
        GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        var clock = Stopwatch.StartNew();
        var analysis = SymbolicAnalysis.Create(size, Real.ColumnPointers, Real.RowIndices, Positions);
        using var factors = LdlFactorization.Create(analysis, Real.Values[..Real.NonZerosCount], Imaginary);
        factors.Solve(vectors, RightHandSides);
        var seconds = clock.Elapsed.TotalSeconds;

        // The real part of the first residual: K Re x − Im x − Re b.
        Real.Multiply(1, vectors.AsSpan(0, size), -1, first.AsSpan(0, size));
        var worst = Enumerable.Range(0, size).Max(i => Math.Abs(first[i] - vectors[size + i]));
        return worst < 1e-9 ? seconds : throw new InvalidOperationException($"The residual is {worst}.");
    }
}
