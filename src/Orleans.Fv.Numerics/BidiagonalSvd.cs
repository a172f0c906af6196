using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Numerics;

/// <summary>
/// B = Σ value × left × rightᵀ for a square upper bidiagonal matrix, by Golub and Kahan's shifted QR sweeps. A general
/// dense SVD takes seconds at the 500 rows of a long mesh axis; this takes hundredths. The values are unordered and may be
/// negative. Only the last diagonal entry may be zero, and its value then stays last.
/// </summary>
internal sealed class BidiagonalSvd
{
    private const double Negligible = 2e-16;

    private readonly int size;
    private readonly double[] upper;

    /// <param name="diagonal">B[i, i].</param>
    /// <param name="upper">B[i, i + 1].</param>
    public BidiagonalSvd(ReadOnlySpan<double> diagonal, ReadOnlySpan<double> upper)
    {
        size = diagonal.Length;
        (Values, this.upper) = (diagonal.ToArray(), upper.ToArray());
        (Left, Right) = (new double[size * size], new double[size * size]);
        for (var i = 0; i < size; i++)
        {
            Left[(i * size) + i] = Right[(i * size) + i] = 1;
        }

        if (Values[^1] == 0)
        {
            ClearLastColumn();
        }

        for (int last = size - 1, sweeps = 0; last > 0;)
        {
            var first = last;
            while (first > 0 &&
                Math.Abs(this.upper[first - 1]) > Negligible * Math.Min(Math.Abs(Values[first - 1]), Math.Abs(Values[first])))
            {
                first--;
            }

            if (first == last)
            {
                last--;
            }
            else if (++sweeps > 30 * size)
            {
                throw new ComputationException($"The singular values of a bidiagonal matrix of {size} rows did not converge.");
            }
            else
            {
                Sweep(first, last);
            }
        }
    }

    public double[] Values { get; }

    /// <summary>The left singular vectors, one after another.</summary>
    public double[] Left { get; }

    /// <summary>The right singular vectors, one after another.</summary>
    public double[] Right { get; }

    private static (double Cos, double Sin, double Length) Rotation(double along, double across) =>
        Math.Sqrt((along * along) + (across * across)) is > 0 and var length ? (along / length, across / length, length) : (1, 0, 0);

    private void ClearLastColumn()
    {
        var bulge = size > 1 ? upper[size - 2] : 0;
        for (var i = size - 2; i >= 0; i--)
        {
            (var cos, var sin, Values[i]) = Rotation(Values[i], bulge);
            Rotate(Right, i, size - 1, cos, sin);
            if (i > 0)
            {
                (bulge, upper[i - 1]) = (-sin * upper[i - 1], cos * upper[i - 1]);
            }
        }

        upper[Math.Max(0, size - 2)] = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int first, int last)
    {
        var (d, e) = (Values, upper);

        // Wilkinson's shift: the eigenvalue of the last 2 × 2 block of BᵀB that is nearer its last entry.
        var top = (d[last - 1] * d[last - 1]) + (last - 1 > first ? e[last - 2] * e[last - 2] : 0);
        var (bottom, side) = ((d[last] * d[last]) + (e[last - 1] * e[last - 1]), d[last - 1] * e[last - 1]);
        var gap = (top - bottom) / 2;
        var shift = bottom - (side * side / (gap + Math.CopySign(double.Hypot(gap, side), gap)));

        var (along, bulge) = ((d[first] * d[first]) - shift, d[first] * e[first]);
        for (var i = first; i < last; i++)
        {
            var (cos, sin, length) = Rotation(along, bulge);
            if (i > first)
            {
                e[i - 1] = length;
            }

            (along, e[i]) = ((cos * d[i]) + (sin * e[i]), (cos * e[i]) - (sin * d[i]));
            (bulge, d[i + 1]) = (sin * d[i + 1], cos * d[i + 1]);
            Rotate(Right, i, i + 1, cos, sin);

            (cos, sin, d[i]) = Rotation(along, bulge);
            (along, d[i + 1]) = ((cos * e[i]) + (sin * d[i + 1]), (cos * d[i + 1]) - (sin * e[i]));
            if (i + 1 < last)
            {
                (bulge, e[i + 1]) = (sin * e[i + 1], cos * e[i + 1]);
            }

            Rotate(Left, i, i + 1, cos, sin);
        }

        e[last - 1] = along;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rotate(double[] vectors, int one, int other, double cos, double sin)
    {
        var (a, b, end) = (one * size, other * size, (one + 1) * size);
        for (; a + Vector<double>.Count <= end; a += Vector<double>.Count, b += Vector<double>.Count)
        {
            Vector<double> x = new(vectors, a), y = new(vectors, b);
            ((cos * x) + (sin * y)).CopyTo(vectors, a);
            ((cos * y) - (sin * x)).CopyTo(vectors, b);
        }

        for (; a < end; a++, b++)
        {
            (vectors[a], vectors[b]) = ((cos * vectors[a]) + (sin * vectors[b]), (cos * vectors[b]) - (sin * vectors[a]));
        }
    }
}
