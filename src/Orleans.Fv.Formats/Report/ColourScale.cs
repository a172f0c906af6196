using OxyPlot;
using OxyPlot.Axes;

namespace Orleans.Fv.Formats;

/// <summary>Colours over a range of values, and their bar beside a plot.</summary>
internal abstract class ColourScale
{
    public const string Key = "colours";

    /// <summary>The places of the bar's ends.</summary>
    protected (double Low, double High) Ends { get; init; }

    /// <summary>Viridis is perceptually uniform.</summary>
    protected OxyPalette Palette { get; init; } = OxyPalettes.Viridis(64);

    /// <summary>Where a value lies on the bar of a plot. It is not finite if the value has no colour.</summary>
    public static double PlaceOn(PlotModel plot, double value) =>
        ((ColourScale)plot.Axes.Single(axis => axis.Key == Key).Tag).PlaceOf(value);

    /// <param name="value">What is shown.</param>
    /// <param name="fade">From 0 for the full colour to 1 for nearly white.</param>
    public OxyColor Of(double value, double fade)
    {
        var step = (int)((PlaceOf(value) - Ends.Low) / (Ends.High - Ends.Low) * Palette.Colors.Count);
        return OxyColor.Interpolate(Palette.Colors[Math.Clamp(step, 0, Palette.Colors.Count - 1)], OxyColors.White, 0.85 * fade);
    }

    public PlotModel AddTo(PlotModel plot, string title)
    {
        var bar = CreateBar();
        (bar.Key, bar.Tag, bar.Position, bar.Title, bar.AxisTitleDistance) = (Key, this, AxisPosition.Right, title, 10);
        (bar.Palette, bar.Minimum, bar.Maximum) = (Palette, Ends.Low, Ends.High);
        bar.LowColor = bar.HighColor = OxyColors.Undefined;
        plot.Axes.Add(bar);
        return plot;
    }

    /// <summary>The least and the largest of some places, but for a part of them at each end.</summary>
    protected static (double Low, double High) Span(IEnumerable<double> places, double tail)
    {
        double[] sorted = [.. places.Where(double.IsFinite).DefaultIfEmpty()];
        Array.Sort(sorted);
        return (sorted[(int)(tail * sorted.Length)], sorted[^(1 + (int)(tail * sorted.Length))]);
    }

    protected abstract double PlaceOf(double value);

    protected abstract LinearColorAxis CreateBar();
}
