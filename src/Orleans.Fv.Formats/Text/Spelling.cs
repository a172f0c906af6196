using System.Text.Json;

namespace Orleans.Fv.Formats;

/// <summary>Names as files spell them, and as messages quote them.</summary>
internal static class Spelling
{
    private const int LongestQuote = 60;

    /// <summary>A member's name in a file: HzPpm is hz-ppm.</summary>
    public static string Of<T>(T value) where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static Dictionary<string, T> Members<T>() where T : struct, Enum =>
        Enum.GetValues<T>().ToDictionary(Of, StringComparer.OrdinalIgnoreCase);

    public static string Quoted(string text) =>
        text.Length == 0 ? "empty" : $"'{Shortened(text).ReplaceLineEndings(" ")}'";

    /// <summary>With a blank for each character that XML cannot hold.</summary>
    public static string Printable(string text) =>
        string.Concat(text.EnumerateRunes()
            .Select(rune => System.Text.Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString()));

    /// <summary>The remedy for a name that is not among the known ones.</summary>
    public static string Suggest(string name, IEnumerable<string> known)
    {
        const int MostListed = 20;
        string[] names = [.. known];
        var typed = Shortened(name).ToLowerInvariant();
        var nearest = names.MinBy(other => EditDistance(typed, other.ToLowerInvariant()));
        var listed = string.Join(", ", names.Take(MostListed)) + (names.Length > MostListed ? " and more" : "");
        return names.Length == 1
            ? $"Use '{nearest}'."
            : $"Did you mean '{nearest}'? Known: {listed}.";
    }

    private static string Shortened(string text) => text.Length > LongestQuote ? text[..LongestQuote] + "..." : text;

    private static int EditDistance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (var letter in a)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                (diagonal, row[j]) = (row[j], Math.Min(diagonal + (letter == b[j - 1] ? 0 : 1), Math.Min(row[j], row[j - 1]) + 1));
            }
        }

        return row[^1];
    }
}
