using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>What the soundings of one survey must share: the waveform, its repetition and the receiver's filters.</summary>
/// <param name="Points">None for a current that has been on for ever and stops at time 0.</param>
internal sealed record Pulse(WaveformPoint[] Points)
{
    // Instruments measure their ramp anew at each station, and it differs by a few per cent.
    private const double Tolerance = 0.05;

    /// <summary>The base frequency of a bipolar waveform in Hz, or null for one that is sent once.</summary>
    public double? Frequency { get; init; }

    public LowPassFilter[] Filters { get; init; } = [];

    /// <summary>As the keys of a survey.</summary>
    public IEnumerable<string> Keys()
    {
        if (Points.Length > 0)
        {
            var (times, currents) = (Points.Select(point => point.Time), Points.Select(point => point.Current));
            var repeats = Frequency is { } frequency ? $", base-frequency: {Numbers.Format(frequency)}, bipolar: true" : "";
            yield return $"waveform: {{time: {DescribedSurvey.List(times)}, current: {DescribedSurvey.List(currents)}{repeats}}}";
        }

        if (Filters.Length > 0)
        {
            var filters = Filters.Select(filter => $"{{cutoff: {Numbers.Format(filter.Cutoff)}, order: {filter.Order}}}");
            yield return $"filters: [{string.Join(", ", filters)}]";
        }
    }

    public bool IsLike(Pulse other)
    {
        static bool IsNear(double a, double b) => Math.Abs(a - b) <= Tolerance * Math.Max(Math.Abs(a), Math.Abs(b));
        return Points.Length == other.Points.Length && IsNear(Frequency ?? 0, other.Frequency ?? 0) &&
            Filters.SequenceEqual(other.Filters) &&
            Points.Zip(other.Points, (a, b) => IsNear(a.Time, b.Time) && Math.Abs(a.Current - b.Current) <= Tolerance).All(near => near);
    }
}
