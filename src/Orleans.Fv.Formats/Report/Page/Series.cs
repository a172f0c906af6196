using System.Text.Json;

namespace Orleans.Fv.Formats;

internal enum SeriesKind
{
    Line,
    Dots,

    /// <summary>Marks that take their colour from the plot's scale.</summary>
    Patches,
    Bars,

    /// <summary>A value for each pair of X and Y, row by row.</summary>
    Raster,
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

    public string? Colour { get; init; }

    /// <summary>A line has none by default.</summary>
    public Symbol? Mark { get; init; }

    /// <summary>The width of a line or of a mark, in pixels.</summary>
    public double? Size { get; init; }

    public bool IsDashed { get; init; }

    public bool IsFilled { get; init; }

    public double[]? Values { get; init; }

    /// <summary>For each value of a raster, from 0 for its full colour to 1 for nearly white.</summary>
    public double[]? Fades { get; init; }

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
        if (Size is { } size)
        {
            json.WriteNumber("size", Math.Round(size, 1));
        }

        foreach (var (name, numbers) in new[] { ("x", X), ("y", Y), ("values", Values), ("fades", Fades) })
        {
            if (numbers is not null)
            {
                json.WriteNumbers(name, numbers);
            }
        }

        json.WriteEndObject();
    }
}
