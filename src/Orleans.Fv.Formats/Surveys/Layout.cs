using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>A sensor's position, and the line of the job file that gave it.</summary>
internal readonly record struct Station(int Line, Vector3D At);

/// <summary>The short spellings of a survey without a table: points, lines and grids of sensors, and logarithmic ranges.</summary>
internal static class Layout
{
    /// <summary>The lines of a list. Each row of a grid is one, and single points together make the last.</summary>
    public static List<Station[]> Lines(JobNode list) =>
        Lines(list, list.SomeItems() is [{ IsList: false, IsMap: false }, ..] ? [list] : list.Items());

    /// <summary>The same of some items of the list.</summary>
    public static List<Station[]> Lines(JobNode list, JobNode[] items)
    {
        var lines = new List<Station[]>();
        var total = 0.0;
        foreach (var item in items.Where(item => item.IsMap))
        {
            var (key, shape) = item.WithKeys("line", "grid").Either("line", "grid");
            shape.WithKeys("from", "to", "count");
            var (from, to) = (shape.Required("from", "[0, 0, 0]").Point(), shape.Required("to", "[90, 0, 0]").Point());
            var (along, across) = key == "line" ? (Count(shape.Required("count", "10")), 1) : GridCounts(shape, from, to);
            CheckSize(list, total += (double)along * across);
            for (var row = 0; row < across; row++)
            {
                var y = Between(from.Y, to.Y, row, across);
                var (start, end) = key == "line" ? (from, to) : (new(from.X, y, from.Z), new(to.X, y, to.Z));
                lines.Add([.. Enumerable.Range(0, along).Select(i => new Station(item.Place.Line, Between(start, end, i, along)))]);
            }
        }

        lines.Add([.. items.Where(item => !item.IsMap).Select(item => new Station(item.Place.Line, item.Point()))]);
        return lines;
    }

    /// <summary>A list of values, or a range of positive ones with equal ratios.</summary>
    /// <param name="values">The list or the range.</param>
    /// <param name="readItem">Reads an item of a list, if it need not be positive.</param>
    public static double[] Logarithmic(JobNode values, Func<JobNode, double>? readItem = null)
    {
        if (!values.IsMap)
        {
            return [.. values.SomeItems().Select(readItem ?? (item => item.Positive()))];
        }

        values.WithKeys("from", "to", "count");
        var (from, to, count) =
            (values.Required("from", "1").Positive(), values.Required("to", "1000").Positive(), Count(values.Required("count", "4")));
        return [.. Enumerable.Range(0, count).Select(i => Rounded(from * Math.Pow(to / from, i / (count - 1.0))))];
    }

    public static void CheckSize(JobNode node, double rows)
    {
        if (rows > Limits.GeneratedRows)
        {
            throw node.Error($"expands to {Numbers.Format(rows)} rows, and the limit is {Limits.GeneratedRows}. Lower the counts.");
        }
    }

    private static int Count(JobNode count) => count.Count(2, Limits.GeneratedRows);

    private static (int, int) GridCounts(JobNode grid, Vector3D from, Vector3D to)
    {
        var counts = grid.Required("count", "[10, 5]").Items(2, "two counts: [along x, along y]");
        return from.Z == to.Z ? (Count(counts[0]), Count(counts[1])) : throw grid.Error("is not level. Give 'from' and 'to' the same z.");
    }

    private static Vector3D Between(Vector3D start, Vector3D end, int index, int count) =>
        new(Between(start.X, end.X, index, count), Between(start.Y, end.Y, index, count), Between(start.Z, end.Z, index, count));

    /// <summary>Equal ends give exactly that value, so a sensor on an interface stays on it.</summary>
    private static double Between(double from, double to, int index, int count) =>
        index == 0 || from == to ? from : index == count - 1 ? to : Rounded(from + ((to - from) * index / (count - 1)));

    /// <summary>Drops the last digits, which would show 0.3 as 0.30000000000000004 in the results.</summary>
    private static double Rounded(double value) => Numbers.TryParse(Numbers.Format(value, 14), out var rounded) ? rounded : value;
}
