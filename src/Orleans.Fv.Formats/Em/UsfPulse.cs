using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The waveform and the filters of a USF sweep, on the clock of its gates.</summary>
internal static class UsfPulse
{
    public static string[] Keys { get; } =
        ["FREQUENCY", "RAMP_TIME", "RAMP_TIME_ON", "RAMP_ON_TIME", "TX_TURNONTIME", "TX_RAMP", "LOW_PASS"];

    public static Pulse Read(UsfSweep sweep, ICollection<string> notes)
    {
        var frequency = NotNegative(sweep, "FREQUENCY") is > 0 and var given ? given : (double?)null;
        var pulse = Pairs(sweep, "TX_RAMP", "a time and a current") is [_, ..] points
            ? Listed([.. points.Select(pair => new WaveformPoint(pair[0], pair[1]))], frequency)
            : Trapezoid(sweep, frequency, notes);
        LowPassFilter[] filters = [.. Pairs(sweep, "LOW_PASS", "a frequency and an order").Where(pair => pair[0] > 0).Select(pair =>
            pair[1] is >= 1 and <= 8 && double.IsInteger(pair[1])
                ? new LowPassFilter(pair[0], (int)pair[1])
                : throw sweep.Error("LOW_PASS", "Give each filter a whole order from 1 to 8."))];
        return pulse with { Filters = filters };
    }

    private static double? NotNegative(UsfSweep sweep, string key) =>
        sweep.Number(key) is < 0 ? throw sweep.Error(key, "Give a value of zero or more.") : sweep.Number(key);

    private static double[][] Pairs(UsfSweep sweep, string key, string meaning) =>
        sweep.List(key) is var values && values.Length % 2 == 0
            ? [.. values.Chunk(2)]
            : throw sweep.Error(key, $"Give pairs of {meaning}.");

    /// <summary>A list that holds the earlier pulse of the other sign is the whole waveform already.</summary>
    private static Pulse Listed(WaveformPoint[] points, double? frequency)
    {
        var repeats = points is [{ Current: 0 }, .., { Current: 0 }] && Array.TrueForAll(points, point => point.Current >= 0) &&
            points[^1].Time - points[0].Time <= 0.5 / frequency;
        return new(points) { Frequency = repeats ? frequency : null };
    }

    private static Pulse Trapezoid(UsfSweep sweep, double? frequency, ICollection<string> notes)
    {
        var (ramp, turnOn) = (NotNegative(sweep, "RAMP_TIME"), sweep.Number("TX_TURNONTIME"));
        var rise = NotNegative(sweep, "RAMP_TIME_ON") ?? NotNegative(sweep, "RAMP_ON_TIME") ?? 0;

        // Instruments that give the time of the turn-on count from the start of the ramp, and the others from its end.
        var startsAtZero = sweep.Keys.ContainsKey("TX_TURNONTIME");
        var (off, end) = startsAtZero ? (0.0, ramp ?? 0) : (-(ramp ?? 0), 0.0);
        if (ramp is not 0)
        {
            notes.Add(ramp is null
                ? "it has no RAMP_TIME, so the current stops at once at time 0. Give the survey a 'waveform' if the ramp matters."
                : $"USF does not say where time 0 is, and it is taken as the {(startsAtZero ? "start" : "end")} of the ramp. " +
                    "Give the survey a 'waveform' if the instrument counts otherwise.");
        }

        // Without a time for the turn-on, the current flows for a quarter of the period.
        if ((turnOn is { } stated and not 0 ? -Math.Abs(stated) : off - (0.25 / frequency)) is not { } on)
        {
            return new([new(off, 1), new(end, 0)]);
        }

        return on + rise <= off && !(end - on > 0.5 / frequency)
            ? new([new(on, 0), new(on + rise, 1), new(off, 1), new(end, 0)]) { Frequency = frequency }
            : throw sweep.Error("RAMP_TIME", "The pulse and its ramps do not fit into half a period. Give times in s and FREQUENCY in Hz.");
    }
}
