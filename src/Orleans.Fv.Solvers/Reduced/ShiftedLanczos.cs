using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// One Krylov space that solves (K + zM) u = q for a few q and for every z. With B = (K + M)⁻¹ M, the solution is
/// (1 + (z − 1) B)⁻¹ u₁, where u₁ is the one for z = 1. Block Lanczos builds a basis from all the u₁ that is orthonormal under M.
/// </summary>
internal sealed unsafe class ShiftedLanczos : IDisposable
{
    // A vector of which less than this part is new is dropped, as is that of a receiver which sits on the source.
    private const double LeastNewPart = 1e-7;

    private readonly ShiftedSystem system;
    private readonly NativeBuffer<double> basis;
    private readonly double[][] block;
    private readonly double[][] starts;

    // For each basis vector that has been multiplied by B, the product in the basis.
    private readonly List<double[]> products = [];
    private int count;
    private int appendedInStep;

    /// <param name="system">K + M.</param>
    /// <param name="sensors">The q.</param>
    /// <param name="mostSteps">How often it may grow.</param>
    public ShiftedLanczos(ShiftedSystem system, SparseVector[] sensors, int mostSteps)
    {
        double[] Dense(SparseVector sensor)
        {
            var vector = new double[system.Length];
            sensor.AddTo(vector);
            return vector;
        }

        (this.system, block) = (system, Array.ConvertAll(sensors, Dense));
        basis = new(BytesFor(system.Length, sensors.Length, mostSteps) / sizeof(double));
        system.Solve(block);
        Residual = sensors.Zip(block, (sensor, field) => system.Residual(Dense(sensor), field)).Max();
        Couplings = [.. block.Select(field => Array.ConvertAll(sensors, sensor => sensor.Dot(field)))];
        starts = [.. Enumerable.Range(0, block.Length).Select(Append)];
    }

    /// <summary>The largest relative residual of the u₁.</summary>
    public double Residual { get; }

    /// <summary>What each sensor reads of the u₁ of each.</summary>
    public double[][] Couplings { get; }

    public static long BytesFor(int length, int sensors, int steps) => sizeof(double) * (long)length * sensors * (steps + 1);

    /// <summary>Adds a vector for each sensor, by one pass over the factor.</summary>
    public void Grow()
    {
        var pending = count - products.Count;
        system.Solve(block.AsSpan(0, pending));
        appendedInStep = 0;
        products.AddRange(Enumerable.Range(0, pending).Select(Append));
    }

    /// <summary>The eigenvalues of B in the space, its eigenvectors as columns, and each u₁ as a sum of those.</summary>
    public (double[] Values, Matrix<double> Vectors, double[][] Starts) Modes()
    {
        var size = products.Count;
        var modes = Matrix<double>.Build.Dense(size, size, (i, j) => products[Math.Max(i, j)][Math.Min(i, j)]).Evd(Symmetricity.Symmetric);
        double[] InModes(double[] start) => [.. Enumerable.Range(0, size)
            .Select(mode => start.Select((part, i) => part * modes.EigenVectors[i, mode]).Sum())];
        return ([.. modes.EigenValues.Select(value => value.Real)], modes.EigenVectors, Array.ConvertAll(starts, InModes));
    }

    /// <summary>Sets some vectors, one after another, to sums of the basis. Each has a run of factors.</summary>
    public void Expand(double[] factors, double[] vectors)
    {
        var rows = vectors.Length / system.Length;
        fixed (double* from = factors, to = vectors)
        {
            Dense.Multiply(
                1.0,
                new(from, rows, products.Count, products.Count),
                new(basis.Pointer, products.Count, system.Length, system.Length),
                0.0,
                new MatrixView<double>(to, rows, system.Length, system.Length));
        }
    }

    public void Dispose() => basis.Dispose();

    private Span<double> Vector(int index) => basis.Slice((long)index * system.Length, system.Length);

    /// <summary>Adds what is new in a vector of the block, and M times that to the next block. Returns it in the basis.</summary>
    private double[] Append(int index)
    {
        // The recurrence leaves only the last two blocks to take off. A second pass, over all, removes what round-off has left.
        var (vector, parts) = (block[index], new double[count + 1]);
        foreach (var first in (ReadOnlySpan<int>)[Math.Max(0, count - (2 * block.Length)), 0])
        {
            var dual = system.Mass(vector);
            for (var other = first; other < count; other++)
            {
                var part = TensorPrimitives.Dot(dual, Vector(other));
                TensorPrimitives.MultiplyAdd(Vector(other), -part, vector, vector);
                parts[other] += part;
            }
        }

        var mass = system.Mass(vector);
        var norm = Math.Sqrt(TensorPrimitives.Dot(mass, vector));
        if (norm > LeastNewPart * TensorPrimitives.Norm<double>(parts))
        {
            TensorPrimitives.Divide(vector, norm, Vector(count));
            TensorPrimitives.Divide(mass, norm, block[appendedInStep++]);
            parts[count++] = norm;
        }

        return parts[..count];
    }
}
