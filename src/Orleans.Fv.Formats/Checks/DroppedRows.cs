using static System.FormattableString;

namespace Orleans.Fv.Formats;

/// <summary>Tells what was left out of a table: a count for each reason, and a list of every entry.</summary>
internal static class DroppedRows
{
    public const string FileName = "dropped.csv";

    private static readonly string[] Columns = ["survey", "file", "line", "reason", "what"];

    /// <exception cref="InputException">Nothing is left.</exception>
    public static void Tell(Table table, ICollection<string> warnings)
    {
        string[] counts = [.. table.Dropped.GroupBy(one => one.Reason).Select(same => Count([.. same]))];
        if (table.Rows.Count == 0 && counts.Length > 0)
        {
            throw (table.Header with { Line = 0 }).Error(
                $"no data are left. {string.Join(' ', counts)} Correct the file, or what the job drops from it.");
        }

        Array.ForEach(counts, warnings.Add);
    }

    /// <param name="writer">Receives the list.</param>
    /// <param name="tables">One for each survey.</param>
    public static void Write(TextWriter writer, IEnumerable<Table> tables)
    {
        writer.WriteRow(Columns);
        foreach (var (index, table) in tables.Index())
        {
            foreach (var (place, reason, what) in table.Dropped)
            {
                writer.WriteRow([$"{index + 1}", place.File, place.Line > 0 ? $"{place.Line}" : "", reason, what]);
            }
        }
    }

    /// <summary>Whether a file is such a list, and not one of the user's that has the same name.</summary>
    public static bool IsList(string path) => File.Exists(path) && File.ReadLines(path).FirstOrDefault() == string.Join(',', Columns);

    private static string Count(DroppedData[] same)
    {
        var (place, reason, what) = same[0];
        var first = place + (what.Length > 0 ? $" ({what})" : "");
        return same.Length == 1
            ? $"1 entry was left out because {reason}: {first}."
            : Invariant($"{same.Length} entries were left out because {reason}. The first is {first}.");
    }
}
