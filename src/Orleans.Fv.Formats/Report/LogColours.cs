using OxyPlot;
using OxyPlot.Axes;

namespace Orleans.Fv.Formats;

/// <summary>Colours over the logarithm of a range of values.</summary>
internal sealed class LogColours
{
    public const string Key = "colours";
    private const double LeastDecades = 0.2;

    // Viridis is perceptually uniform. Ratios go from blue through a light grey to red.
    private static readonly OxyPalette Viridis = OxyPalettes.Viridis(64), Diverging = OxyPalette.Interpolate(
        65, Array.ConvertAll(["#2166AC", "#67A9CF", "#EFEFEF", "#EF8A62", "#B2182B"], OxyColor.Parse));

    private readonly double low;
    private readonly double high;

    /// <param name="values">Those that it should span. Any that are not positive do not count.</param>
    /// <param name="tail">The part of them that may lie beyond each end.</param>
    public LogColours(IEnumerable<double> values, double tail = 0)
    {
        double[] sorted =
            [.. values.Where(value => value is > 0 and < double.PositiveInfinity).DefaultIfEmpty(1).Select(Math.Log10).Order()];
        (low, high) = (sorted[(int)(tail * sorted.Length)], sorted[^(1 + (int)(tail * sorted.Length))]);
        var lack = Math.Max(0, LeastDecades - (high - low)) / 2;
        (low, high) = (low - lack, high + lack);
    }

    private OxyPalette Palette { get; init; } = Viridis;

    /// <summary>Colours that have the ratio 1 in their middle.</summary>
    public static LogColours OfRatios(IEnumerable<double> ratios) =>
        new(ratios.SelectMany(ratio => new[] { ratio, 1 / ratio })) { Palette = Diverging };

    /// <param name="value">What is shown.</param>
    /// <param name="fade">From 0 for the full colour to 1 for nearly white.</param>
    public OxyColor Of(double value, double fade) => OxyColor.Interpolate(
        Palette.Colors[Math.Clamp((int)((Math.Log10(value) - low) / (high - low) * Palette.Colors.Count), 0, Palette.Colors.Count - 1)],
            OxyColors.White, 0.85 * fade);

    public PlotModel AddTo(PlotModel plot, string title)
    {
        plot.Axes.Add(new Bar
        {
            Key = Key,
            Position = AxisPosition.Right,
            Palette = Palette,
            Minimum = low,
            Maximum = high,
            Title = title,
            AxisTitleDistance = 10,
            LowColor = OxyColors.Undefined,
            HighColor = OxyColors.Undefined,
            LabelFormatter = power => Plots.Figure(Math.Pow(10, power)),
        });
        return plot;
    }

    /// <summary>A bar that is linear in the logarithm, with its ticks at round values.</summary>
    private sealed class Bar : LinearColorAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            double[] steps = (Maximum - Minimum) switch
            {
                > 3 =>
                [1],
                > 1 => [1, 2, 5],
                > 0.4 => [1, 1.5, 2, 3, 5, 7],
                _ => [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9]
            };
            majorLabelValues = majorTickValues = [.. Enumerable.Range((int)Math.Floor(Minimum), (int)(Maximum - Minimum) + 2)
                .SelectMany(_ => steps, (decade, step) => decade + Math.Log10(step))
                .Where(power => power >= Minimum - 1e-9 && power <= Maximum + 1e-9)];
            minorTickValues = [];
        }
    }
}
