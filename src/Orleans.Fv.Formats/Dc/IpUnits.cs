namespace Orleans.Fv.Formats;

/// <summary>The units in which induced polarisation is recorded, as the column ip_unit spells them.</summary>
internal static class IpUnits
{
    public const string Key = "ip-unit";

    public const string MillivoltsPerVolt = "mV/V", VoltsPerVolt = "V/V", Percent = "%", Milliseconds = "ms", FrequencyEffect = "PFE";
    public const string Milliradians = "mrad", Radians = "rad", Degrees = "deg", SecondaryPotential = "V/A";

    public static readonly string[] All =
        [MillivoltsPerVolt, VoltsPerVolt, Percent, Milliseconds, FrequencyEffect, Milliradians, Radians, Degrees, SecondaryPotential];

    /// <summary>The columns that are read in any of these units, and converted once it is known which survey wants them.</summary>
    public static readonly string[] Columns = [DcRows.Ip, DcRows.IpStd, PhaseFormat.Phase, PhaseFormat.Std];

    /// <summary>Our spelling of a unit; empty for one that is not known.</summary>
    public static string Of(string text) => text.Trim().TrimEnd('.').ToLowerInvariant() switch
    {
        "msecs" => Milliseconds,
        "mrads" => Milliradians,
        "per cent" => Percent,
        var plain => Array.Find(All, unit => unit.Equals(plain, StringComparison.OrdinalIgnoreCase)) ??
            (Unit.Parse(plain) is { } parsed ? Array.Find(All, unit => Unit.Parse(unit) == parsed) : null) ?? "",
    };

    /// <summary>The same, but an unknown one is refused.</summary>
    public static string Known(string text, string what, Place place) => Of(text) is [_, ..] unit ? unit
        : throw place.Error($"{what} is in {Spelling.Quoted(text)}. Give it one of the units {string.Join(", ", All)}.");

    /// <summary>Null unless the unit is that of an angle.</summary>
    public static double? MilliradiansIn(string unit) =>
        unit switch { Milliradians => 1, Radians => 1e3, Degrees => 1e3 * Math.PI / 180, _ => null };

    /// <summary>
    /// The rows that have a value under a column, by its unit: the survey's, or else the file's. Empty where neither says.
    /// </summary>
    public static ILookup<string, TableRow> RowsByUnit(Table table, string column, JobNode survey, ICollection<string> warnings)
    {
        var asked = survey[Key] is { } key ? Known(key.Text, key.Path, key.Place) : null;
        string InFile(TableRow row) => row[$"{column}_unit"] is [_, ..] own ? own : table.StatedUnits.GetValueOrDefault(column, "");
        List<TableRow> rows = table.Rows.FindAll(row => row[column].Length > 0);
        if (asked is not null && rows.Select(InFile).FirstOrDefault(unit => unit.Length > 0 && Of(unit) != asked) is { } other)
        {
            warnings.Add($"{table.Header.File}: it gives its {column} in {other}, but the survey's '{Key}' says {asked}, which was taken.");
        }

        if (table.StatedUnits.GetValueOrDefault($"{column}_std") is { } ofErrors &&
            rows.Select(row => asked ?? Of(InFile(row))).Any(unit => unit != Of(ofErrors)))
        {
            throw table.Header.Error($"the errors of its {column} are in {ofErrors}, and the values are not. Give both the same unit.");
        }

        return rows.ToLookup(row => asked ?? (InFile(row) is [_, ..] unit ? Known(unit, column, row.Place) : ""));
    }
}
