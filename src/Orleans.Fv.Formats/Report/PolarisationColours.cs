using OxyPlot;
using OxyPlot.Axes;

namespace Orleans.Fv.Formats;

/// <summary>Colours that are linear in a chargeability or a phase. Negative values are green, which no other value is.</summary>
internal sealed class PolarisationColours : ColourScale
{
    private const int Steps = 64;

    // As parts of the largest value: the least range, which keeps rounding from looking like structure, and the least room below zero.
    private const double LeastRange = 0.2, LeastBelowZero = 0.06;

    private static readonly OxyColor FarBelowZero = OxyColor.Parse("#A1E3B8"), JustBelowZero = OxyColor.Parse("#13915A");

    /// <param name="values">Those that it should span.</param>
    /// <param name="tail">The part of them that may lie beyond each end.</param>
    public PolarisationColours(double[] values, double tail = 0)
    {
        var (low, high) = Span(values, tail);
        var size = Math.Max(-low, high) is > 0 and var largest ? largest : 1;
        if (!values.Any(value => value < 0))
        {
            var lack = Math.Max(0, (LeastRange * size) - (high - low)) / 2;
            (Ends, Palette) = ((Math.Max(0, low - lack), high + lack), OxyPalettes.Plasma(Steps));
            return;
        }

        // Zero lies between two colours.
        var step = size / Steps;
        int Count(double length) => (int)Math.Ceiling(Math.Max(length, LeastBelowZero * size) / step);
        var (below, above) = (Count(-low), Count(high));
        Ends = (-below * step, above * step);
        Palette = new(OxyPalette.Interpolate(below, FarBelowZero, JustBelowZero).Colors.Concat(OxyPalettes.Plasma(above).Colors));
    }

    protected override double PlaceOf(double value) => value;

    protected override LinearColorAxis CreateBar() =>
        new() { IntervalLength = 40, MinorTickSize = 0, LabelFormatter = value => Plots.Figure(value) };
}
