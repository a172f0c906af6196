using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Orleans.Fv.Numerics;

/// <summary>
/// A real matrix (one part) or a complex one (two), in which each row of real parts is followed by its row of imaginary parts.
/// In this form a complex product is a single real one.
/// </summary>
internal readonly unsafe struct SplitMatrix(double* pointer, int rows, int columns, long stride, int parts)
{
    private const int RowsAhead = 6;

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public int Parts { get; } = parts;

    /// <summary>The distance from a real part to its imaginary part.</summary>
    public long Stride { get; } = stride;

    /// <summary>The parts of each row as rows of their own.</summary>
    public MatrixView<double> Stacked => new(pointer, Parts * Rows, Columns, Stride);

    /// <summary>The parts of each row side by side. There must be no gap between rows.</summary>
    public MatrixView<double> SideBySide => new(pointer, Rows, Parts * Columns, Parts * Stride);

    public Complex this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Row(row)[column], Parts == 2 ? Row(row)[column + Stride] : 0);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            // In a real matrix the second store replaces the first.
            Row(row)[column + ((Parts - 1) * Stride)] = value.Imaginary;
            Row(row)[column] = value.Real;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Row(int row) => pointer + (row * Stride * Parts);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SplitMatrix Slice(int row, int column, int rows, int columns) => new(Row(row) + column, rows, columns, Stride, Parts);

    /// <summary>A matrix of the same kind, with no gaps, in other memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SplitMatrix Like(double* space, int rows, int columns) => new(space, rows, columns, columns, Parts);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Clear()
    {
        for (var line = 0; line < Parts * Rows; line++)
        {
            new Span<double>(pointer + (line * Stride), Columns).Clear();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(SplitMatrix target)
    {
        for (var line = 0; line < Parts * Rows; line++)
        {
            Lines.Copy(pointer + (line * Stride), target.Row(0) + (line * target.Stride), Columns);
        }
    }

    /// <summary>Adds a multiple of one row to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddRow(Complex factor, int source, int target)
    {
        double* from = Row(source), to = Row(target);
        Lines.Add(factor.Real, from, to, Columns);
        if (Parts == 2)
        {
            Lines.Add(-factor.Imaginary, from + Stride, to, Columns);
            Lines.Add(factor.Imaginary, from, to + Stride, Columns);
            Lines.Add(factor.Real, from + Stride, to + Stride, Columns);
        }
    }

    /// <summary>The real matrix that acts on <see cref="Stacked"/> matrices as this one does: a + ib becomes [a, −b; b, a].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public MatrixView<double> AsOperator(double* space)
    {
        if (Parts == 1)
        {
            return Stacked;
        }

        var result = OperatorIn(space, Rows, Columns);
        for (var row = 0; row < Rows; row++)
        {
            double* real = Row(row), imaginary = real + Stride, target = result.Row(2 * row);
            for (var column = 0; column < Columns; column++)
            {
                StoreBlock(Vector128.Create(real[column], -imaginary[column]), target + (2 * column), result.RowStride);
            }
        }

        return result;
    }

    /// <summary>As <see cref="AsOperator"/>, for the transpose of this matrix after its rows are scaled by a column of numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public MatrixView<double> AsScaledTransposedOperator(SplitMatrix scales, double* space)
    {
        var result = OperatorIn(space, Rows, Columns);
        var (step, columns) = (result.RowStride, Columns);
        for (var row = 0; row < Rows; row++)
        {
            var scale = scales[row, 0];
            double* real = Row(row), imaginary = real + Stride, target = result.Row(Parts * row);
            Prefetch.Range(Row(row + RowsAhead), columns);
            if (Parts == 1)
            {
                Lines.Scale(scale.Real, real, target, columns);
                continue;
            }

            Prefetch.Range(Row(row + RowsAhead) + Stride, columns);
            Vector128<double> forReal = Vector128.Create(scale.Real, scale.Imaginary), forImaginary = TimesI(forReal);
            for (var column = 0; column < columns; column++, target += 2)
            {
                StoreBlock((forReal * real[column]) + (forImaginary * imaginary[column]), target, step);
            }
        }

        return result.Transposed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> TimesI(Vector128<double> value) =>
        Vector128.Shuffle(value, Vector128.Create(1L, 0L)) ^ Vector128.Create(-0.0, 0.0);

    /// <summary>Writes a + ib as [a, b; −b, a].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreBlock(Vector128<double> value, double* target, long stride)
    {
        value.Store(target);
        TimesI(value).Store(target + stride);
    }

    // An odd number of cache lines to a row spreads a column over the whole cache.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private MatrixView<double> OperatorIn(double* space, int rows, int columns) =>
        new(space, Parts * rows, Parts * columns, (((Parts * columns) + 7) & -8) | 8);
}
