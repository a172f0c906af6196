using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Physics;

/// <summary>A chain of nodes with a link from each to the next and a shunt from each to zero: a symmetric tridiagonal system.</summary>
internal static class TridiagonalChain
{
    /// <summary>
    /// Replaces the sources by the solution, and overwrites the shunts. The elimination subtracts nothing. Several chains may be
    /// interleaved, node by node, so that no step waits for the one before.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(ReadOnlySpan<double> links, Span<Complex> shunts, Span<Complex> values, int chains = 1)
    {
        for (var k = 0; k < links.Length; k++)
        {
            var pivot = shunts[k] + links[k];
            var inverse = Complex.Conjugate(pivot) * (1 / ((pivot.Real * pivot.Real) + (pivot.Imaginary * pivot.Imaginary)));
            var passed = links[k] * inverse;
            shunts[k + chains] += passed * shunts[k];
            values[k + chains] += passed * values[k];
            (shunts[k], values[k]) = (passed, inverse * values[k]);
        }

        for (var k = links.Length; k < values.Length; k++)
        {
            values[k] /= shunts[k];
        }

        for (var k = links.Length - 1; k >= 0; k--)
        {
            values[k] += shunts[k] * values[k + chains];
        }
    }
}
