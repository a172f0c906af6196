using System.Buffers;

namespace Orleans.Fv.Formats;

/// <summary>
/// Writes plain CSV: commas, line feeds, and quotes only where a field needs them. Text that a spreadsheet would take for a formula
/// gets an apostrophe in front, which the reader removes.
/// </summary>
internal static class TableWriter
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static void WriteRow(this TextWriter writer, IEnumerable<string> fields) =>
        writer.WriteLine(string.Join(',', fields.Select(Escaped)));

    public static string Unguarded(string field) => field is ['\'', ..] && IsFormula(field) ? field[1..] : field;

    private static bool IsFormula(string field) =>
        field.AsSpan().TrimStart('\'').TrimStart() is ['=' or '+' or '-' or '@', ..] && !Numbers.TryParse(field, out _);

    /// <summary>Semicolons and tabs are quoted too, since a spreadsheet may split there and find a formula behind one.</summary>
    private static string Escaped(string field)
    {
        field = IsFormula(field) ? "'" + field : field;
        return field.AsSpan().ContainsAny(NeedQuotes) || field.StartsWith('#') ? $"\"{field.Replace("\"", "\"\"")}\"" : field;
    }
}
