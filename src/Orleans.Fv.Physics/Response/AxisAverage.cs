using System.Buffers;
using System.Numerics.Tensors;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The exact volume average from one tensor mesh to another, an axis at a time.</summary>
internal sealed class AxisAverage : ICellAverage
{
    private readonly GridShape cells;

    private readonly ModelSpace space;

    // The box of model cells that the unit's mesh touches, and the model cell at which each of its rows along x begins.
    private readonly GridShape window;
    private readonly int[] rowStarts;

    // Pieces count from the window's corner. Null for an axis whose cells are those of the window.
    private readonly Overlap[][]?[] overlaps = new Overlap[3][][];

    public AxisAverage(ModelSpace space, TensorMesh model, TensorMesh mesh)
    {
        (this.space, cells) = (space, mesh.Cells);
        var (first, count) = (new int[3], new int[3]);
        for (var axis = 0; axis < 3; axis++)
        {
            var found = AxisOverlaps.Of(
                mesh.Axes[axis], [double.NegativeInfinity, .. model.Axes[axis].Nodes[1..^1], double.PositiveInfinity]);
            var corner = first[axis] = found[0][0].Piece;
            count[axis] = found[^1][^1].Piece + 1 - corner;
            overlaps[axis] = found.Index().All(cell => cell.Item is [var only] && only.Piece == corner + cell.Index)
                ? null
                : Array.ConvertAll(found, parts => Array.ConvertAll(parts, part => part with { Piece = part.Piece - corner }));
        }

        window = new(count[0], count[1], count[2]);
        rowStarts = [.. Enumerable.Range(0, window.Y * window.Z)
            .Select(row => model.Cells.Index(first[0], first[1] + (row % window.Y), first[2] + (row / window.Y)))];
        TouchedCount = window.Count - rowStarts.Sum(start => space.PlaceOfCell.AsSpan(start, window.X).Count(-1));
    }

    public int TouchedCount { get; }

    public int[] Touched => field ??= ListTouched((_, parameter) => parameter);

    public IndexRuns Runs => IndexRuns.Of(ListTouched((_, parameter) => parameter));

    public int CellCount => cells.Count;

    /// <summary>The place of each local parameter in the window.</summary>
    private IndexRuns Places => field ??= IndexRuns.Of(ListTouched((inWindow, _) => inWindow));

    /// <summary>The average along y, as runs of free cells along x.</summary>
    private Strip[] Strips => field ??= [.. ListStrips()];

    /// <summary>The one pass over the model's cells is along y, where it adds whole rows. The others have far fewer values.</summary>
    public double[] WholeToCells(ReadOnlySpan<double> whole)
    {
        var shape = window with { Y = cells.Y };
        var values = Rent(shape);
        foreach (var (place, target, length, fraction) in Strips)
        {
            var sums = values.AsSpan(target, length);
            TensorPrimitives.MultiplyAdd(whole.Slice(place, length), fraction, sums, sums);
        }

        foreach (var axis in (ReadOnlySpan<int>)[2, 0])
        {
            shape = shape.Grown(axis, cells[axis] - window[axis]);
            values = Pass(axis, shape, values, shape, transposed: false);
        }

        var result = values[..CellCount];
        Return(values);
        return result;
    }

    public void AddToWhole(double[] cellValues, Span<double> whole)
    {
        var (shape, values) = (cells, Rent(cells));
        cellValues.CopyTo(values, 0);
        foreach (var axis in (ReadOnlySpan<int>)[0, 2])
        {
            var widened = shape.Grown(axis, window[axis] - cells[axis]);
            (values, shape) = (Pass(axis, shape, values, widened, transposed: true), widened);
        }

        foreach (var (place, source, length, fraction) in Strips)
        {
            var sums = whole.Slice(place, length);
            TensorPrimitives.MultiplyAdd(values.AsSpan(source, length), fraction, sums, sums);
        }

        Return(values);
    }

