using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>What a design gains and has chosen, and what a study finds.</summary>
internal static class DesignPlots
{
    private const int MostCases = 8;

    // A detectability below this is the solvers' round-off, and would stretch a logarithmic axis over many decades.
    private const double Faintest = 1e-3;

    public static void Write(HtmlPage page, DesignResult design)
    {
        var gains = new Plot("Cost", "Expected information gain (bits)");
        foreach (var (index, curve) in design.Curves.Index())
        {
            gains.Line([(0, 0), .. curve.Costs.Zip(curve.Gains)], Colour(index), curve.Name);
        }

        page.Figure("The gain against the budget.", gains);
        var (survey, rows) = (design.Survey, Enumerable.Range(0, design.Survey.RowCount).ToArray());
        var order = ColourScale.Logarithmic("Order of choice", [1, rows.Length]);
        if (survey is DcSurvey dc)
        {
            var (name, own, along) = Pseudosections.Lines(dc)[0];
            page.Figure($"The chosen arrays, {name}.",
                Pseudosections.Draw(dc, own, along, [.. own.Select(row => row + 1.0)], order));
        }
        else
        {
            var facts = Array.ConvertAll(rows, survey.Describe);
            var channel = new Scale(survey is TdemSurvey ? "Time (s)" : "Frequency (Hz)", IsLog: facts.All(one => one.Channel > 0));
            var chosen = new Plot(survey is MtSurvey ? "East (m)" : "Offset (m)", channel) { Colours = order };
            page.Figure("The chosen data.", chosen.Patches(facts.Select((one, row) =>
                (survey is MtSurvey ? one.At.X : one.Offset, one.Channel!.Value, row + 1.0)).Reverse(), Symbol.Circle, 12));
        }

        page.Table(
            ["Survey", "Data", "Cost", "Gain (bits)"],
            design.Curves.Select(curve => new[] { curve.Name, $"{curve.Gains.Length}", Figure(curve.Costs.LastOrDefault(), 6),
                Figure(curve.Gains.LastOrDefault()) }));
    }

    public static void WriteStudy(HtmlPage page, JobFile file, JobResult result)
    {
        var cases = ((StudyJob)file.Job).Cases;
        page.Paragraph(
            "How far the target moves a datum, in standard deviations of its noise; the most at each offset. Above 3 it is plain." +
            (cases.Length > MostCases ? $" These are {MostCases} of {cases.Length} cases; detectability.csv has them all." : ""));
        foreach (var same in Thinned(StudyTable.Anomalies(file, result).GroupBy(anomaly => anomaly.Case), MostCases))
        {
            var points = same.Select(anomaly =>
                (Facts: anomaly.Background.Survey.Describe(anomaly.Row), anomaly.Detectability, anomaly.Background.Survey)).ToArray();
            var isMt = points.All(point => point.Survey is MtSurvey);
            var plot = new Plot(isMt ? "East (m)" : "Offset (m)", Scale.Log("Detectability"));
            var curves = points.GroupBy(point => CurveName(point.Survey, point.Facts.Channel)).ToArray();
            var blind = curves.Where(curve => curve.All(point => point.Detectability < Faintest)).ToArray();
            foreach (var (index, curve) in Thinned(curves.Except(blind), ColourCount).Index())
            {
                plot.Line(
                    curve.GroupBy(point => isMt ? point.Facts.At.X : point.Facts.Offset, (x, all) =>
                        (x, all.Max(point => point.Detectability))).Order(), Colour(index), curve.Key, marks: true);
            }

            var unseen = $"{cases[same.Key].Name}. The target does not show in {string.Join(", ", blind.Select(curve => curve.Key))}.";
            if (blind.Length == curves.Length)
            {
                page.Paragraph(unseen);
            }
            else
            {
                page.Figure(blind.Length == 0 ? cases[same.Key].Name : unseen, plot);
            }
        }
    }

    private static string CurveName(Survey survey, double? channel) => (survey, channel) switch
    {
        (_, null) => survey.Method,
        (DcSurvey, { } frequency) => $"{StudyTable.MethodOf(survey)} at {Figure(frequency)} Hz",
        (_, { } own) => $"{Figure(own)} {(survey is TdemSurvey ? "s" : "Hz")}",
    };
}
