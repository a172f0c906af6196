using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>What the readers and writers of DC formats share: the rows of their common table.</summary>
internal static class DcRows
{
    public const string Ip = "ip", IpUnit = "ip_unit", IpStd = "ip_std", IpObserved = "ip_observed";

    public static readonly string[] KeyColumns = ["ax", "ay", "az", "bx", "by", "bz", "mx", "my", "mz", "nx", "ny", "nz"];
    public static readonly string[] Columns = [.. KeyColumns, "value", SurveyFormat.StdColumn];

    /// <summary>The columns that name electrodes by their numbers.</summary>
    public static readonly string[] NumberColumns = ["a", "b", "m", "n"];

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

    /// <summary>Not a number where the text is none, which costs the datum and not the file.</summary>
    public static double Measured(string text) => Numbers.TryParse(text, out var value) ? value : double.NaN;

    /// <summary>Adds a row whose value is a resistance, or drops it if it is no measurement. Any of its poles may be remote.</summary>
    public static void Add(
        this Table table, Place place, Vector3D?[] poles, double? value, double? deviation, params IEnumerable<string> more)
    {
        Vector3D[] present = [.. poles.OfType<Vector3D>()];
        var flaw = (poles[0] ?? poles[1]) is null || (poles[2] ?? poles[3]) is null ? "both electrodes of a pair are remote"
            : !present.All(at => double.IsFinite(at.X + at.Y + at.Z)) ? "an electrode's position is not a number"
            : present.Distinct().Count() < present.Length ? "two of the four electrodes are at the same place"
            : !double.IsFinite(value ?? 0) ? "the reading gives no finite resistance"
            : null;
        if (flaw is not null)
        {
            table.Drop(place, flaw);
            return;
        }

        // Only B and N may be remote in a table, and exchanging a pair changes the sign.
        var sign = (poles[0] is null) == (poles[2] is null) ? 1 : -1;
        Vector3D?[] Pair(int first) => poles[first] is null ? [poles[first + 1], null] : poles[first..(first + 2)];
        static string Text(double? number) => Numbers.Format(number ?? double.NaN);
        table.Add(
            place.Line,
            [
                .. Pair(0).Concat(Pair(2)).SelectMany(pole => new[] { Text(pole?.X), Text(pole?.Y), Text(pole?.Z) }),
                Text(sign * value), Text(Math.Abs(deviation ?? double.NaN)), .. more,
            ]);
    }

    /// <summary>The numbers of A, B, M and N in the order that <see cref="Add"/> gives their places. A remote one is empty.</summary>
    public static string[] Paired(IEnumerable<string> numbers, Vector3D?[] poles) =>
    [
        .. numbers.Zip(poles, (number, pole) => pole is null ? "" : number).Chunk(2)
            .SelectMany(pair => pair[0].Length > 0 ? pair : [pair[1], ""]),
    ];

    /// <summary>The table, unless all of its file's data were dropped.</summary>
    public static Table WithSomeRow(this Table table) => table switch
    {
        { Rows: [], Dropped: [var first, ..] } => throw first.Place.Error(
            $"no datum is left, and this first one was left out because {first.Reason}. Check the file's columns and its electrodes."),
        { Rows: [] } => throw table.Header.Error("no datum follows. Add at least one."),
        _ => table,
    };

    /// <summary>The resistance over a half-space of 1 Ωm, with all electrodes on its surface.</summary>
    public static double OfUnitGround(Vector3D?[] poles) => OfUnitGround(poles, at => at.Z);

    /// <summary>The same where the ground, which mirrors a buried electrode, has some elevation above each.</summary>
    public static double OfUnitGround(Vector3D?[] poles, Func<Vector3D, double> groundAbove)
    {
        double Between(int one, int other)
        {
            if (poles[one] is not { } source || poles[other] is not { } receiver)
            {
                return 0;
            }

            var distance = (source - receiver).Length();
            var depths = (groundAbove(source) - source.Z) * (groundAbove(receiver) - receiver.Z);
            return ((1 / distance) + (depths == 0 ? 1 / distance : 1 / Math.Sqrt((distance * distance) + (4 * depths)))) / (4 * Math.PI);
        }

        return Between(0, 2) - Between(0, 3) - Between(1, 2) + Between(1, 3);
    }

    /// <summary>Of the logarithm of the values against that of uniform ground; not a number if the data cannot show one.</summary>
    public static double SlopeAgainstGeometry(Table table)
    {
        // The spread of the geometric factors, in decades, that shows a trend.
        const double LeastSpread = 0.3;
        const int FewestRows = 10;
        (double X, double Y)[] points = [.. table.Rows
            .Select(row => (X: Math.Log10(Math.Abs(OfUnitGround(row.Datum().Poles()))),
                Y: Math.Log10(Math.Abs(Measured(row["value"])))))
            .Where(point => point.X > -12 && double.IsFinite(point.X + point.Y))];
        if (points.Length < FewestRows)
        {
            return double.NaN;
        }

        var mean = points.Average(point => point.X);
        var variance = points.Average(point => (point.X - mean) * (point.X - mean));
        return variance > LeastSpread * LeastSpread ? points.Average(point => (point.X - mean) * point.Y) / variance : double.NaN;
    }
}
