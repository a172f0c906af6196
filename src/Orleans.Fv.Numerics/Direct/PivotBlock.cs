using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Numerics;

/// <summary>Dense LDLᵀ of the square at the head of a panel.</summary>
internal static unsafe class PivotBlock
{
    private const int Step = 6;

    /// <summary>
    /// Reads the upper triangle and leaves L⁻¹ and D⁻¹. Row operations that turn A into D Lᵀ turn the identity into L⁻¹,
    /// which grows in the lower triangle. Returns the row of a zero or non-finite pivot, if there is one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int? Factorize(SplitMatrix square, SplitMatrix inversePivots, double* space)
    {
        var size = square.Rows;
        for (var start = 0; start < size; start += Step)
        {
            var end = Math.Min(size, start + Step);
            for (var pivot = start; pivot < end; pivot++)
            {
                var value = square[pivot, pivot];
                var inverse = Complex.One / value;
                if (!Complex.IsFinite(value) || !Complex.IsFinite(inverse))
                {
                    return pivot;
                }

                inversePivots[pivot, 0] = inverse;
                square[pivot, pivot] = Complex.One;
                for (var row = pivot + 1; row < end; row++)
                {
                    square[row, pivot] = Complex.Zero;
                    square.AddRow(-(square[pivot, row] * inverse), pivot, row);
                }

                square.Slice(pivot, pivot + 1, 1, end - pivot - 1).Clear();
            }

            if (end < size)
            {
                var (count, rest) = (end - start, size - end);
                var upper = square.Slice(start, end, count, rest);
                var multipliers = upper.AsScaledTransposedOperator(inversePivots.Slice(start, 0, count, 1), space);
                square.Slice(end, start, rest, count).Clear();
                Dense.Multiply(-1, multipliers, square.Slice(start, 0, count, size).Stacked, 1, square.Slice(end, 0, rest, size).Stacked);
                upper.Clear();
            }
        }

        return null;
    }
}
