using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>How an inversion's misfit fell, and where what is left of it lies.</summary>
internal static class MisfitPlots
{
    private const int MostListed = 6;

    public static void WriteHistory(HtmlPage page, InversionResult inversion, double target)
    {
        var (history, stages) = (new Plot(new("Iteration") { IsWhole = true }, Scale.Log("RMS")), InversionStage.Of(inversion));
        foreach (var (index, stage) in stages.Index())
        {
            var title = stages.Length > 1 ? stage.Name : "misfit";
            history.Line(stage.Iterations.Select(one => ((double)one.Number, one.Rms)), Colour(index), title, marks: true);
        }

        history.Line([(0, target), (Math.Max(1, stages.Max(stage => stage.Last.Number)), target)], Colour(6), "target");
        page.Figure("The misfit by iteration.", history, height: 320);
    }

    public static void Write(HtmlPage page, Prediction[] predictions)
    {
        page.Figure("The residuals. Noise of one standard deviation would follow the curve; the outer bars hold all that lie beyond.",
            Histogram(predictions), height: 320);
        foreach (var (index, prediction) in predictions.Index())
        {
            var groups = MisfitTable.Groups(prediction).ToLookup(group => group.By);
            var survey = predictions.Length > 1 ? $" in survey {index + 1} ({prediction.Input.Format.Quantity})" : "";
            page.Paragraph($"Where the misfit lies{survey}:");
            foreach (var same in groups.Where(same => same.Count() > 1))
            {
                page.Table(
                    [same.Count() > MostListed ? $"Worst {same.Key}" : char.ToUpperInvariant(same.Key[0]) + same.Key[1..], "Data", "RMS"],
                    same.OrderByDescending(group => group.Rms).Take(MostListed)
                        .Select(group => new[] { same.Key is "time" or "frequency" && Numbers.TryParse(group.Name, out var channel)
                        ? Figure(channel, 4)
                        : group.Name, $"{group.Data}", Figure(group.Rms) }));
            }
        }
    }

    private static Plot Histogram(Prediction[] predictions)
    {
        const double Width = 0.5, Edge = 5;
        double[] residuals = [.. predictions.SelectMany(one => one.Residuals())];
        var bins = residuals.CountBy(residual => Width * Math.Floor(Math.Clamp(residual, -Edge, Edge - (Width / 2)) / Width));
        var bars = Series.Of(SeriesKind.Bars, [.. bins.Select(bin => (bin.Key + (Width / 2), (double)bin.Value))]);
        var plot = new Plot("(observed − predicted) / std", "Values").Add(bars with { Colour = Colour(5) });
        return plot.Line(
            Enumerable.Range(-50, 101)
                .Select(i => (i / 10.0, residuals.Length * Width * MathNet.Numerics.Distributions.Normal.PDF(0, 1, i / 10.0))), Colour(6));
    }
}
