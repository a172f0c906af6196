using System.Runtime.CompilerServices;
using CSparse.Double;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>Writes the matrix of a cell, by rows, in the order of its slots.</summary>
internal delegate void CellMatrix(int cell, Span<double> matrix);

/// <summary>Sums matrices of cells into symmetric sparse matrices, which all share one pattern and one analysis.</summary>
internal sealed class CellAssembly
{
    private const int CellsAtATime = 2048;

    private readonly Func<int, Vector3D> position;
    private readonly int[] starts;
    private readonly int[] rows;

    /// <param name="slots">What the cells' slots stand for. An unknown that is in none has a diagonal entry alone.</param>
    /// <param name="position">Where an unknown is, for the dissection.</param>
    public CellAssembly(CellSlots slots, Func<int, Vector3D> position)
    {
        (Slots, this.position, starts) = (slots, position, new int[slots.Count + 1]);
        var (users, seenIn, found) = (slots.Users, new int[slots.Count], new List<int>(27 * slots.Count));
        for (var column = 0; column < slots.Count; column++)
        {
            seenIn[column] = column + 1;
            found.Add(column);
            foreach (var cell in users[column])
            {
                foreach (var (row, _) in slots.OfCell(cell))
                {
                    if (seenIn[row] <= column)
                    {
                        seenIn[row] = column + 1;
                        found.Add(row);
                    }
                }
            }

            System.Runtime.InteropServices.CollectionsMarshal.AsSpan(found)[starts[column]..].Sort();
            starts[column + 1] = found.Count;
        }

        rows = [.. found];
    }

    public CellSlots Slots { get; }

    public int Size => Slots.Count;

    public int EntryCount => rows.Length;

    public SymbolicAnalysis Analysis => LazyInitializer.EnsureInitialized(ref field, () => SymbolicAnalysis.Create(
        Size, starts, rows, [.. Enumerable.Range(0, Size).Select(position).SelectMany(at => new[] { at.X, at.Y, at.Z })]));

    public int Diagonal(int column) => Array.BinarySearch(rows, starts[column], starts[column + 1] - starts[column], column);

    /// <summary>Where the values of an unknown's column begin in the pattern.</summary>
    public int FirstEntry(int column) => starts[column];

    /// <summary>The unknowns that share a cell with one, in the order of the pattern.</summary>
    public ReadOnlySpan<int> Neighbours(int column) => rows.AsSpan(starts[column]..starts[column + 1]);

    /// <summary>The transpose of <see cref="Sum"/> for one cell: the scalar product of its matrix with values on the pattern.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Contract(int cell, ReadOnlySpan<double> matrix, double[] values)
    {
        var sum = 0.0;
        for (var i = 0; i < Slots.PerCell; i++)
        {
            foreach (var (column, factor) in Slots[cell, i])
            {
                var inColumn = Neighbours(column);
                for (var j = 0; j < Slots.PerCell; j++)
                {
                    foreach (var (row, weight) in Slots[cell, j])
                    {
                        sum += values[starts[column] + inColumn.IndexOf(row)] * factor * weight * matrix[(i * Slots.PerCell) + j];
                    }
                }
            }
        }

        return sum;
    }

    public SparseMatrix Matrix(double[] values) => new(Size, Size, values, rows, starts);

    /// <summary>The values of the sum, in the order of the pattern.</summary>
    public double[] Sum(CellMatrix matrixOf)
    {
        var size = Slots.PerCell * Slots.PerCell;
        var (values, matrices) = (new double[EntryCount], new double[CellsAtATime * size]);
        for (var first = 0; first < Slots.CellCount; first += CellsAtATime)
        {
            var count = Math.Min(CellsAtATime, Slots.CellCount - first);
            Workers.ForChunks(count, 128, (start, length) =>
            {
                for (var i = start; i < start + length; i++)
                {
                    matrixOf(first + i, matrices.AsSpan(i * size, size));
                }
            });

            // Each thread owns every other run of columns, so the sums keep their order.
            Workers.For(2, half =>
            {
                for (var i = 0; i < count; i++)
                {
                    Add(first + i, matrices.AsSpan(i * size, size), values, half);
                }
            });
        }

        return values;
    }

    /// <summary>Sets product to A x. With imaginary values the vectors are complex; with real ones left out A is imaginary.</summary>
    public void Multiply(double[]? real, double[]? imaginary, double[] x, double[] product) =>
        Workers.ForChunks(Size, 4096, (start, length) =>
    {
        if (imaginary is null)
        {
            MultiplyReal(real!, x, product, start, start + length);
        }
        else
        {
            MultiplyComplex(real, imaginary, x, product, start, start + length);
        }
    });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyReal(double[] values, double[] x, double[] product, int start, int end)
    {
        for (var column = start; column < end; column++)
        {
            var sum = 0.0;
            for (var at = starts[column]; at < starts[column + 1]; at++)
            {
                sum += values[at] * x[rows[at]];
            }

            product[column] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyComplex(double[]? real, double[] imaginary, double[] x, double[] product, int start, int end)
    {
        for (int column = start, half = Size; column < end; column++)
        {
            double re = 0, im = 0;
            for (var at = starts[column]; at < starts[column + 1]; at++)
            {
                var (a, b, u, v) = (real is null ? 0 : real[at], imaginary[at], x[rows[at]], x[half + rows[at]]);
                (re, im) = (re + ((a * u) - (b * v)), im + ((a * v) + (b * u)));
            }

            (product[column], product[half + column]) = (re, im);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int cell, ReadOnlySpan<double> matrix, double[] values, int half)
    {
        for (var i = 0; i < Slots.PerCell; i++)
        {
            foreach (var (column, factor) in Slots[cell, i])
            {
                var inColumn = Neighbours(column);
                for (var j = (column >> 4) % 2 == half ? 0 : Slots.PerCell; j < Slots.PerCell; j++)
                {
                    foreach (var (row, weight) in Slots[cell, j])
                    {
                        values[starts[column] + inColumn.IndexOf(row)] += factor * weight * matrix[(i * Slots.PerCell) + j];
                    }
                }
            }
        }
    }
}
