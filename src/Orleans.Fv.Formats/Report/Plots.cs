using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Orleans.Fv.Formats;

/// <summary>An axis of a plot.</summary>
internal sealed record Scale(string Title, bool IsLog = false)
{
    public static implicit operator Scale(string title) => new(title);

    public static Scale Log(string title) => new(title, IsLog: true);
}

/// <summary>The look that all plots share.</summary>
internal static class Plots
{
    // More points than this in a series are thinned, which bounds the page's size.
    private const int MostPoints = 1200;
    private const int LongestLabel = 24;

    /// <summary>The palette of Okabe and Ito, which the colour-blind can tell apart.</summary>
    private static readonly OxyColor[] Colours =
        Array.ConvertAll(["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#444444", "#8C6D31"], OxyColor.Parse);

    public static int ColourCount => Colours.Length;

    public static OxyColor Colour(int index) => Colours[index % Colours.Length];

    public static PlotModel Create(Scale x, Scale y)
    {
        var plot = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Arial, Helvetica, sans-serif",
            PlotAreaBorderColor = OxyColors.Gray,
            Padding = new(8, 8, 22, 8)
        };
        plot.Axes.Add(Axis(x, AxisPosition.Bottom));
        plot.Axes.Add(Axis(y, AxisPosition.Left));
        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendMargin = 2,
            LegendPadding = 2,
            LegendItemSpacing = 18,
        });
        return plot;
    }

    public static PlotModel Within(this PlotModel plot, Meshes.Interval across, Meshes.Interval up)
    {
        (plot.Axes[0].Minimum, plot.Axes[0].Maximum, plot.Axes[1].Minimum, plot.Axes[1].Maximum) = (across.Min, across.Max, up.Min, up.Max);
        return plot;
    }

    /// <summary>Adds a line. A point that its axes cannot show breaks it.</summary>
    public static PlotModel Line(
        this PlotModel plot, IEnumerable<(double X, double Y)> points, OxyColor colour, string? title = null, bool marks = false,
        LineStyle style = LineStyle.Solid)
    {
        var series = new LineSeries
        {
            Color = colour,
            LineStyle = style,
            StrokeThickness = 1.6,
            Title = Label(title),
            MarkerType = marks ? MarkerType.Circle : MarkerType.None,
            MarkerSize = 2,
            MarkerFill = colour,
        };
        series.Points.AddRange(
            Thinned(points).Select(point => plot.Shows(point.X, point.Y) ? new DataPoint(point.X, point.Y) : DataPoint.Undefined));
        plot.Series.Add(series);
        return plot;
    }

    public static PlotModel Dots(
        this PlotModel plot, IEnumerable<(double X, double Y)> points, OxyColor colour, string? title = null, MarkerType shape =
            MarkerType.Circle, int most = MostPoints, bool areFilled = false)
    {
        var shown = Thinned(points.Where(point => plot.Shows(point.X, point.Y)), most);
        var series = new LineSeries
        {
            LineStyle = LineStyle.None,
            Color = colour,
            Title = Label(title),
            MarkerType = shape,
            MarkerSize = shown.Length > 100 ? 1.8 : 3.5,
            MarkerFill = areFilled ? colour : OxyColors.Transparent,
            MarkerStroke = colour,
        };
        series.Points.AddRange(shown.Select(point => new DataPoint(point.X, point.Y)));
        plot.Series.Add(series);
        return plot;
    }

    /// <summary>Adds points that take their colour from the plot's <see cref="ColourScale"/>.</summary>
    public static PlotModel Patches(
        this PlotModel plot, IEnumerable<(double X, double Y, double Value)> points, MarkerType shape, double size)
    {
        var series = new ScatterSeries { MarkerType = shape, MarkerSize = size, ColorAxisKey = ColourScale.Key };
        var placed = points.Select(point => new ScatterPoint(point.X, point.Y, size, ColourScale.PlaceOn(plot, point.Value)));
        series.Points.AddRange(Thinned(placed.Where(point => double.IsFinite(point.Value)), 2 * MostPoints));
        plot.Series.Add(series);
        return plot;
    }

    /// <summary>At most so many items, evenly spread.</summary>
    public static T[] Thinned<T>(IEnumerable<T> items, int most = MostPoints)
    {
        T[] all = [.. items];
        return all.Length <= most ? all : [.. Enumerable.Range(0, most).Select(i => all[(int)(i * (all.Length - 1L) / (most - 1))])];
    }

    public static string Figure(double value, int digits = 3) => Math.Abs(value) is >= 1e-3 and < 1e8
        ? Numbers.Format(double.Parse(Numbers.Format(value, digits), CultureInfo.InvariantCulture))
        : Numbers.Format(value, digits).Replace("e+0", "e").Replace("e-0", "e-");

    private static bool Shows(this PlotModel plot, double x, double y) =>
        double.IsFinite(x + y) && (x > 0 || plot.Axes[0] is not LogarithmicAxis) && (y > 0 || plot.Axes[1] is not LogarithmicAxis);

    /// <summary>OxyPlot reads ^{ and _{ as markup.</summary>
    private static string? Label(string? text) => text is null
        ? null
        : Spelling.Printable(text.Length > LongestLabel ? text[..LongestLabel] + "…" : text).Replace("^{", "^ {").Replace("_{", "_ {");

    private static Axis Axis(Scale scale, AxisPosition position)
    {
        Axis axis = scale.IsLog ? new LogarithmicAxis() : new LinearAxis();
        (axis.Position, axis.Title, axis.LabelFormatter) = (position, scale.Title, value => Figure(value, 8));
        (axis.MinimumPadding, axis.MaximumPadding, axis.IntervalLength) = (0.04, 0.04, position == AxisPosition.Bottom ? 80 : 45);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.TicklineColor) =
            (LineStyle.Solid, OxyColor.Parse("#EAEDF0"), OxyColors.Gray);
        axis.AxisTitleDistance = 10;
        return axis;
    }
}
