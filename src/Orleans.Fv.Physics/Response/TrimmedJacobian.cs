using System.Buffers;
using System.Runtime.CompilerServices;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>
/// Rows without their faintest columns. A sounding's mesh reaches many times farther than it sees, so most parameters that it touches
/// hold next to nothing of its sensitivity.
/// </summary>
internal sealed class TrimmedJacobian : Jacobian
{
    // The exponent and the first two binary digits of a float: classes of sizes that lie within a quarter of each other.
    private const int DigitsWithinAClass = 21;
    private const int Classes = 1 << (31 - DigitsWithinAClass);

    private readonly JacobianRows rows;

    /// <param name="source">What gives the whole rows. It is disposed of.</param>
    /// <param name="parameters">Those of its columns.</param>
    /// <param name="negligible">The most that is dropped, as a part of any row's absolute sum.</param>
    public TrimmedJacobian(Jacobian source, IndexRuns parameters, double negligible)
    {
        using (source)
        {
            using var whole = source.ToRows();
            var shares = ArrayPool<float>.Shared.Rent(parameters.Count);
            whole.WriteShares(shares.AsSpan(0, parameters.Count));
            var columns = Weighty(shares.AsSpan(0, parameters.Count), negligible);
            ArrayPool<float>.Shared.Return(shares);
            (rows, Kept) = (whole.Narrowed(columns.Count, (row, kept) => columns.Pack(row, kept)), parameters.At(columns));
        }
    }

    public override IndexRuns Kept { get; }

    public override long Bytes => rows.Bytes + (sizeof(int) * Kept.Bounds.LongLength);

    public override double[] Multiply(double[] local) => rows.Multiply(local);

    public override double[] MultiplyTransposed(double[] weights) => rows.MultiplyTransposed(weights);

    public override JacobianRows ToRows() => rows;

    public override void Dispose() => rows.Dispose();

    /// <summary>All but the smallest shares, whose sum stays within a limit. A share that is not finite stays, to be noticed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static IndexRuns Weighty(ReadOnlySpan<float> shares, double limit)
    {
        static int ClassOf(float share) => (BitConverter.SingleToInt32Bits(share) >> DigitsWithinAClass) & (Classes - 1);
        Span<double> sums = stackalloc double[Classes];
        foreach (var share in shares)
        {
            sums[ClassOf(share)] += share;
        }

        var least = 0;
        for (var dropped = sums[0]; dropped <= limit && least < Classes - 1; dropped += sums[least])
        {
            least++;
        }

        var bounds = new List<int>();
        for (var column = 0; column <= shares.Length; column++)
        {
            var isKept = column < shares.Length && ClassOf(shares[column]) >= least;
            if (isKept != int.IsOddInteger(bounds.Count))
            {
                bounds.Add(column);
            }
        }

        return new([.. bounds]);
    }
}
