using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// Collects wishes for one axis of a mesh and meets them with few cells. Each wish bounds the cell width by a
/// function of position; nodes are spaced evenly in the integral of one over the least bound.
/// </summary>
internal sealed class AxisDesign
{
    private const int StepsPerCell = 8;
    private const int MostCells = 100_000;

    // A plane this close to another, in cell widths, is left to volume averaging instead of making a sliver. Beside a
    // sensor the limit is the square of that.
    private const double Sliver = 0.02;

    // In metres: planes that differ by less are one, even among those that are followed exactly.
    private const double Coincident = 1e-6;

    // The least distance between preferred planes, in cell widths.
    private const double PreferredGap = 0.6;

    private readonly HashSet<Wish> wishes = [];
    private readonly List<double> planes = [];
    private readonly List<double> exactPlanes = [];
    private readonly SortedSet<double> preferredPlanes = [];
    private readonly SortedSet<double> readPlaces = [];
    private Interval? extent;
    private Interval? inner;
    private double widening = 1;

    public Interval Extent => extent ?? throw new InvalidOperationException("An axis needs a range to cover.");

    /// <summary>The narrowest width that is asked for anywhere in a range.</summary>
    public double LeastWidth(Interval range)
    {
        var width = Extent.Length / 2;
        foreach (var wish in wishes)
        {
            width = Math.Min(width, widening * wish.WidthAt(Math.Clamp(wish.Range.Min, range.Min, range.Max)));
        }

        return width;
    }

    /// <summary>Makes the axis reach over at least this range.</summary>
    public void Cover(Interval range) => extent = extent?.Union(range) ?? range;

    /// <summary>Asks for cells of at most a width in a range, and of width + growth × distance outside it.</summary>
    public void Refine(Interval range, double width, double growth) => Refine(range, width, growth, Interval.All, growth);

    /// <summary>The same, with the faster growth of padding outside a core.</summary>
    public void Refine(Interval range, double width, double growth, Interval core, double paddingGrowth) =>
        wishes.Add(new(range, width, growth, core.Union(range), paddingGrowth));

    /// <summary>Asks for a node at a position, if the axis reaches there. Of two that nearly coincide, the earlier is kept.</summary>
    public void Follow(double plane) => planes.Add(plane);

    /// <summary>The same, ahead of all earlier planes.</summary>
    public void FollowFirst(double plane) => planes.Insert(0, plane);

    /// <summary>Asks for a node at a position however near the next one is, as on the two faces of a thin sheet.</summary>
    public void FollowExactly(double plane) => exactPlanes.Add(plane);

    /// <summary>Asks for nodes at as many of some positions as cost few further cells, as on the sides of a model's cells.</summary>
    public void Prefer(IEnumerable<double> positions) => preferredPlanes.UnionWith(positions);

    /// <summary>
    /// Asks for two cells between the planes around a position, however near they are, and for more at a finer grade. A sensor reads
    /// its own side of an interface alone, and one cell would give it no slope, on every grade of mesh alike.
    /// </summary>
    public void ReadAt(double position) => readPlaces.Add(position);

    /// <summary>Keeps a range out of the two outermost cells, however wide they are at a coarse grade.</summary>
    public void KeepInside(Interval range) => inner = inner?.Union(range) ?? range;

    /// <summary>Scales all widths, and the padding beyond a core and beyond every plane that is followed.</summary>
    public void Regrade(MeshGrade grade, Interval core)
    {
        var range = Extent;
        var kept = planes.Concat(exactPlanes).Where(range.Contains).Aggregate(core, (all, plane) => all.Union(new(plane, plane)));
        double End(double end, double inner) => grade.Reach == 1 ? end : inner + (grade.Reach * (end - inner));
        extent = new(End(range.Min, Math.Max(range.Min, kept.Min)), End(range.Max, Math.Min(range.Max, kept.Max)));
        widening *= grade.Widening;
    }

