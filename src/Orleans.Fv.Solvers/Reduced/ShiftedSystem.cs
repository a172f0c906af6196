using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>The real and definite K + M of a complex system K + iM, factorised. Its vectors are real, and on all edges.</summary>
internal sealed class ShiftedSystem : IDisposable
{
    // The least ratio of mass to stiffness on the diagonal that the factorisation resolves. It only binds in air.
    private const double LeastMass = 1e-12;

    private readonly LinearSystem system;
    private readonly int[] edges;
    private readonly LdlFactorization factors;
    private readonly double[] complex;
    private readonly double[] product;
    private double[] packed = [];

    /// <param name="system">An <see cref="ITensorEdgeSystem"/>.</param>
    public ShiftedSystem(LinearSystem system)
    {
        var pattern = EdgePattern.Of((ITensorEdgeSystem)system);
        (this.system, edges, complex, product) = (system, pattern.Edges, new double[system.Length], new double[system.Length]);
        factors = LdlFactorization.Create(pattern.Analysis, pattern.SumOfParts(system, LeastMass), imaginary: null);
    }

    public int Length => system.Length / 2;

    /// <summary>The time of the factorisation and of one pass over the factor, on the reference machine; and the memory.</summary>
    public static (double Setup, double Pass, long Bytes) Cost(ITensorEdgeSystem system)
    {
        const double MultiplyAddsPerSecond = 2.5e10, SetupSecondsPerEdge = 8e-7, PassSecondsPerEntry = 6e-10, BytesPerEdge = 600;
        var (cells, perEdge) = (system.Mesh.Cells, system.Mesh.EdgeCount * (system.CouplesWholeCells ? 2.5 : 1));
        var cost = DissectionCost.Of(new(cells.X - 1, cells.Y - 1, cells.Z - 1), 2);
        return (
            (cost.MultiplyAdds / MultiplyAddsPerSecond) + (SetupSecondsPerEdge * perEdge),
            PassSecondsPerEntry * cost.Entries,
            (long)((sizeof(double) * cost.Entries) + (BytesPerEdge * perEdge)));
    }

    /// <summary>M x, which holds until the next call.</summary>
    public ReadOnlySpan<double> Mass(ReadOnlySpan<double> x)
    {
        x.CopyTo(complex);
        system.Apply(complex, product);
        return product.AsSpan(Length);
    }

    /// <summary>‖b − (K + M) x‖ / ‖b‖, computed afresh.</summary>
    public double Residual(double[] b, double[] x)
    {
        var residual = product.AsSpan(0, Length);
        TensorPrimitives.Add(Mass(x), residual, residual);
        var squares = edges.Sum(edge => Math.Pow(b[edge] - product[edge], 2));
        return squares == 0 ? 0 : Math.Sqrt(squares) / TensorPrimitives.Norm<double>(b);
    }

    /// <summary>Replaces right-hand sides by their solutions, in one pass over the factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double[]> vectors)
    {
        packed = packed.Length < vectors.Length * edges.Length ? new double[vectors.Length * edges.Length] : packed;
        for (var (one, at) = (0, 0); one < vectors.Length; one++)
        {
            foreach (var edge in edges)
            {
                packed[at++] = vectors[one][edge];
            }
        }

        factors.Solve(packed.AsSpan(0, vectors.Length * edges.Length), vectors.Length);
        for (var (one, at) = (0, 0); one < vectors.Length; one++)
        {
            Array.Clear(vectors[one]);
            foreach (var edge in edges)
            {
                vectors[one][edge] = packed[at++];
            }
        }
    }

    public void Dispose() => factors.Dispose();
}
