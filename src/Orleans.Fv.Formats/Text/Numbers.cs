using System.Globalization;

namespace Orleans.Fv.Formats;

/// <summary>Numbers as text, the same in every locale.</summary>
internal static class Numbers
{
    /// <summary>Reads a finite number, also with Fortran's D exponent or a typographic minus.</summary>
    public static bool TryParse(string text, out double value) =>
        (Parse(text, out value) || Parse(text.Trim().Replace('D', 'e').Replace('d', 'e').Replace('\u2212', '-'), out value))
        && double.IsFinite(value);

    /// <summary>The shortest text that reads back as the same number; empty for one that is not finite.</summary>
    public static string Format(double value) =>
        double.IsFinite(value) ? (value + 0.0).ToString(CultureInfo.InvariantCulture).Replace('E', 'e') : "";

    /// <summary>Text of at most so many significant digits.</summary>
    public static string Format(double value, int digits) =>
        double.IsFinite(value) ? (value + 0.0).ToString($"g{digits}", CultureInfo.InvariantCulture) : "";

    private static bool Parse(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
}
