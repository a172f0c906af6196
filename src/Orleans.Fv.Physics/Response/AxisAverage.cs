using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>The exact volume average from one tensor mesh to another, an axis at a time.</summary>
internal sealed class AxisAverage : ICellAverage
{
    private const int LinesAtOnce = 16;

    private readonly GridShape cells;
    private readonly ModelSpace space;

    // The box of free cells that the unit's mesh touches, and its lowest corner among all of them.
    private readonly GridShape window;
    private readonly GridShape corner;
    private readonly GridShape modelCells;

    // Pieces count from the window's corner. Null for an axis whose cells are those of the window.
    private readonly Overlap[][]?[] overlaps = new Overlap[3][][];

    public AxisAverage(ModelSpace space, TensorMesh model, TensorMesh mesh)
    {
        (this.space, cells, modelCells) = (space, mesh.Cells, model.Cells);
        var (first, count) = (new int[3], new int[3]);
        for (var axis = 0; axis < 3; axis++)
        {
            var found = AxisOverlaps.Of(
                mesh.Axes[axis], [double.NegativeInfinity, .. model.Axes[axis].Nodes[1..^1], double.PositiveInfinity]);
            var (start, last) = (found[0][0].Piece, found[^1][^1].Piece);
            if (!found.Index().All(cell => cell.Item is [var only] && only.Piece == start + cell.Index))
            {
                var (least, most) = space.FreeSpans[axis];
                (start, last) = (Math.Clamp(least, start, last), Math.Clamp(most, start, last));
                overlaps[axis] = Array.ConvertAll(found, parts => Array.ConvertAll(
                    Array.FindAll(parts, part => part.Piece >= start && part.Piece <= last),
                    part => part with { Piece = part.Piece - start }));
            }

            (first[axis], count[axis]) = (start, last + 1 - start);
        }

        (corner, window) = (new(first[0], first[1], first[2]), new(count[0], count[1], count[2]));
    }

    public int TouchedCount => Places.Count;

    public int[] Touched => field ??= [.. FreeRuns().SelectMany(run => Enumerable.Range(run.Place, run.Length))];

    public IndexRuns Runs => IndexRuns.Of(FreeRuns().Select(run => (run.Place, run.Length)));

    public int CellCount => cells.Count;

    /// <summary>The place of each local parameter in the window.</summary>
    private IndexRuns Places => field ??= IndexRuns.Of(FreeRuns().Select(run => (run.InWindow, run.Length)));

    /// <summary>Whether all cells of the window are free, so that a local vector needs no unpacking.</summary>
    private bool IsFull => Places.Count == window.Count;

    /// <summary>The order of the passes towards the unit's cells. That along x is the slowest, so it takes the fewest lines.</summary>
    private ReadOnlySpan<int> Order => window.X > cells.X ? [2, 1, 0] : [0, 1, 2];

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
        var (shape, rented) = (window, IsFull ? null : Rent(window));
        if (rented is not null)
        {
            Places.Unpack(local, rented);
            local = rented;
        }

        foreach (var axis in Order)
        {
            if (overlaps[axis] is not null)
            {
                shape = shape.Grown(axis, cells[axis] - window[axis]);
                var sums = Rent(shape);
                Average(axis, shape, local, sums, transposed: false);
                Return(rented);
                local = rented = sums;
            }
        }

        var result = local[..CellCount].ToArray();
        Return(rented);
        return result;
    }

    public void FromCells(ReadOnlySpan<double> cellValues, Span<double> local)
    {
        var shape = cells;
        double[]? rented = null;
        for (var pass = 2; pass >= 0; pass--)
        {
            var axis = Order[pass];
            if (pass == 0 && overlaps[axis] is not null && IsFull)
            {
                local[..window.Count].Clear();
                Average(axis, shape, cellValues, local, transposed: true);
                Return(rented);
                return;
            }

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
                for (var run = FreeRun(piece, k, 0); run.Length > 0; run = FreeRun(piece, k, run.I + run.Length))
                {
                    yield return new(run.Place, (row * window.X) + run.I, run.Length, fraction);
                }
            }
        }
    }

    /// <summary>The window's free cells as neighbours along x, with the first one's places there and among all free cells.</summary>
    private IEnumerable<(int InWindow, int Place, int Length)> FreeRuns()
    {
        for (var row = 0; row < window.Y * window.Z; row++)
        {
            var (k, j) = Math.DivRem(row, window.Y);
            for (var run = FreeRun(j, k, 0); run.Length > 0; run = FreeRun(j, k, run.I + run.Length))
            {
                yield return ((row * window.X) + run.I, run.Place, run.Length);
            }
        }
    }

    /// <summary>The next free neighbours in a row of the window, from some cell on. Their length is zero if there are none.</summary>
    private (int I, int Place, int Length) FreeRun(int j, int k, int from)
    {
        var places = space.PlaceOfCell.AsSpan(modelCells.Index(corner.X + from, corner.Y + j, corner.Z + k), window.X - from);
        var first = places.IndexOfAnyExcept(-1);
        return first < 0 ? default
            : (from + first, places[first], places[first..].IndexOf(-1) is >= 0 and var length ? length : places.Length - first);
    }

    /// <summary>Adds the average along one axis, or its transpose. The shape has the unit's cells on that axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Average(int axis, GridShape shape, ReadOnlySpan<double> from, Span<double> to, bool transposed)
    {
        var parts = overlaps[axis]!;
        var (run, lines) = (shape.Stride(axis), shape.Count / (shape.Stride(axis) * parts.Length));
        var (unitStep, modelStep) = (parts.Length * run, window[axis] * run);
        var (sourceStep, targetStep) = transposed ? (unitStep, modelStep) : (modelStep, unitStep);

        // Lines are taken a few at a time, so that the innermost loop is simple and what it strides over stays in the cache.
        for (var first = 0; first < lines; first += LinesAtOnce)
        {
            for (var cell = 0; cell < parts.Length; cell++)
            {
                foreach (var (piece, fraction) in parts[cell])
                {
                    var (onUnit, onModel) = ((first * unitStep) + (cell * run), (first * modelStep) + (piece * run));
                    var (source, target) = transposed ? (onUnit, onModel) : (onModel, onUnit);
                    for (var left = Math.Min(LinesAtOnce, lines - first); left > 0; left--, source += sourceStep, target += targetStep)
                    {
                        if (run == 1)
                        {
                            to[target] += fraction * from[source];
                        }
                        else
                        {
                            ShortRuns.AddScaled(to.Slice(target, run), fraction, from[source..]);
                        }
                    }
                }
            }
        }
    }

    /// <summary>Neighbours among the free cells, and where a part of them goes in the window with the unit's cells along y.</summary>
    private readonly record struct Strip(int Place, int InWindow, int Length, double Fraction);
}
