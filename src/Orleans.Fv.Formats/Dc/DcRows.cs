using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>What the readers and writers of DC formats share: the rows of their common table.</summary>
internal static class DcRows
{
    public static readonly string[] KeyColumns = ["ax", "ay", "az", "bx", "by", "bz", "mx", "my", "mz", "nx", "ny", "nz"];
    public static readonly string[] Columns = [.. KeyColumns, "value", SurveyFormat.StdColumn];

    public static DcDatum Datum(this TableRow row)
    {
        Vector3D? Optional(string x, string y, string z) => row[x].Length + row[y].Length + row[z].Length == 0 ? null : row.Point(x, y, z);
        return new(row.Point("ax", "ay", "az"), Optional("bx", "by", "bz"), row.Point("mx", "my", "mz"), Optional("nx", "ny", "nz"));
    }

    public static Vector3D?[] Poles(this DcDatum datum) => [datum.A, datum.B, datum.M, datum.N];

    /// <summary>A column's number in each row, or null unless every row has one.</summary>
    public static double[]? Whole(this Table table, string column) => table.Rows.TrueForAll(row => Numbers.TryParse(row[column], out _))
        ? [.. table.Rows.Select(row => row.Number(column))]
        : null;

    /// <summary>Adds a row whose value is a resistance.</summary>
    public static void Add(
        this Table table, Place place, Vector3D?[] poles, double? value, double? deviation, params IEnumerable<string> more)
    {
        string Text(double? number) => number is not { } known ? "" : double.IsFinite(known) ? Numbers.Format(known) : throw place.Error(
            "the row gives no finite resistance. Check its current and its electrodes.");
        table.Add(
            place.Line,
            [.. poles.SelectMany(pole => new[] { Text(pole?.X), Text(pole?.Y), Text(pole?.Z) }), Text(value),
                Text(deviation is { } error ? Math.Abs(error) : null), .. more]);
    }

    /// <summary>The resistance over a half-space of 1 Ωm, with all electrodes on its surface.</summary>
    public static double OfUnitGround(Vector3D?[] poles)
    {
        double Between(int one, int other) => 1 / (2 * Math.PI * (poles[one] - poles[other])?.Length()) ?? 0;
        return Between(0, 2) - Between(0, 3) - Between(1, 2) + Between(1, 3);
    }
}
