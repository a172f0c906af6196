namespace Orleans.Fv.Formats;

/// <summary>Reads a table with any header, or with none, for a mapping.</summary>
internal static class ForeignTableReader
{
    /// <param name="file">The file, as text.</param>
    /// <param name="wanted">What the mapping takes from it.</param>
    /// <param name="skipped">The lines at its top that are no part of the table.</param>
    public static ForeignTable Read(TextFile file, WantedColumns wanted, int skipped)
    {
        TextLine[] top = [.. file.Lines().Skip(skipped).Where(line => line.Text.Trim().Length > 0).Take(TableReader.MostTitleLines)];
        var (header, separator, names) = ByNames(top, wanted) ?? ByNumbers(file, top, wanted);
        var units = UnitRow.Under(file, header, separator, names.Length, wanted.Numeric(names));
        var table = new ForeignTable(new(file.Name, Math.Max(1, header)), names)
        {
            Units = units,
            LikelyDecimalMark = separator == ';' ? ',' : '.',
        };
        foreach (var (line, fields) in TableReader.Records(file, units?.Place.Line ?? header, separator))
        {
            table.Add(new(file.Name, line), fields);
        }

        TableReader.WarnOfRowsInComments(file, units?.Place.Line ?? header, separator, names.Length);
        return table;
    }

    public static InputException NoSuchColumn(JobNode name, string file, string[] header) => name.Error(
        $"names the column {Spelling.Quoted(name.Text)}, which {file} does not have. " +
        (header.Length > 1 ? Spelling.Suggest(name.Text, header) : "If it has no header, give columns by number, such as '{column: 3}'."));

    /// <summary>Where blanks separate, a unit in brackets belongs to the name before it.</summary>
    public static string[] Joined(string[] names) => names.Length > 2 * Limits.TableColumns ? names : [.. names.Index()
        .Where(one => one.Index == 0 || !IsBracketed(one.Item))
        .Select(one => one.Index + 1 < names.Length && IsBracketed(names[one.Index + 1])
            ? $"{one.Item} {names[one.Index + 1]}"
            : one.Item)];

    private static bool IsBracketed(string name) => name is ['(', .., ')'] or ['[', .., ']'];

    private static bool IsNumber(string field) => Numbers.TryParse(field.Replace(',', '.'), out _);

    private static string[] Names(TextLine line, char separator)
    {
        var names = TableReader.Names(line, separator);
        return separator == FieldSplitter.Blanks ? Joined(names) : names[..(Array.FindLastIndex(names, name => name.Length > 0) + 1)];
    }

    /// <summary>The header is the first line with the wanted names. One in a comment counts only where there is no other.</summary>
    private static (int Line, char Separator, string[] Names)? ByNames(TextLine[] top, WantedColumns wanted)
    {
        var candidates = (
            from line in top
            orderby TableReader.IsComment(line.Text)
            from separator in TableReader.Separators
            let names = Names(line, separator)
            where names.Length > 1
            select (line.Place, separator, names)).ToArray();
        int Found(string[] header, IEnumerable<string> names) => names.Count(name => ForeignTable.Matches(header, name).Length > 0);
        foreach (var (place, separator, names) in candidates)
        {
            if (wanted.Names.Length > 0 ? wanted.AreIn(names) : Found(names, wanted.Known) > 1)
            {
                return (place.Line, separator, names);
            }
        }

        if (wanted.Names.Length == 0)
        {
            return null;
        }

        var nearest = candidates.Select(one => one.names).Where(names => !Array.Exists(names, IsNumber)).DefaultIfEmpty([])
            .MaxBy(names => (Found(names, wanted.Names.Select(name => name.Text)), names.Length))!;
        throw NoSuchColumn(wanted.Names.First(name => ForeignTable.Matches(nearest, name.Text).Length == 0), "the file", nearest);
    }

    /// <summary>The rows start at the first line with numbers in the wanted columns. The line above may be a header.</summary>
    private static (int Line, char Separator, string[] Names) ByNumbers(TextFile file, TextLine[] top, WantedColumns wanted)
    {
        var numeric = wanted.Numeric([]);
        foreach (var (index, line) in top.Index().Where(one => numeric.Length > 0 && !TableReader.IsComment(one.Item.Text)))
        {
            var (separator, fields) = TableReader.Separators.Select(separator => (separator, Fields: TableReader.Names(line, separator)))
                .MaxBy(split => (split.Fields.Count(IsNumber), split.separator != ','));
            if (numeric.Max() >= fields.Length || 2 * numeric.Count(position => IsNumber(fields[position])) < numeric.Length)
            {
                continue;
            }

            var above = top[..index].TakeLast(2).Select(one => (one.Place.Line, Names: Names(one, separator)))
                .Where(one => one.Names.Length == fields.Length).ToArray();
            bool HoldsUnits(string[] names) => UnitRow.Of(line.Place, names, fields.Length, numeric, true, separator) is not null;
            var (header, names) = above switch
            {
                [var first, var second] when HoldsUnits(second.Names) => first,
                [.., var last] when last.Line == top[index - 1].Place.Line => last,
                _ => (line.Place.Line - 1, Array.ConvertAll(fields, _ => "")),
            };
            if (top[..index].Count(one => one.Place.Line <= header && Array.Exists(TableReader.Names(one, separator), IsNumber)
                && !TableReader.IsComment(one.Text)) is > 0 and var passed)
            {
                file.Warn(
                    $"its rows were taken to start on line {line.Place.Line}, after {passed} with numbers. Say so with 'skip-lines'.");
            }

            return (header, separator, names);
        }

        throw file.Error(numeric.Length > 0
            ? $"no line near its top has numbers in the columns {string.Join(", ", numeric.Order().Select(position => position + 1))}. " +
                "Check the numbers in 'columns', which count from 1."
            : "the survey takes no column from it. Name them in 'columns', such as 'value: Rho' or 'value: {column: 3}'.");
    }
}
