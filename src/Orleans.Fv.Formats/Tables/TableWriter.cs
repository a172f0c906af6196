namespace Orleans.Fv.Formats;

/// <summary>Writes plain CSV: commas, line feeds, and quotes only where a field needs them.</summary>
internal static class TableWriter
{
    public static void WriteRow(this TextWriter writer, IEnumerable<string> fields) =>
        writer.WriteLine(string.Join(',', fields.Select(Escaped)));

    private static string Escaped(string field) =>
        field.AsSpan().ContainsAny(",\"\n") || field.StartsWith('#') ? $"\"{field.Replace("\"", "\"\"")}\"" : field;
}
