namespace Orleans.Fv.Cli;

internal static class TextTable
{
    /// <summary>Lines whose columns are aligned.</summary>
    public static string Format(string[] header, IEnumerable<string[]> rows)
    {
        string[][] all = [header, .. rows];
        int[] widths = [.. header.Select((_, column) => all.Max(row => row[column].Length))];
        return string.Join('\n', all.Select(row => string.Join("  ", row.Zip(widths, (text, width) => text.PadRight(width))).TrimEnd()));
    }
}
