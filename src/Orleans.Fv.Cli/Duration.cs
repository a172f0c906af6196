namespace Orleans.Fv.Cli;

/// <summary>Forecast times as people say them, with no more digits than a forecast deserves.</summary>
internal static class Duration
{
    private const double Minute = 60, Hour = 60 * Minute, Day = 24 * Hour;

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
