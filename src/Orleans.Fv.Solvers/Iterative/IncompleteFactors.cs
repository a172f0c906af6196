using System.Runtime.CompilerServices;
using CSparse.Double;

namespace Orleans.Fv.Solvers;

/// <summary>(D + Uᵀ) D⁻¹ (D + U) for a positive definite matrix: ILU(t), which for such a matrix is symmetric, or else SSOR.</summary>
internal sealed class IncompleteFactors : IPreconditioner
{
    // Fill below this part of the geometric mean of its two diagonal entries is dropped.
    private const double Threshold = 1e-2;

    private readonly double[] pivots;
    private readonly (int Column, double Value)[][] upper;

    /// <param name="matrix">The matrix.</param>
    /// <param name="eliminates">Whether to eliminate, as ILU does. Without it U is the matrix's own, which is SSOR with a factor of
    /// 1.</param>
    public IncompleteFactors(SparseMatrix matrix, bool eliminates)
    {
        double[] diagonal = [.. Enumerable.Range(0, matrix.RowCount).Select(i => matrix.At(i, i))];
        (pivots, upper) = (new double[matrix.RowCount], new (int, double)[matrix.RowCount][]);

        // Dropping can make a pivot negative where the matrix has positive couplings. A larger diagonal prevents that.
        var shift = 0.0;
        while (!TryFactorise(matrix, diagonal, eliminates, shift))
        {
            shift = Math.Max(1e-3, 2 * shift);
        }
    }

    public long Bytes => upper.Sum(row => 40 + (16L * row.Length));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(double[] residual, double[] correction)
    {
        residual.CopyTo(correction, 0);
        for (var i = 0; i < pivots.Length; i++)
        {
            var scaled = correction[i] / pivots[i];
            foreach (var (column, value) in upper[i])
            {
                correction[column] -= value * scaled;
            }
        }

        for (var i = pivots.Length - 1; i >= 0; i--)
        {
            var sum = correction[i];
            foreach (var (column, value) in upper[i])
            {
                sum -= value * correction[column];
            }

            correction[i] = sum / pivots[i];
        }
    }

    public void Dispose()
    {
    }

    private bool TryFactorise(SparseMatrix matrix, double[] diagonal, bool eliminates, double shift)
    {
        var (fill, row) = (new List<(int Row, int Place)>?[matrix.RowCount], new Dictionary<int, double>());
        for (var i = 0; i < pivots.Length; i++)
        {
            row.Clear();
            for (var at = matrix.ColumnPointers[i]; at < matrix.ColumnPointers[i + 1]; at++)
            {
                row[matrix.RowIndices[at]] = matrix.Values[at];
            }

            foreach (var (earlier, place) in fill[i] ?? [])
            {
                var factor = upper[earlier][place].Value / pivots[earlier];
                foreach (var (column, value) in upper[earlier].AsSpan(place))
                {
                    row[column] = row.GetValueOrDefault(column) - (factor * value);
                }
            }

            (pivots[i], fill[i]) = (row[i] + (shift * diagonal[i]), null);
            if (pivots[i] <= 0)
            {
                return false;
            }

            upper[i] = [.. row.Where(entry => entry.Key > i &&
                (!eliminates || Math.Abs(entry.Value) > Threshold * Math.Min(diagonal[i], Math.Sqrt(diagonal[i] * diagonal[entry.Key]))))
                .Select(entry => (entry.Key, entry.Value)).Order()];
            for (var place = 0; eliminates && place < upper[i].Length; place++)
            {
                (fill[upper[i][place].Column] ??= []).Add((i, place));
            }
        }

        return true;
    }
}
