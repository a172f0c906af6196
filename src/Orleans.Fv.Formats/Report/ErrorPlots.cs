using Orleans.Fv.Jobs;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>How far the predicted and the measured data can be trusted.</summary>
internal static class ErrorPlots
{
    // In per cent. Data that a calibration makes exact would stretch the axis over ten more decades.
    private const double LeastShown = 1e-3;

    public static void Write(HtmlPage page, ErrorSpread spread, Prediction[] predictions)
    {
        static string[] Row(string name, Quantiles of) =>
            [name, ErrorReview.Percent(of.Median), ErrorReview.Percent(of.Percentile95), ErrorReview.Percent(of.Largest)];
        page.Paragraph(spread.Sentences);
        page.Table(
            ["As a part of", "Median", "95th percentile", "Largest"],
            [Row("The datum", spread.OfData), .. new[] { spread.OfDeviations }.OfType<Quantiles>().Select(ofStd => Row("Its std", ofStd))]);
        var plot = new Plot("Row", Scale.Log("Modelling error (% of the datum)"));
        foreach (var (index, prediction) in predictions.Index())
        {
            var points = prediction.Errors!.Shares.Select((share, row) => (row + 1.0, Math.Max(LeastShown, 100 * share)));
            plot.Dots(points, Colour(index), predictions.Length > 1 ? $"{index + 1}: {prediction.Survey.Method}" : null);
        }

        page.Figure("The estimated error of each row.", plot, height: 300);
    }

    public static void Write(HtmlPage page, ReciprocalErrors errors)
    {
        page.Paragraph(errors.Sentences);
        var bins = Array.FindAll(errors.Bins, bin => bin is { Resistance: > 0, Deviation: > 0 });
        var plot = new Plot(Scale.Log("Resistance (V/A)"), Scale.Log("Difference (V/A)"))
            .Dots(bins.Select(bin => (bin.Resistance, bin.Deviation)), Colour(0), "Measured")
            .Line(bins.Select(bin => (bin.Resistance, errors.Used.Of(bin.Resistance))), Colour(1), "std");
        page.Figure("The root mean square of the differences between reciprocals, in bins of like resistance.", plot, height: 300);
    }
}
