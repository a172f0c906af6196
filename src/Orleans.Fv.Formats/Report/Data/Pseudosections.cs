using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>Data of resistivity or polarisation along each line of electrodes, with longer arrays drawn deeper.</summary>
internal static class Pseudosections
{
    /// <summary>The median depth of investigation of the usual arrays, as a part of their length.</summary>
    public const double DepthOfLength = 0.19;

    /// <summary>The rows of each straight line, those with the most first. A survey that has no such lines is taken as one.</summary>
    public static (string Name, int[] Rows, Vector3D Along)[] Lines(DcSurvey survey)
    {
        var extent = Box.Around(survey.Places).Diagonal;
        return StraightLines(survey) is [_, ..] lines ? [.. lines.OrderByDescending(line => line.Rows.Length)]
            : [("with all arrays seen from one side", [.. Enumerable.Range(0, survey.RowCount)], Direction(extent.X >= extent.Y ? 0 : 90))];
    }

    /// <summary>The same in the table's order, which numbers them; none unless they hold a fair part of the rows.</summary>
    public static (string Name, int[] Rows, Vector3D Along)[] StraightLines(DcSurvey survey)
    {
        var extent = Box.Around(survey.Places).Diagonal;
        var grain = Math.Max(1e-6, extent.Length() / 100);
        (int Angle, int Offset)? LineOf(DcDatum datum)
        {
            var (from, span) = Span(datum);
            var angle = ((int)Math.Round(double.RadiansToDegrees(Math.Atan2(span.Y, span.X)) / 2) + 180) % 90 * 2;
            var isStraight = datum.Poles().OfType<Vector3D>().All(at => Math.Abs((at - from).Cross(span).Z) <= 0.03 * span.Dot(span));
            return isStraight ? (angle, (int)Math.Round((from - survey.Data[0].A).Cross(Direction(angle)).Z / grain)) : null;
        }

        var lines = Enumerable.Range(0, survey.RowCount).GroupBy(row => LineOf(survey.Data[row]))
            .Where(line => line.Key is not null && line.Count() >= Math.Min(10, survey.RowCount)).ToArray();
        return lines.Sum(line => line.Count()) >= survey.RowCount / 3.0
            ? [.. lines.Select(line =>
            ($"on the line through {RowFacts.Name(survey.Data[line.First()].A)}", line.ToArray(), Direction(line.Key!.Value.Angle)))]
            : [];
    }

    /// <summary>Without the electrodes that stand for remote ones, which would stretch every figure.</summary>
    public static DcSurvey WithoutRemotes(DcSurvey survey)
    {
        var remotes = new RowPlaces(survey).Remotes;
        Vector3D? Near(Vector3D? at) => at is { } place && !remotes.Contains(place) ? place : null;
        return remotes is []
            ? survey
            : survey with { Data = [.. survey.Data.Select(one => one with { B = Near(one.B), N = Near(one.N) })] };
    }

    public static Plot Draw(DcSurvey survey, int[] rows, Vector3D along, double[] values, ColourScale colours)
    {
        var origin = along.X is 0 or 1 ? default : survey.Data[rows[0]].A;
        var across = along.X switch { 1 => "East (m)", 0 => "North (m)", _ => "Distance (m)" };
        var plot = new Plot(across, new("Pseudo-depth (m)") { IsReversed = true }) { Colours = colours };
        return plot.Patches(
            rows.Zip(values, (row, value) =>
            {
                var facts = survey.Describe(row);
                return (((0.5 * (facts.From + facts.At)) - origin).Dot(along), DepthOfLength * LengthOf(survey.Data[row]), value);
            }),
            Symbol.Square,
            Math.Clamp(150 / Math.Sqrt(rows.Length), 4, 18));
    }

    public static double LengthOf(DcDatum datum) => Span(datum).Span.Length();

    private static Vector3D Direction(int degrees) => new(double.CosPi(degrees / 180.0), double.SinPi(degrees / 180.0), 0);

    /// <summary>The two electrodes that are farthest apart.</summary>
    private static (Vector3D From, Vector3D Span) Span(DcDatum datum)
    {
        Vector3D[] poles = [.. datum.Poles().OfType<Vector3D>()];
        return poles.SelectMany(_ => poles, (one, other) => (From: one, Span: other - one)).MaxBy(pair => pair.Span.Dot(pair.Span));
    }
}
