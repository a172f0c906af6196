using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Orleans.Fv.Numerics;

/// <summary>
/// A dense matrix in single precision and native memory. Each row has its own factor, so that tiny sensitivities
/// do not underflow; products accumulate in double. Different rows may be set from different threads.
/// </summary>
internal sealed class JacobianRows(int rows, int columns) : IDisposable
{
    // Rows are taken four at a time, which quarters the traffic of the double vector, and columns in runs that stay in cache.
    private const int Group = 4;
    private const int Run = 4096;

    private readonly NativeBuffer<float> entries = new((long)rows * columns);
    private readonly double[] factors = new double[rows];

    public long Bytes => BytesFor(rows, columns);

    public static long BytesFor(int rows, int columns) => rows * (((long)columns * sizeof(float)) + sizeof(double));

    /// <summary>Every row must be set before a product is taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetRow(int row, ReadOnlySpan<double> values)
    {
        var largest = values.IsEmpty ? 0 : Math.Max(TensorPrimitives.Max(values), -TensorPrimitives.Min(values));
        var scale = double.IsNormal(largest) ? 1 / largest : 0;
        factors[row] = largest;
        var target = Row(row, 0, columns);
        var packed = MemoryMarshal.Cast<float, Vector<float>>(target);
        var halves = MemoryMarshal.Cast<double, Vector<double>>(values);
        for (var i = 0; i < packed.Length; i++)
        {
            packed[i] = Vector.Narrow(halves[2 * i] * scale, halves[(2 * i) + 1] * scale);
        }

        for (var i = packed.Length * Vector<float>.Count; i < columns; i++)
        {
            target[i] = (float)(values[i] * scale);
        }
    }

    public double[] Multiply(double[] vector)
    {
        var product = new double[rows];
        if (vector.AsSpan().Count(0) == columns - 1 && Array.FindIndex(vector, value => value != 0) is var only)
        {
            return [.. factors.Select((factor, row) => factor * vector[only] * Row(row, only, 1)[0])];
        }

        Workers.ForChunks(rows, Group, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (first, count) =>
        {
            var halves = MemoryMarshal.Cast<double, Vector<double>>(vector.AsSpan());
            var a = Packed(first, 0, columns);
            var b = Packed(first + 1, 0, columns);
            var c = Packed(first + 2, 0, columns);
            var d = Packed(first + 3, 0, columns);
            Vector<double> sumA = default, sumB = default, sumC = default, sumD = default;
            for (var i = 0; i < a.Length; i++)
            {
                var (low, high) = (halves[2 * i], halves[(2 * i) + 1]);
                sumA += (Vector.WidenLower(a[i]) * low) + (Vector.WidenUpper(a[i]) * high);
                sumB += (Vector.WidenLower(b[i]) * low) + (Vector.WidenUpper(b[i]) * high);
                sumC += (Vector.WidenLower(c[i]) * low) + (Vector.WidenUpper(c[i]) * high);
                sumD += (Vector.WidenLower(d[i]) * low) + (Vector.WidenUpper(d[i]) * high);
            }

            ReadOnlySpan<double> sums = [Vector.Sum(sumA), Vector.Sum(sumB), Vector.Sum(sumC), Vector.Sum(sumD)];
            for (var r = 0; r < count; r++)
            {
                var row = Row(first + r, 0, columns);
                var sum = sums[r];
                for (var i = a.Length * Vector<float>.Count; i < columns; i++)
                {
                    sum += row[i] * vector[i];
                }

                product[first + r] = factors[first + r] * sum;
            }
        });
        return product;
    }

    public double[] MultiplyTransposed(double[] vector)
    {
        var product = new double[columns];
        double Weight(int row) => row < rows ? factors[row] * vector[row] : 0;
        var firsts = new List<int>();
        for (var first = 0; first < rows; first += Group)
        {
            if (vector.AsSpan(first, Math.Min(Group, rows - first)).ContainsAnyExcept(0))
            {
                firsts.Add(first);
            }
        }

        Workers.ForChunks(columns, Run, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (start, length) =>
        {
            var halves = MemoryMarshal.Cast<double, Vector<double>>(product.AsSpan(start, length));
            foreach (var first in firsts)
            {
                var a = Packed(first, start, length);
                var b = Packed(first + 1, start, length);
                var c = Packed(first + 2, start, length);
                var d = Packed(first + 3, start, length);
                var (wa, wb, wc, wd) = (Weight(first), Weight(first + 1), Weight(first + 2), Weight(first + 3));
                for (var i = 0; i < a.Length; i++)
                {
                    halves[2 * i] += (Vector.WidenLower(a[i]) * wa) + (Vector.WidenLower(b[i]) * wb)
                        + (Vector.WidenLower(c[i]) * wc) + (Vector.WidenLower(d[i]) * wd);
                    halves[(2 * i) + 1] += (Vector.WidenUpper(a[i]) * wa) + (Vector.WidenUpper(b[i]) * wb)
                        + (Vector.WidenUpper(c[i]) * wc) + (Vector.WidenUpper(d[i]) * wd);
                }
            }

            for (var i = start + length - (length % Vector<float>.Count); i < start + length; i++)
            {
                foreach (var first in firsts)
                {
                    for (var row = first; row < Math.Min(rows, first + Group); row++)
                    {
                        product[i] += Weight(row) * Row(row, i, 1)[0];
                    }
                }
            }
        });
        return product;
    }

    /// <summary>For each column, the sum over the rows of its part in the row's absolute sum.</summary>
    public void WriteShares(Span<float> shares)
    {
        var sizes = ArrayPool<float>.Shared.Rent(columns);
        shares.Clear();
        for (var row = 0; row < rows; row++)
        {
            TensorPrimitives.Abs(Row(row, 0, columns), sizes);
            var sum = TensorPrimitives.Sum(sizes.AsSpan(0, columns));
            TensorPrimitives.MultiplyAdd(sizes.AsSpan(0, columns), sum == 0 ? 0 : 1 / sum, shares, shares);
        }

        ArrayPool<float>.Shared.Return(sizes);
    }

    /// <summary>A copy with so many of the columns, which are picked from each row in turn.</summary>
    public JacobianRows Narrowed(int count, Action<ReadOnlySpan<float>, Span<float>> pick)
    {
        var narrowed = new JacobianRows(rows, count);
        factors.CopyTo(narrowed.factors, 0);
        for (var row = 0; row < rows; row++)
        {
            pick(Row(row, 0, columns), narrowed.Row(row, 0, count));
        }

        return narrowed;
    }

    public void Dispose() => entries.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<float> Row(int row, int start, int length) => entries.Slice(((long)row * columns) + start, length);

    /// <summary>The whole vectors of a part of a row. The last row stands in for those that a group lacks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Vector<float>> Packed(int row, int start, int length) =>
        MemoryMarshal.Cast<float, Vector<float>>(Row(Math.Min(row, rows - 1), start, length));
}
