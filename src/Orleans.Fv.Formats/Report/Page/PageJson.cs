using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace Orleans.Fv.Formats;

/// <summary>Texts and numbers as the page's scripts take them.</summary>
internal static class PageJson
{
    private const int Digits = 5, MostDigits = 12;

    /// <summary>Nothing is written for null.</summary>
    public static void WriteText(this Utf8JsonWriter json, string name, string? text)
    {
        if (text is not null)
        {
            json.WriteString(name, Spelling.Printable(text));
        }
    }

    /// <summary>Nothing is written for false.</summary>
    public static void WriteFlag(this Utf8JsonWriter json, string name, bool holds)
    {
        if (holds)
        {
            json.WriteBoolean(name, true);
        }
    }

    public static void WriteList<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }

    /// <summary>With the digits that tell them apart, which are more for map coordinates. One that is not finite is null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteNumbers(this Utf8JsonWriter json, string name, ReadOnlySpan<double> values)
    {
        var format = $"G{DigitsFor(values)}";
        Span<byte> text = stackalloc byte[32];
        json.WriteStartArray(name);
        foreach (var value in values)
        {
            if (double.IsFinite(value) && value.TryFormat(text, out var length, format, CultureInfo.InvariantCulture))
            {
                json.WriteRawValue(text[..length], skipInputValidation: true);
            }
            else
            {
                json.WriteNullValue();
            }
        }

        json.WriteEndArray();
    }

    private static int DigitsFor(ReadOnlySpan<double> values)
    {
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var value in values)
        {
            (low, high) = double.IsFinite(value) ? (Math.Min(low, value), Math.Max(high, value)) : (low, high);
        }

        var shared = Math.Log10(Math.Max(-low, high) / (high - low));
        return shared > 0 ? (int)Math.Min(MostDigits, Digits + Math.Ceiling(shared)) : Digits;
    }
}
