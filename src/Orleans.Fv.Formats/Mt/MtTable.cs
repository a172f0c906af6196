using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>Turns the rows of a magnetotelluric table into readings, and back.</summary>
internal static class MtTable
{
    public const string AzimuthColumn = "azimuth";

    /// <summary>What the column 'component' may hold.</summary>
    public static Dictionary<string, MtKind> Kinds { get; } = MtKind.All.ToDictionary(kind => kind.Name, StringComparer.OrdinalIgnoreCase);

    public static string[] PlaceColumns { get; } = ["latitude", "longitude"];

    /// <summary>The columns that a reading has properties for.</summary>
    public static string[] OwnColumns { get; } =
        ["station", "east", "north", "elevation", "frequency", "component", "real", "imag", SurveyFormat.StdColumn, AzimuthColumn];

    /// <summary>The columns to carry through in <see cref="MtReading.Extra"/>.</summary>
    public static string[] ExtraColumns(Table table) =>
        [.. table.Columns.Except([.. OwnColumns, .. new MtFormat().DerivedColumns], StringComparer.OrdinalIgnoreCase)];

    public static double Optional(TableRow row, string column, double otherwise = double.NaN) =>
        row[column].Length > 0 ? row.Number(column) : otherwise;

    public static MtKind KindOf(TableRow row) => row.Choice("component", Kinds);

    /// <summary>Tells a reading from the others of its file.</summary>
    public static string Named(MtReading reading) =>
        $"{reading.Station} {reading.Kind.Name}".Trim() +
        (reading.Frequency > 0 && double.IsFinite(reading.Frequency) ? $" at {Numbers.Format(reading.Frequency, 6)} Hz" : "");

    /// <summary>A table that is not on the map yet gives 0 for east and north.</summary>
    public static IEnumerable<MtReading> Readings(Table table, string[] extraColumns) => table.Rows.Select(row => new MtReading(
        row["station"],
        table.Has("east") ? row.Point("east", "north", "elevation") : new(0, 0, row.Number("elevation")),
        row.Positive("frequency"),
        KindOf(row).Component,
        new(Optional(row, "real"), Optional(row, "imag")),
        Optional(row, SurveyFormat.StdColumn))
    {
        Azimuth = Optional(row, AzimuthColumn, 0),
        Quantity = KindOf(row).Quantity,
        Line = row.Line,
        Extra = Array.ConvertAll(extraColumns, column => row[column]),
    });

    /// <param name="source">The table whose file, projection and dropped data the new one takes over.</param>
    /// <param name="readings">Those with skew sensors cannot be modelled, and are dropped.</param>
    /// <param name="extraColumns">The names of each reading's extra values.</param>
    /// <param name="isOnMap">Whether the readings have east and north.</param>
    public static Table Of(Table source, List<MtReading> readings, string[] extraColumns, bool isOnMap = true)
    {
        var isTurned = readings.Exists(reading => reading.Azimuth != 0);
        int[] used = [.. Enumerable.Range(0, OwnColumns.Length).Where(column =>
            OwnColumns[column] switch { "east" or "north" => isOnMap, AzimuthColumn => isTurned, _ => true })];
        var table = source.Emptied([.. used.Select(column => OwnColumns[column]), .. extraColumns]);
        foreach (var reading in readings)
        {
            if (reading.Skew != default)
            {
                table.Drop(
                    table.Header with { Line = reading.Line },
                    "their sensors are not at right angles, and are parallel or give only a part of the tensor",
                    Named(reading));
                continue;
            }

            string[] own =
            [
                reading.Station, Numbers.Format(reading.At.X), Numbers.Format(reading.At.Y), Numbers.Format(reading.At.Z),
                Numbers.Format(reading.Frequency), reading.Kind.Name, Numbers.Format(reading.Value.Real),
                Numbers.Format(reading.Value.Imaginary), Numbers.Format(reading.Std), Numbers.Format(reading.Azimuth),
            ];
            table.Add(reading.Line, [.. used.Select(column => own[column]), .. reading.Extra]);
        }

        return NotEmpty(table);
    }

    public static Table NotEmpty(Table table) => table.Rows.Count > 0 ? table
        : table.Dropped is [.., var last]
            ? throw last.Place.Error($"no data are left, because {last.Reason}: {last.What}. Correct the file.")
        : throw (table.Header with { Line = 0 }).Error("it holds no data. Check that it is complete.");
}
