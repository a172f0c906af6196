using System.Globalization;

namespace Orleans.Fv.Cli;

/// <summary>Times as people say them.</summary>
internal static class Duration
{
    private const double Minute = 60, Hour = 60 * Minute, Day = 24 * Hour;

    /// <returns>Null unless it is a number with a unit, or 0.</returns>
    public static TimeSpan? Parse(string text)
    {
        var digits = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        double? unit = text[digits..].Trim().ToLowerInvariant() switch
        {
            "s" => 1,
            "m" or "min" => Minute,
            "h" => Hour,
            "d" or "day" or "days" => Day,
            _ => text == "0" ? 0 : null,
        };
        return double.TryParse(text.AsSpan(0, digits), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var count) &&
            count * unit is { } seconds && seconds < TimeSpan.MaxValue.TotalSeconds
                ? TimeSpan.FromSeconds(seconds)
                : null;
    }

    /// <summary>With no more digits than a forecast deserves.</summary>
    public static string Format(double seconds) => seconds switch
    {
        < 1 => $"{Math.Max(0.1, seconds):0.0} s",
        < 1.5 * Minute => $"{seconds:0} s",
        < 1.5 * Hour => $"{seconds / Minute:0} min",
        < 10 * Hour => $"{seconds / Hour:0.#} h",
        < 2 * Day => $"{seconds / Hour:0} h",
        _ => $"{seconds / Day:N0} days",
    };
}
