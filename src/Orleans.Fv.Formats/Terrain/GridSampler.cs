using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>
/// Takes a grid of any size and system onto lines of x and y in the job's frame. These are as close as its cells over the survey and, if
/// it is large, ever further apart away from it, where the meshes' cells are larger still.
/// </summary>
internal sealed class GridSampler(HeightGrid grid, MapTransform transform, Footprint survey, TextFile file)
{
    public const int MostPoints = 300_000;

    /// <summary>The spacing of a thinned surface, as a part of the distance from the survey.</summary>
    public const double Thinning = 1.0 / 16;

    /// <summary>No mesh reaches further from a survey, and a projection fails not far beyond.</summary>
    private const double Reach = 1.5e6;

    private bool KeepsOwnCells => transform == MapTransform.None && grid.IsUpright;

    public bool Covers(Vector3D place) => Locate(place.X, place.Y) is var (column, row) && grid.Covers(column, row);

    public Vector3D[] Sample()
    {
        var (xs, ys) = ChooseLines();
        double[] heights = [.. from y in ys from x in xs let at = Locate(x, y) select grid.Interpolate(at.Column, at.Row)];
        if (Array.TrueForAll(heights, double.IsNaN))
        {
            throw file.Error("none of its cells has a height. Check the file, and its value for no data.");
        }

        Vector3D At(int node) => new(xs[node % xs.Length], ys[node / xs.Length], Math.Round(heights[node], 4));
        var nodes = Enumerable.Range(0, heights.Length);
        var near = survey.Bounds.Widened(survey.Bounds.Diagonal.Length() + CellSize());
        if (nodes.Where(node => double.IsNaN(heights[node])).Select(node => At(node) with { Z = 0 })
            .Where(at => near.Contains(at) && Covers(at)).Take(1).ToArray() is [var gap])
        {
            file.Warn(
                $"it has cells without a height at or near the survey, such as at x = {Numbers.Format(gap.X, 8)}, " +
                $"y = {Numbers.Format(gap.Y, 8)}. They are filled from the nearest heights, which is wrong if they are a sea.");
        }

        FillGaps(heights, xs, ys);
        return [.. nodes.Select(At)];
    }

    /// <summary>Indices from 0 to the last, a stride apart within a range and ever further apart outside it.</summary>
    private static List<long> Indices(long last, Interval dense, long stride)
    {
        var indices = new List<long>();
        for (var index = 0L; index < last;)
        {
            indices.Add(index);
            index += Math.Max(stride, (long)(Thinning * Math.Min(last, Math.Max(dense.Min - index, index - dense.Max))));
        }

        return [.. indices, last];
    }

    /// <summary>Weights the nearest heights in a gap's row and column by their nearness, which keeps a plane a plane.</summary>
    private static void FillGaps(double[] heights, double[] xs, double[] ys)
    {
        // A second round reaches the nodes whose row and column were both empty.
        for (var round = 0; round < 2 && Array.Exists(heights, double.IsNaN); round++)
        {
            var (sums, weights) = (new double[heights.Length], new double[heights.Length]);
            void Sweep(double[] lines, Func<int, int> node)
            {
                foreach (var order in (IEnumerable<int>[])[Enumerable.Range(0, lines.Length), Enumerable.Range(0, lines.Length).Reverse()])
                {
                    var known = -1;
                    foreach (var i in order)
                    {
                        known = double.IsNaN(heights[node(i)]) ? known : i;
                        if (known >= 0 && known != i)
                        {
                            sums[node(i)] += heights[node(known)] / Math.Abs(lines[i] - lines[known]);
                            weights[node(i)] += 1 / Math.Abs(lines[i] - lines[known]);
                        }
                    }
                }
            }

            foreach (var row in Enumerable.Range(0, ys.Length))
            {
                Sweep(xs, column => (row * xs.Length) + column);
            }

            foreach (var column in Enumerable.Range(0, xs.Length))
            {
                Sweep(ys, row => (row * xs.Length) + column);
            }

            foreach (var node in Enumerable.Range(0, heights.Length).Where(node => weights[node] > 0))
            {
                heights[node] = sums[node] / weights[node];
            }
        }
    }

    private (double[] Xs, double[] Ys) ChooseLines()
    {
        var (area, cell) = (KeepsOwnCells ? grid.Bounds : ProjectedBounds(), CellSize());

        // Lines that miss the cells' centres would round off the relief, unless they are closer than the cells.
        var spacing = Math.Max(1e-3, Math.Min(cell / 2, area.Diagonal.Length() / 200));
        double[] steps = KeepsOwnCells ? [Math.Abs(grid.ColumnStep.X), Math.Abs(grid.RowStep.Y)] : [spacing, spacing];
        long Last(int axis) => (long)Math.Round(area[axis].Length / steps[axis]);
        var dense = (Last(0) + 1.0) * (Last(1) + 1.0) <= MostPoints ? area : survey.Bounds;
        double[] Lines(int axis, long stride) =>
        [
            .. Indices(Last(axis), new((dense[axis].Min - area[axis].Min) / steps[axis], (dense[axis].Max - area[axis].Min) / steps[axis]),
                stride).Select(index => area[axis].Min + (index * steps[axis])),
        ];

        double Dense(int axis) => Math.Min(Last(axis), dense[axis].Length / steps[axis]);
        var stride = Math.Max(1, (long)Math.Max(Math.Sqrt(Dense(0) * Dense(1) / MostPoints), Math.Max(Dense(0), Dense(1)) / MostPoints));
        while ((long)Lines(0, stride).Length * Lines(1, stride).Length > MostPoints)
        {
            stride += 1 + (stride / 8);
        }

        if (stride * steps.Min() > 1.5 * cell)
        {
            file.Warn(
                $"its cells of {Numbers.Format(cell, 3)} m are too many over the survey, so it is sampled every " +
                $"{Numbers.Format(stride * steps.Min(), 3)} m. With 'elevation: relative' the sensors stay on that ground.");
        }

        return (Lines(0, stride), Lines(1, stride));
    }

    private (double Column, double Row) Locate(double x, double y)
    {
        var (east, north) = transform.FromJob(x, y);
        return grid.Locate(transform.IsFromDegrees ? grid.Centre.X + Math.IEEERemainder(east - grid.Centre.X, 360) : east, north);
    }

    private Vector3D ToJob(double column, double row) => transform.ToJob(grid.At(column, row));

    /// <summary>The shorter side of a cell at the survey, in metres.</summary>
    private double CellSize()
    {
        var covered = Array.Find(survey.Places, Covers);
        var (column, row) = Locate(covered.X, covered.Y);
        double Side(double across, double down) => (ToJob(column + across, row + down) - ToJob(column, row)).Length() / (across + down);
        return Math.Min(Side(0.01, 0), Side(0, 0.01));
    }

    private Box ProjectedBounds()
    {
        const int Steps = 16;
        var reach = survey.Bounds.Widened(Reach);
        return Box.Around((
            from i in Enumerable.Range(0, Steps + 1)
            from j in Enumerable.Range(0, Steps + 1)
            let at = ToJob((grid.Columns - 1.0) * i / Steps, (grid.Rows - 1.0) * j / Steps)
            where double.IsFinite(at.Length())
            select reach.Nearest(at)).Concat(survey.Places.Where(Covers)));
    }
}