    /// <summary>Takes on all the wishes of another.</summary>
    public void Include(AxisDesign other)
    {
        wishes.UnionWith(other.wishes);
        planes.AddRange(other.planes);
        exactPlanes.AddRange(other.exactPlanes);
        preferredPlanes.UnionWith(other.preferredPlanes);
        readPlaces.UnionWith(other.readPlaces);
        Cover(other.Extent);
        if (other.inner is { } range)
        {
            KeepInside(range);
        }
    }

    public Axis Build()
    {
        var range = Extent;
        Wish[] bounds = [.. wishes];
        double WidthAt(double position)
        {
            var width = range.Length / 2;
            foreach (var wish in bounds)
            {
                width = Math.Min(width, widening * wish.WidthAt(position));
            }

            return width;
        }

        var stops = new List<double> { range.Min, range.Max };
        void Stop(double plane, double least)
        {
            var place = ~stops.BinarySearch(plane);
            if (place > 0 && Math.Min(plane - stops[place - 1], stops[place] - plane) > least)
            {
                stops.Insert(place, plane);
            }
        }

        foreach (var plane in exactPlanes.Concat(planes).Distinct().Where(range.Contains))
        {
            var least = Sliver * WidthAt(plane);
            Stop(plane, exactPlanes.Contains(plane) ? Coincident : IsRead(plane - least, plane + least) ? Sliver * least : least);
        }

        foreach (var plane in preferredPlanes.Where(range.Contains))
        {
            Stop(plane, PreferredGap * WidthAt(plane));
        }

        var cellsWhereRead = (int)Math.Ceiling(2 / Math.Min(1, widening));
        IEnumerable<double> Nodes(double start, double end) =>
            Divide(start, end, WidthAt, fewestCells: IsRead(start - Coincident, end + Coincident) ? cellsWhereRead : 1);
        List<double> all = [range.Min, .. stops.Zip(stops.Skip(1), Nodes).SelectMany(nodes => nodes)];
        SplitOutermostCells(all);
        return new([.. all]);
    }

    private void SplitOutermostCells(List<double> nodes)
    {
        if (inner is not var (low, high))
        {
            return;
        }

        if (nodes[0] < low && low <= nodes[1] + Coincident)
        {
            nodes.Insert(1, (nodes[0] + low) / 2);
        }

        if (nodes[^2] - Coincident <= high && high < nodes[^1])
        {
            nodes.Insert(nodes.Count - 1, (high + nodes[^1]) / 2);
        }
    }

    private bool IsRead(double from, double to) => readPlaces.GetViewBetween(from, to).Count > 0;

    /// <summary>The nodes after the start of a piece, up to and with its end.</summary>
    private static IEnumerable<double> Divide(double start, double end, Func<double, double> widthAt, int fewestCells)
    {
        // Marches in steps of a fixed part of a cell, so the index of a step measures cells.
        var marks = new List<double> { start };
        while (marks[^1] < end)
        {
            var halfway = marks[^1] + (widthAt(marks[^1]) / StepsPerCell / 2);
            marks.Add(marks[^1] + (widthAt(halfway) / StepsPerCell));
            if (marks.Count > StepsPerCell * MostCells)
            {
                throw new InputException(FormattableString.Invariant(
                    $"The mesh would need more than {MostCells} cells between {start:G6} and {end:G6} m, some {widthAt(halfway):G3} m wide. Check the units of the frequencies, resistivities and positions."));
            }
        }

        var steps = marks.Count - 2 + ((end - marks[^2]) / (marks[^1] - marks[^2]));
        var cells = Math.Max(fewestCells, (int)Math.Ceiling((steps / StepsPerCell) - 0.2));
        for (var node = 1; node < cells; node++)
        {
            var step = steps * node / cells;
            yield return double.Lerp(marks[(int)step], marks[(int)step + 1], step - (int)step);
        }

        yield return end;
    }

    private readonly record struct Wish(Interval Range, double Width, double Growth, Interval Core, double PaddingGrowth)
    {
        public double WidthAt(double position) =>
            Width + (Growth * Range.DistanceTo(position)) + ((PaddingGrowth - Growth) * Core.DistanceTo(position));
    }
}
