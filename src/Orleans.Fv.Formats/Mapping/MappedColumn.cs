namespace Orleans.Fv.Formats;

/// <summary>One of our columns for one channel: a column of the file or a constant, with the unit that it is in.</summary>
internal sealed class MappedColumn
{
    /// <summary>The word for an electrode that is far away.</summary>
    public const string Remote = "remote";

    // A dummy that went through single precision keeps seven digits.
    private const double SameDummy = 2e-7;

    private readonly ForeignTable file;

    public MappedColumn(ColumnRule rule, ForeignTable file, int? position)
    {
        (Rule, this.file, Position) = (rule, file, position);
        Unit = rule.Unit is { } given ? (given.Text, given.Place) : UnitInFile();
    }

    public ColumnRule Rule { get; }

    public string Target => Rule.Target;

    /// <summary>Null for a constant.</summary>
    public int? Position { get; }

    /// <summary>From the job, a row of units or the column's name, in that order.</summary>
    public (string Name, Place Place)? Unit { get; }

    /// <summary>The file's name for it.</summary>
    public string Name => Position is { } position ? file.Table.Columns[position] : Target;

    public static MappedColumn Constant(string target, string text, JobNode node, ForeignTable file) =>
        new(new(target, node) { Constant = node with { Value = new(node.Place, text) } }, file, position: null);

    public string Text(TableRow row) => Position is { } position ? row.Fields[position]
        : Rule.Constant!.Value.Text is "" or Remote ? ""
        : Rule.Constant.Text;

    /// <summary>The number as the file has it. Null for a dummy, an empty field or other text.</summary>
    public double? Number(TableRow row, double[] dummies)
    {
        if (Position is null)
        {
            return Text(row).Length > 0 ? Rule.Constant!.Number() : null;
        }

        if (!Numbers.TryParse(Text(row), out var number))
        {
            return Target is "latitude" or "longitude" ? Projection.ParseAngle(Text(row)) : null;
        }

        return IsAmong(dummies, number) || IsAmong(Rule.Dummies, number) ? null : number;
    }

    /// <summary>Tells of whatever may have been meant otherwise.</summary>
    public void Review(double[] dummies, ICollection<string> warnings)
    {
        var (header, rows) = (file.Table.Header, file.Table.Rows);
        if (Target == ColumnUnits.RelativeError && Unit is null
            && 2 * rows.Count(row => Number(row, dummies) * (Rule.Scale ?? 1) >= 0.5) > rows.Count)
        {
            warnings.Add($"{header}: most relative errors are 50 % or more. If they are in per cent, give them 'unit: \"%\"'.");
        }

        if (Position is null)
        {
            return;
        }

        if (Rule is { Unit: null, Scale: { } scale } && Math.Abs(scale) != 1
            && Unit is var (unit, _) && Formats.Unit.Parse(unit)?.Size != 1)
        {
            warnings.Add(
                $"{header}: {Name} is converted from {unit}, and multiplied by its 'scale' as well. If that is meant, give 'unit' too.");
        }

        if (Unit is null && ColumnUnits.HasUnit(Target)
            && ForeignTable.Split(Name).Suffix is [_, ..] suffix && !ForeignTable.IsArrayItem(Name))
        {
            warnings.Add($"{header}: '{suffix}' in the name {Spelling.Quoted(Name)} is no unit that fv knows. Give {Target} a 'unit'.");
        }

        var suspect = rows.Find(row => Number(row, dummies) is { } number && LooksLikeDummy(number));
        if (suspect.Table is not null)
        {
            warnings.Add(
                $"{suspect.Place}: {Text(suspect)} looks like a dummy, but was read as a number. If so, add 'dummy: {Text(suspect)}'.");
        }
    }

    private static bool IsAmong(double[] dummies, double number)
    {
        foreach (var dummy in dummies)
        {
            if (number == dummy || (Math.Abs(dummy) > 1e9 && Math.Abs(number - dummy) <= SameDummy * Math.Abs(dummy)))
            {
                return true;
            }
        }

        return false;
    }

    private static bool LooksLikeDummy(double number) =>
        Math.Abs(number) >= 1e30 || (number <= -999 && Numbers.Format(number).AsSpan(1).IndexOfAnyExcept('9', '.') < 0);

    private (string, Place)? UnitInFile()
    {
        if (Position is not { } position)
        {
            return null;
        }

        if (file.Units?.Units.ElementAtOrDefault(position) is [_, ..] below)
        {
            return (below, file.Units.Place);
        }

        var (name, header) = (file.Names[position], file.Table.Header);
        if (ForeignTable.Split(name).Suffix is [_, ..] suffix)
        {
            return !ForeignTable.IsArrayItem(name) && (Formats.Unit.Parse(suffix) is not null || Target == "ip") ? (suffix, header) : null;
        }

        // An ending as in time_ms or U/mV may be anything, so it counts only as a multiple of the column's own unit.
        var ending = name[(name.LastIndexOfAny(['_', '/', ' ']) + 1)..];
        return ending != name && ColumnUnits.HasUnit(Target) && Formats.Unit.Parse(ending) is { Size: not 1 } unit
            && !ending.Any(char.IsAsciiDigit)
            && (ColumnUnits.IsDatum(Target) || ColumnUnits.From(unit, Target, "") is not null)
            ? (ending, header)
            : null;
    }
}
