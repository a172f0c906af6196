using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Physics;

/// <summary>A chain of nodes with a link from each to the next and a shunt from each to zero: a symmetric tridiagonal system.</summary>
internal static class TridiagonalChain
{
    /// <summary>Replaces the sources by the solution, and overwrites the shunts. The elimination subtracts nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(ReadOnlySpan<double> links, Span<Complex> shunts, Span<Complex> values)
    {
        for (var k = 0; k < links.Length; k++)
        {
            var passed = links[k] / (shunts[k] + links[k]);
            shunts[k + 1] += passed * shunts[k];
            values[k + 1] += passed * values[k];
            shunts[k] = passed;
        }

        values[^1] /= shunts[^1];
        for (var k = links.Length - 1; k >= 0; k--)
        {
            values[k] = shunts[k] * ((values[k] / links[k]) + values[k + 1]);
        }
    }
}
