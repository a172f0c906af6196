namespace Orleans.Fv.Formats;

/// <summary>A row of units under a table's header.</summary>
/// <param name="Place">Where it stands.</param>
/// <param name="Units">One for each column; empty where it gives none.</param>
internal sealed record UnitRow(Place Place, string[] Units)
{
    /// <summary>The digits of a converted number, which leave out the round-off of the conversion.</summary>
    public const int Digits = 15;

    /// <summary>The next line after the header if it holds units, also as a comment.</summary>
    /// <param name="file">The file.</param>
    /// <param name="header">The header's line.</param>
    /// <param name="separator">Its separator.</param>
    /// <param name="count">Its number of columns.</param>
    /// <param name="numeric">The positions of the columns that hold numbers.</param>
    public static UnitRow? Under(TextFile file, int header, char separator, int count, int[] numeric)
    {
        var (line, fields) = file.Lines().Skip(header).Select(line => (line, Fields: TableReader.Names(line, separator)))
            .FirstOrDefault(next => next.line.Text.Contains('"') || Array.Exists(next.Fields, field => field.Length > 0));
        return fields is null ? null : Of(line.Place, fields, count, numeric, TableReader.IsComment(line.Text), separator);
    }

    /// <summary>Null if the fields are no units. A comment must be nothing but units to count.</summary>
    public static UnitRow? Of(Place place, string[] fields, int count, int[] numeric, bool isComment, char separator)
    {
        var isAligned = fields.Length == count || (separator != FieldSplitter.Blanks && !isComment);
        string[] units = [.. Enumerable.Range(0, count).Select(column => Bare(fields.ElementAtOrDefault(column) ?? ""))];
        string[] telling = [.. (isAligned ? numeric.Select(column => units[column]) : fields).Where(unit => unit is not ("" or "1"))];
        if (telling.Length == 0 || Array.Exists(telling, unit => Numbers.TryParse(unit.Replace(',', '.'), out _)))
        {
            return null;
        }

        var known = telling.Count(unit => Unit.Parse(unit) is not null);
        return known == 0 || (isComment && (known < telling.Length || !isAligned)) ? null
            : isAligned ? new(place, units)
            : throw place.Error(
                $"the row of units has {fields.Length} fields, but the header has {count}. Write - for a column without a unit, " +
                "and quote a unit that holds a space.");
    }

    /// <summary>Brings a table with our own header into our own units.</summary>
    /// <param name="table">The table, with decimal points.</param>
    /// <param name="numeric">The columns that are read as numbers. The unit of any other need not be understood.</param>
    /// <param name="unconverted">The columns whose unit is only noted in the table.</param>
    /// <param name="file">Takes the warnings.</param>
    public void Apply(Table table, string[] numeric, string[] unconverted, TextFile file)
    {
        // A std in per cent needs the converted values.
        foreach (var (position, column) in table.Columns.Index().Where(one => Units[one.Index].Length > 0).OrderBy(one => IsStd(one.Item)))
        {
            var isRead = numeric.Contains(column, StringComparer.OrdinalIgnoreCase);
            if (unconverted.Contains(column, StringComparer.OrdinalIgnoreCase) && !IsRelative(table, position))
            {
                table.StatedUnits[column] = Units[position];
            }
            else if (ColumnUnits.HasUnit(column))
            {
                Convert(table, position, isRead, file);
            }
            else if (isRead && Unit.Parse(Units[position]) is { Size: not 1 })
            {
                throw Place.Error($"{column} is in {Spelling.Quoted(Units[position])}. Give it in SI units, without a prefix.");
            }
        }
    }

    private static bool IsStd(string column) => column.Equals(SurveyFormat.StdColumn, StringComparison.OrdinalIgnoreCase);

    private static string Bare(string field) =>
        (field is ['(', .., ')'] or ['[', .., ']'] ? field[1..^1].Trim() : field) is var unit
        && unit.ToLowerInvariant() is not ("-" or "--" or "none" or "n/a" or "na" or "nan" or "*") ? unit : "";

    private bool IsRelative(Table table, int position) => IsStd(table.Columns[position]) && Units[position] == "%" &&
        Units.ElementAtOrDefault(Math.Max(table.Position("real"), table.Position("value"))) != "%";

    private void Convert(Table table, int position, bool isRead, TextFile file)
    {
        var (column, name) = (table.Columns[position], Units[position]);
        var isRelative = IsRelative(table, position);
        var changes = table.Rows.Select(row => row["component"]).Distinct().ToDictionary(
            component => component, component => Unit.Parse(name) is { } unit ? ColumnUnits.From(unit, column, component) : null);
        foreach (var row in table.Rows)
        {
            if (!Numbers.TryParse(row.Fields[position].Replace(',', '.'), out var number))
            {
                continue;
            }

            var factor = isRelative ? MeasuredValue.Size(row) / 100
                : changes[row["component"]]?.Factor ?? (isRead ? throw ColumnUnits.Misfit(Place, name, column, row["component"]) : 1);
            row.Fields[position] = factor == 1 ? row.Fields[position] : Numbers.Format(factor * number, Digits);
        }

        if (!IsStd(column) && changes.Values.Any(change => change is { Per: not Normalisation.None }))
        {
            file.Warn($"{column} in {name} is divided by its source's strength. Give every source a current or a moment of 1 to match.");
        }
    }
}

/// <summary>A row's measured value, whichever method it is of.</summary>
internal static class MeasuredValue
{
    /// <summary>Its magnitude; NaN if the row has none.</summary>
    public static double Size(TableRow row)
    {
        double Part(string column) => Numbers.TryParse(row[column], out var value) ? value : double.NaN;
        return row.Table.Has("real") ? double.Hypot(Part("real"), Part("imag")) : Math.Abs(Part("value"));
    }
}
