using System.Text.Json;

namespace Orleans.Fv.Formats;

internal enum SeriesKind
{
    Line,
    Dots,

    /// <summary>Marks that take their colour from the plot's scale.</summary>
    Patches,
    Bars,

    /// <summary>On a map, around each point, and filled from the plot's scale.</summary>
    Ellipses,

    /// <summary>On a map, from each point.</summary>
    Arrows,
}

internal enum Symbol
{
    Circle,
    Square,
    Triangle,
}

/// <summary>Points that are drawn alike. One that is not finite is a gap.</summary>
internal sealed record Series(SeriesKind Kind, double[] X, double[] Y)
{
    /// <summary>In the legend and under the pointer.</summary>
    public string? Name { get; init; }

    /// <summary>Whether it shares the legend's entry of another series of its name.</summary>
    public bool IsUnlisted { get; init; }

    public string? Colour { get; init; }

    /// <summary>A line has none by default.</summary>
    public Symbol? Mark { get; init; }

    /// <summary>The width of a line or of a mark, in pixels.</summary>
    public double? Size { get; init; }

    public bool IsDashed { get; init; }

    public bool IsFilled { get; init; }

    public double[]? Values { get; init; }

    /// <summary>How far each point's error bar reaches above and below it.</summary>
    public double[]? Errors { get; init; }

    /// <summary>For each point, a line of text under the pointer.</summary>
    public string[]? Labels { get; init; }

    /// <summary>For each point, the number that a click on it gives to the figure's onPick.</summary>
    public int[]? Picks { get; init; }

    /// <summary>Of each arrow or major semi-axis, in the map's units.</summary>
    public double[]? Lengths { get; init; }

    /// <summary>The minor semi-axis of each ellipse.</summary>
    public double[]? Widths { get; init; }

    /// <summary>Of each arrow or major axis, in degrees clockwise from north.</summary>
    public double[]? Azimuths { get; init; }

    public static Series Of(SeriesKind kind, (double X, double Y)[] points) =>
        new(kind, Array.ConvertAll(points, point => point.X), Array.ConvertAll(points, point => point.Y));

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("kind", Spelling.Of(Kind));
        json.WriteText("name", Name);
        json.WriteText("colour", Colour);
        json.WriteText("mark", Mark is { } mark ? Spelling.Of(mark) : null);
        json.WriteFlag("isDashed", IsDashed);
        json.WriteFlag("isFilled", IsFilled);
        json.WriteFlag("isUnlisted", IsUnlisted);
        if (Size is { } size)
        {
            json.WriteNumber("size", Math.Round(size, 1));
        }

        void WriteAny(string name, double[]? numbers)
        {
            if (numbers is not null)
            {
                json.WriteNumbers(name, numbers);
            }
        }

        WriteAny("x", X);
        WriteAny("y", Y);
        WriteAny("values", Values);
        WriteAny("errors", Errors);
        WriteAny("lengths", Lengths);
        WriteAny("widths", Widths);
        WriteAny("azimuths", Azimuths);
        if (Labels is not null)
        {
            json.WriteList("labels", Labels, label => json.WriteStringValue(Spelling.Printable(label)));
        }

        if (Picks is not null)
        {
            json.WriteList("picks", Picks, json.WriteNumberValue);
        }

        json.WriteEndObject();
    }
}
