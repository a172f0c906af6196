using System.IO.Enumeration;
using System.Numerics;

namespace Orleans.Fv.Formats;

/// <summary>The rows of a file as lines of soundings: which are taken, and which way the instrument was heading at each.</summary>
internal static class Track
{
    public const string LineColumn = "line", HeadingColumn = "heading";

    // A step this many times the line's usual one leads to another line, or over a gap.
    private const double Jump = 5;
    private const int MostNeighbours = 50;

    /// <summary>The lines that the survey takes, each with its rows in order. Without names, all rows are one line.</summary>
    public static TableRow[][] Lines(List<TableRow> rows, MappedColumn? names, JobNode? wanted)
    {
        var lines = rows.GroupBy(row => names?.Text(row) ?? "").ToArray();
        if (wanted is not null && names is null)
        {
            throw wanted.Error("needs the name of each row's line. Say under 'columns' which column is 'line'.");
        }

        var taken = wanted?.SomeItems().SelectMany(item => lines.Where(line => Fits(item.Text, line.Key)).ToArray() is [_, ..] found
            ? found
            : throw item.Error(
                $"names {Spelling.Quoted(item.Text)}, which the data do not have. " +
                Spelling.Suggest(item.Text, lines.Select(line => line.Key))));
        return [.. (taken is null ? lines : lines.Intersect(taken)).Select(line => line.ToArray())];
    }

    /// <summary>Degrees clockwise from north at each place of a line; null where it has no neighbour to tell by.</summary>
    /// <param name="places">East + i north, in the order of travel.</param>
    /// <param name="baseline">How far to look each way, so that rounded or noisy places do not turn the instrument.</param>
    public static Func<int, double?> Headings(Complex[] places, double baseline)
    {
        double[] steps = [.. places.Zip(places.Skip(1), (from, to) => (to - from).Magnitude).Where(step => step > 0).Order()];
        var longest = steps.Length > 0 ? Jump * steps[(steps.Length - 1) / 2] : 0;
        Complex Reach(int start, int way)
        {
            var at = start;
            while (at + way >= 0 && at + way < places.Length && Math.Abs(at - start) < MostNeighbours
                && (places[at] - places[start]).Magnitude <= baseline && (places[at + way] - places[at]).Magnitude <= longest)
            {
                at += way;
            }

            return places[at] - places[start];
        }

        return index =>
        {
            var way = Reach(index, 1) - Reach(index, -1);
            return way == 0 ? null : (double.RadiansToDegrees(Math.Atan2(way.Real, way.Imaginary)) + 360) % 360;
        };
    }

    private static bool Fits(string pattern, string name) =>
        FileSystemName.MatchesSimpleExpression(pattern, name) || FileSystemName.MatchesSimpleExpression(pattern, "L" + name);
}
