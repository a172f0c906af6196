using OxyPlot;
using OxyPlot.Axes;

namespace Orleans.Fv.Formats;

/// <summary>Colours over the logarithm of a range of values.</summary>
internal sealed class LogColours : ColourScale
{
    private const double LeastDecades = 0.2;

    // Ratios go from blue through a light grey to red.
    private static readonly OxyPalette Diverging = OxyPalette.Interpolate(
        65, Array.ConvertAll(["#2166AC", "#67A9CF", "#EFEFEF", "#EF8A62", "#B2182B"], OxyColor.Parse));

    /// <param name="values">Those that it should span. Any that are not positive do not count.</param>
    /// <param name="tail">The part of them that may lie beyond each end.</param>
    public LogColours(IEnumerable<double> values, double tail = 0)
    {
        var (low, high) = Span(values.Select(Math.Log10), tail);
        var lack = Math.Max(0, LeastDecades - (high - low)) / 2;
        Ends = (low - lack, high + lack);
    }

    /// <summary>Colours that have the ratio 1 in their middle.</summary>
    public static LogColours OfRatios(IEnumerable<double> ratios) =>
        new(ratios.SelectMany(ratio => new[] { ratio, 1 / ratio })) { Palette = Diverging };

    protected override double PlaceOf(double value) => Math.Log10(value);

    protected override LinearColorAxis CreateBar() => new Bar { LabelFormatter = power => Plots.Figure(Math.Pow(10, power)) };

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
