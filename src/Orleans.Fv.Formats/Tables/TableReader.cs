namespace Orleans.Fv.Formats;

/// <summary>Reads a table as people and spreadsheets save one. The header is found by its names, and it shows the separator.</summary>
internal static class TableReader
{
    public const int MostTitleLines = 200;

    private const int MostLinesInARecord = 20;

    public static char[] Separators { get; } = [',', ';', '\t', '|', FieldSplitter.Blanks];

    /// <param name="file">The file.</param>
    /// <param name="required">The columns that it must have.</param>
    /// <param name="numeric">The columns that hold numbers, whose decimal commas become points.</param>
    /// <param name="otherFormats">What to add when the file has no such header.</param>
    public static Table Read(TextFile file, string[] required, string[] numeric, string otherFormats = "") =>
        Read(file, _ => required, _ => numeric, otherFormats);

    /// <summary>The same where the required columns depend on the header's names, and the numeric ones on the rows.</summary>
    public static Table Read(
        TextFile file, Func<string[], string[]> required, Func<Table, string[]> numeric, string otherFormats,
        Func<Table, string[]>? unconverted = null)
    {
        file = Workbook.Unpacked(file);
        CheckLength(file);
        var (header, separator, names) = FindHeader(file, required, otherFormats);
        var table = names.Length <= Limits.TableColumns
            ? new Table(header, names)
            : throw header.Error($"the header has {names.Length} columns, and the limit is {Limits.TableColumns}. Remove some.");
        var uses = names.Where(name => name.Length > 0).CountBy(name => name.ToLowerInvariant());
        if (uses.FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw header.Error($"the column '{twice}' is there twice. Remove or rename one.");
        }

        int[] measured = [.. Enumerable.Range(0, names.Length).Where(column => ColumnUnits.HasUnit(names[column]))];
        var units = UnitRow.Under(file, header.Line, separator, names.Length, measured);
        foreach (var (line, fields) in Records(file, (units?.Place ?? header).Line, separator))
        {
            if (fields.Length < names.Length || Array.FindLastIndex(fields, field => field.Length > 0) >= names.Length)
            {
                throw (header with { Line = line }).Error(
                    $"the row has {fields.Length} fields, but the header has {names.Length}. " +
                    "Give a field for each column, quote text that holds the separator, and start a remark with #.");
            }

            for (var column = 0; column < fields.Length; column++)
            {
                fields[column] = TableWriter.Unguarded(fields[column]);
            }

            table.Add(line, fields);
        }

        if (table.Rows.Count == 0)
        {
            throw header.Error("no row follows the header. Add at least one.");
        }

        WarnOfRowsInComments(file, (units?.Place ?? header).Line, separator, names.Length);
        DecimalMarks.Normalise(table, numeric(table), likelyMark: separator == ';' ? ',' : '.');
        units?.Apply(table, numeric(table), unconverted?.Invoke(table) ?? [], file);
        return table;
    }

    public static void CheckLength(TextFile file)
    {
        if (!Workbook.Recognises(file) && file.LineCount > Limits.TableLines)
        {
            throw file.Error($"it has {file.LineCount} lines, and a table's limit is {Limits.TableLines}. Split it into several surveys.");
        }
    }

    /// <summary>Whether some line near the top names all the columns that its names call for.</summary>
    public static bool HasHeader(TextFile file, Func<string[], IEnumerable<string>> required) =>
        Workbook.Unpacked(file).Lines().Take(MostTitleLines).SelectMany(line => Separators.Select(separator => Names(line, separator)))
            .Any(names => !required(names).Except(names, StringComparer.OrdinalIgnoreCase).Any());

    public static string[] Names(TextLine line, char separator) =>
        Array.ConvertAll(FieldSplitter.Split(line.Text.TrimStart('#', ' '), separator) ?? [], TableWriter.Unguarded);

    public static bool IsComment(string text) => text.AsSpan().TrimStart() is ['#', ..];

    /// <summary>Those below a line that hold anything and are no comments.</summary>
    public static IEnumerable<(int Line, string[] Fields)> Records(TextFile file, int headerLine, char separator)
    {
        using var lines = file.Lines().Skip(headerLine).GetEnumerator();
        while (lines.MoveNext())
        {
            var (place, record) = lines.Current;
            var fields = IsComment(record) ? [] : FieldSplitter.Split(record, separator);
            while (fields is null)
            {
                record += lines.MoveNext() && lines.Current.Place.Line - place.Line < MostLinesInARecord
                    ? "\n" + lines.Current.Text
                    : throw place.Error("a quote opens here and does not close. Close it, and double each quote inside a quoted field.");
                fields = FieldSplitter.Split(record, separator);
            }

            if (Array.Exists(fields, field => field.Length > 0))
            {
                yield return (place.Line, fields);
            }
        }
    }

    public static void WarnOfRowsInComments(TextFile file, int headerLine, char separator, int columnCount)
    {
        int[] skipped = [.. (file.Bytes.Contains((byte)'#') ? file.Lines() : []).Skip(headerLine)
            .Where(line => IsComment(line.Text) && line.Text.Count(separator) >= columnCount - 1).Select(line => line.Place.Line)];
        if (skipped.Length > 0)
        {
            file.Warn(
                $"lines that start with # were skipped, though {skipped.Length} of them look like rows; the first is line {skipped[0]}.");
        }
    }

    private static (Place Place, char Separator, string[] Names) FindHeader(
        TextFile file, Func<string[], string[]> requiredBy, string otherFormats)
    {
        var best = (Place: new Place(file.Name, 1), Required: requiredBy([]), Missing: requiredBy([]));
        (Place, char, string[])? commented = null;
        foreach (var line in file.Lines().Take(MostTitleLines))
        {
            foreach (var separator in Separators)
            {
                var names = Names(line, separator);
                var required = requiredBy(names);
                string[] missing = [.. required.Except(names, StringComparer.OrdinalIgnoreCase)];
                if (missing.Length == 0)
                {
                    var found = (line.Place, separator, names[..(Array.FindLastIndex(names, name => name.Length > 0) + 1)]);
                    if (!IsComment(line.Text))
                    {
                        return found;
                    }

                    // NumPy writes its header as a comment. It counts only where there is no other.
                    commented ??= found;
                }
                else if (required.Length - missing.Length > best.Required.Length - best.Missing.Length)
                {
                    best = (line.Place, required, missing);
                }
            }
        }

        var needed = string.Join(',', best.Required);
        var complaint = 2 * best.Missing.Length > best.Required.Length
            ? $"there is no header. A table needs the columns {needed}."
            : $"the header has no column '{string.Join("', '", best.Missing)}'. It needs {needed}, in any order.";
        return commented ?? throw best.Place.Error($"{complaint} {otherFormats.Trim()}".TrimEnd());
    }
}
