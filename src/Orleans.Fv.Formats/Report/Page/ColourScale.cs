using System.Text.Json;

namespace Orleans.Fv.Formats;

/// <summary>Colours over a range of values, and the title of their bar. colours.js has the palettes.</summary>
internal sealed record ColourScale(string Title, string Palette, bool IsLog, double Low, double High)
{
    private const double LeastDecades = 0.2;

    // As parts of the largest value: the least range, which keeps rounding from looking like structure, and the least room below zero.
    private const double LeastRange = 0.2, LeastBelowZero = 0.06;

    /// <param name="title">That of the bar.</param>
    /// <param name="values">Those that it should span. Any that are not positive do not count.</param>
    /// <param name="tail">The part of them that may lie beyond each end.</param>
    public static ColourScale Logarithmic(string title, IEnumerable<double> values, double tail = 0)
    {
        var (low, high) = Span(values.Select(Math.Log10), tail);
        var lack = Math.Max(0, LeastDecades - (high - low)) / 2;
        return new(title, "magnitude", IsLog: true, Math.Pow(10, low - lack), Math.Pow(10, high + lack));
    }

    /// <summary>From blue to red, with the ratio 1 in the middle.</summary>
    public static ColourScale OfRatios(string title, IEnumerable<double> ratios) =>
        Logarithmic(title, ratios.SelectMany(ratio => new[] { ratio, 1 / ratio })) with { Palette = "diverging" };

    /// <summary>Linear in a chargeability or a phase. Negative values are green, which no other value is.</summary>
    /// <inheritdoc cref="Logarithmic"/>
    public static ColourScale OfPolarisation(string title, double[] values, double tail = 0)
    {
        var (low, high) = Span(values, tail);
        var size = Math.Max(-low, high) is > 0 and var largest ? largest : 1;
        var lack = Math.Max(0, (LeastRange * size) - (high - low)) / 2;
        (low, high) = values.Any(value => value < 0)
            ? (Math.Min(low, -LeastBelowZero * size), Math.Max(high, LeastBelowZero * size))
            : (Math.Max(0, low - lack), high + lack);
        return new(title, "polarisation", IsLog: false, low, high);
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteText("title", Title);
        json.WriteString("palette", Palette);
        json.WriteBoolean("isLog", IsLog);
        json.WriteNumbers("range", [Low, High]);
        json.WriteEndObject();
    }

    /// <summary>The least and the largest of some values, but for a part of them at each end.</summary>
    private static (double Low, double High) Span(IEnumerable<double> values, double tail)
    {
        double[] sorted = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        Array.Sort(sorted);
        return (sorted[(int)(tail * sorted.Length)], sorted[^(1 + (int)(tail * sorted.Length))]);
    }
}
