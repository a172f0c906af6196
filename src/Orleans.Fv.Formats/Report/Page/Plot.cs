using System.Text.Json;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>An axis of a plot.</summary>
internal sealed record Scale(string Title, bool IsLog = false)
{
    /// <summary>By default it spans the points.</summary>
    public Interval? Range { get; init; }

    public bool IsReversed { get; init; }

    /// <summary>Whether it counts, so that only whole numbers are ticks.</summary>
    public bool IsWhole { get; init; }

    public static implicit operator Scale(string title) => new(title);

    public static Scale Log(string title) => new(title, IsLog: true);

    public static Scale Within(string title, Interval range) => new(title) { Range = range };

    public bool Shows(double value) => double.IsFinite(value) && (value > 0 || !IsLog);

    public void Write(Utf8JsonWriter json, string name)
    {
        json.WriteStartObject(name);
        json.WriteText("title", Title);
        json.WriteFlag("isLog", IsLog);
        json.WriteFlag("isReversed", IsReversed);
        json.WriteFlag("isWhole", IsWhole);
        if (Range is { } range)
        {
            json.WriteNumbers("range", [range.Min, range.Max]);
        }

        json.WriteEndObject();
    }
}

/// <summary>What a figure shows. The page draws it, in plots.js.</summary>
internal sealed class Plot(Scale x, Scale y)
{
    private const int CrowdedDots = 100;

    private readonly List<Series> series = [];

    /// <summary>Those of its patches.</summary>
    public ColourScale? Colours { get; init; }

    /// <summary>Whether a metre is as long on both axes.</summary>
    public bool IsMap { get; init; }

    public bool HidesGrid { get; init; }

    public Plot Add(Series one)
    {
        series.Add(one);
        return this;
    }

    /// <summary>Adds a line. A point that its axes cannot show breaks it.</summary>
    public Plot Line(
        IEnumerable<(double X, double Y)> points, string colour, string? title = null, bool marks = false, bool isDashed = false)
    {
        var shown = Array.ConvertAll(Plots.Thinned(points), point => Shows(point) ? point : Plots.Gap);
        return Add(Series.Of(SeriesKind.Line, shown) with
        {
            Colour = colour,
            Name = title,
            Mark = marks ? Symbol.Circle : null,
            IsDashed = isDashed,
        });
    }

    public Plot Dots(
        IEnumerable<(double X, double Y)> points, string colour, string? title = null, Symbol shape = Symbol.Circle,
        int most = Plots.MostPoints, bool areFilled = false)
    {
        var shown = Plots.Thinned(points.Where(Shows), most);
        var size = shown.Length > CrowdedDots ? 4 : 7;
        var dots = Series.Of(SeriesKind.Dots, shown);
        return Add(dots with { Colour = colour, Name = title, Mark = shape, Size = size, IsFilled = areFilled });
    }

    /// <summary>Adds points that take their colour from <see cref="Colours"/>, but for those whose value has none.</summary>
    public Plot Patches(IEnumerable<(double X, double Y, double Value)> points, Symbol shape, double size)
    {
        var scale = new Scale("", Colours!.IsLog);
        var shown = Plots.Thinned(points.Where(point => scale.Shows(point.Value)), 2 * Plots.MostPoints);
        return Add(Series.Of(SeriesKind.Patches, Array.ConvertAll(shown, point => (point.X, point.Y))) with
        {
            Values = Array.ConvertAll(shown, point => point.Value),
            Mark = shape,
            Size = size,
        });
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        x.Write(json, "x");
        y.Write(json, "y");
        json.WriteFlag("isMap", IsMap);
        json.WriteFlag("hidesGrid", HidesGrid);
        if (Colours is not null)
        {
            json.WritePropertyName("colours");
            Colours.Write(json);
        }

        json.WriteList("series", series.Where(one => one.X.Length > 0), one => one.Write(json));
        json.WriteEndObject();
    }

    private bool Shows((double X, double Y) point) => x.Shows(point.X) && y.Shows(point.Y);
}

/// <summary>A plot with its caption, and its size in pixels.</summary>
internal sealed record CaptionedPlot(string Caption, Plot Plot, int Width = Plots.HalfWidth, int Height = Plots.UsualHeight)
{
    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteText("caption", Caption);
        json.WriteNumber("width", Width);
        json.WriteNumber("height", Height);
        json.WritePropertyName("plot");
        Plot.Write(json);
        json.WriteEndObject();
    }
}
