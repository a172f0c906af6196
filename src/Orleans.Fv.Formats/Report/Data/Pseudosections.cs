using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>Data of resistivity or polarisation along each line of electrodes, with longer arrays drawn deeper.</summary>
internal static class Pseudosections
{
    private const int MostLines = 2, MostFrequencies = 3;

    // The median depth of investigation of the usual arrays, as a part of their length.
    private const double DepthOfLength = 0.19;

    public static void Write(HtmlPage page, Prediction prediction)
    {
        var survey = (DcSurvey)prediction.Survey;
        page.Paragraph($"{QuantityOf(survey).Name}, at the middle of each array and a fifth of its length down.");
        var lines = Lines(survey);
        foreach (var (name, rows, along) in lines.Take(MostLines))
        {
            var channels = rows.GroupBy(row => survey.Describe(row).Channel).OrderBy(same => same.Key).ToArray();
            foreach (var same in Thinned(channels, MostFrequencies))
            {
                Write(page, prediction, name + (same.Key is { } frequency ? $", at {Figure(frequency)} Hz" : ""), [.. same], along);
            }

            if (channels.Length > MostFrequencies)
            {
                page.Paragraph($"These are {MostFrequencies} of {channels.Length} frequencies; data.csv has them all.");
            }
        }

        if (lines.Length > MostLines)
        {
            page.Paragraph($"These are the {MostLines} of {lines.Length} lines with the most data; data.csv has them all.");
        }
    }

    /// <summary>The rows of each straight line, those with the most first. A survey that has no such lines is taken as one.</summary>
    public static (string Name, int[] Rows, Vector3D Along)[] Lines(DcSurvey survey)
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
            .Where(line => line.Key is not null && line.Count() >= Math.Min(10, survey.RowCount))
            .OrderByDescending(line => line.Count()).ToArray();
        return lines.Sum(line => line.Count()) >= survey.RowCount / 3.0
            ? [.. lines.Select(line =>
            ($"on the line through {RowFacts.Name(survey.Data[line.First()].A)}", line.ToArray(), Direction(line.Key!.Value.Angle)))]
            : [("with all arrays seen from one side", [.. Enumerable.Range(0, survey.RowCount)], Direction(extent.X >= extent.Y ? 0 : 90))];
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
                return (((0.5 * (facts.From + facts.At)) - origin).Dot(along), DepthOfLength * Span(survey.Data[row]).Span.Length(), value);
            }),
            Symbol.Square,
            Math.Clamp(150 / Math.Sqrt(rows.Length), 4, 18));
    }

    private static (string Name, string Unit) QuantityOf(DcSurvey survey) => !survey.IsPolarised ? ("Apparent resistivity", "Ωm")
        : survey.Frequencies.IsEmpty ? ("Apparent chargeability", "mV/V")
        : ("Phase", "mrad");

    /// <summary>The observed and the predicted values of some rows, on one scale.</summary>
    private static void Write(HtmlPage page, Prediction prediction, string place, int[] rows, Vector3D along)
    {
        const double Tail = 0.01;
        var survey = (DcSurvey)prediction.Survey;
        double Apparent(int row, double[] datum) =>
            (survey.IsPolarised ? datum : prediction.Input.Format.Derive(survey, row, datum, prediction.Earth))[0];
        (string Name, double[] Values)[] kinds =
        [
            .. survey.Observed is null ? Array.Empty<(string, double[])>()
            : [("Observed", Array.ConvertAll(rows, row => Apparent(row, prediction.Observed(row)!)))],
            ("Predicted", Array.ConvertAll(rows, row => Apparent(row, prediction.Datum(row)))),
        ];
        double[] all = [.. kinds.SelectMany(kind => kind.Values)];
        var (quantity, unit) = QuantityOf(survey);
        var title = $"{quantity} ({unit})";
        var colours = survey.IsPolarised ? ColourScale.OfPolarisation(title, all, Tail) : ColourScale.Logarithmic(title, all, Tail);
        foreach (var (kind, values) in kinds)
        {
            var remark = survey.IsPolarised
                ? values.Count(value => value < 0) is > 0 and var below ? $" Negative values are green: {below} of {rows.Length}." : ""
                : values.Count(value => !(value > 0)) is > 0 and var left ? $" {left} values that are not positive are left out." : "";
            page.Figure($"{kind}, {place}.{remark}", Draw(survey, rows, along, values, colours), height: 300);
        }
    }

    private static Vector3D Direction(int degrees) => new(double.CosPi(degrees / 180.0), double.SinPi(degrees / 180.0), 0);

    /// <summary>The two electrodes that are farthest apart.</summary>
    private static (Vector3D From, Vector3D Span) Span(DcDatum datum)
    {
        Vector3D[] poles = [.. datum.Poles().OfType<Vector3D>()];
        return poles.SelectMany(_ => poles, (one, other) => (From: one, Span: other - one)).MaxBy(pair => pair.Span.Dot(pair.Span));
    }
}