    public double[] ToCells(ReadOnlySpan<double> local)
    {
        var (values, shape) = (new double[window.Count], window);
        Places.Unpack(local, values);
        for (var axis = 0; axis < 3; axis++)
        {
            if (overlaps[axis] is not null)
            {
                shape = shape.Grown(axis, cells[axis] - window[axis]);
                var averaged = new double[shape.Count];
                Average(axis, shape, values, averaged, transposed: false);
                values = averaged;
            }
        }

        return values;
    }

    public void FromCells(ReadOnlySpan<double> cellValues, Span<double> local)
    {
        var shape = cells;
        double[]? rented = null;

        // The slowest axis goes first, since its pass adds whole planes.
        for (var axis = 2; axis >= 0; axis--)
        {
            if (overlaps[axis] is not null)
            {
                var reduced = shape.Grown(axis, window[axis] - cells[axis]);
                var sums = Rent(reduced);
                Average(axis, shape, cellValues, sums, transposed: true);
                Return(rented);
                cellValues = rented = sums;
                shape = reduced;
            }
        }

        Places.Pack(cellValues, local);
        Return(rented);
    }

    private static double[] Rent(GridShape shape)
    {
        var zeros = ArrayPool<double>.Shared.Rent(shape.Count);
        Array.Clear(zeros, 0, shape.Count);
        return zeros;
    }

    private static void Return(double[]? rented)
    {
        if (rented is not null)
        {
            ArrayPool<double>.Shared.Return(rented);
        }
    }

    /// <summary>Trades a rented array for one that holds its average along an axis, or the transpose.</summary>
    private double[] Pass(int axis, GridShape shape, double[] values, GridShape result, bool transposed)
    {
        if (overlaps[axis] is null)
        {
            return values;
        }

        var sums = Rent(result);
        Average(axis, shape, values, sums, transposed);
        Return(values);
        return sums;
    }

    private IEnumerable<Strip> ListStrips()
    {
        for (var row = 0; row < cells.Y * window.Z; row++)
        {
            var (k, j) = Math.DivRem(row, cells.Y);
            foreach (var (piece, fraction) in overlaps[1]?[j] ?? [new(j, 1)])
            {
                var start = rowStarts[piece + (k * window.Y)];
                for (int i = 0, length; i < window.X; i += length + 1)
                {
                    length = space.PlaceOfCell.AsSpan(start + i, window.X - i).IndexOf(-1) is >= 0 and var end ? end : window.X - i;
                    if (length > 0)
                    {
                        yield return new(space.PlaceOfCell[start + i], (row * window.X) + i, length, fraction);
                    }
                }
            }
        }
    }

    /// <summary>A number for each free cell of the window, from its place there and its place among the free cells.</summary>
    private int[] ListTouched(Func<int, int, int> select)
    {
        var (list, count) = (new int[TouchedCount], 0);
        foreach (var (row, start) in rowStarts.Index())
        {
            for (var i = 0; i < window.X; i++)
            {
                if (space.PlaceOfCell[start + i] is >= 0 and var parameter)
                {
                    list[count++] = select((row * window.X) + i, parameter);
                }
            }
        }

        return list;
    }

    /// <summary>Adds the average along one axis, or its transpose. The shape has the unit's cells on that axis.</summary>
    private void Average(int axis, GridShape shape, ReadOnlySpan<double> from, Span<double> to, bool transposed)
    {
        var parts = overlaps[axis]!;
        var run = shape.Stride(axis);
        for (var line = 0; line < shape.Count / (run * parts.Length); line++)
        {
            for (var cell = 0; cell < parts.Length; cell++)
            {
                foreach (var (piece, fraction) in parts[cell])
                {
                    var (onUnit, onModel) = (((line * parts.Length) + cell) * run, ((line * window[axis]) + piece) * run);
                    var (source, target) = transposed ? (onUnit, onModel) : (onModel, onUnit);
                    if (run == 1)
                    {
                        to[target] += fraction * from[source];
                    }
                    else
                    {
                        TensorPrimitives.MultiplyAdd(from.Slice(source, run), fraction, to.Slice(target, run), to.Slice(target, run));
                    }
                }
            }
        }
    }

    /// <summary>Neighbours among the free cells, and where a part of them goes in the window with the unit's cells along y.</summary>
    private readonly record struct Strip(int Place, int InWindow, int Length, double Fraction);
}
