using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>A survey's 'select' and 'floors': which readings are used, at which frequencies, and with what least errors.</summary>
internal static class MtSelection
{
    // Frequencies this close count as one, and none is interpolated across a gap wider than this factor.
    private const double Same = 0.01;
    private const double WidestGap = 4;

    public static List<MtReading> Select(List<MtReading> readings, JobNode select, ICollection<string> warnings)
    {
        select.WithKeys("range", "frequencies", "components", "exclude");
        var stations = readings.Select(reading => reading.Station).Distinct().ToArray();
        var excluded = select["exclude"]?.Items().Select(item => stations.Contains(item.Text)
            ? item.Text
            : throw item.Error($"is {Spelling.Quoted(item.Text)}, which is no station. {Spelling.Suggest(item.Text, stations)}"))
            .ToHashSet();
        var components = select["components"]?.SomeItems().Select(item => item.Choice<MtComponent>()).ToHashSet();
        var range = select["range"]?.Items(2, "two frequencies: [from, to]").Select(item => item.Positive()).Order().ToArray();
        readings =
            readings.FindAll(reading => excluded?.Contains(reading.Station) != true && components?.Contains(reading.Component) != false);

        if (select["frequencies"] is { } list)
        {
            var frequencies = Layout.Logarithmic(list);
            var wanted = readings.GroupBy(reading => (reading.Station, reading.Component))
                .SelectMany(curve => Resampled([.. curve.OrderBy(reading => reading.Frequency)], frequencies)).ToArray();
            readings = [.. wanted.OfType<MtReading>()];
            if (readings.Count < wanted.Length)
            {
                warnings.Add(
                    $"{wanted.Length - readings.Count} of the {wanted.Length} selected values have no data on both sides of their " +
                    "frequency, and were left out.");
            }
        }

        readings = readings.FindAll(reading =>
            range is null || (reading.Frequency >= range[0] * (1 - Same) && reading.Frequency <= range[1] * (1 + Same)));
        return readings.Count > 0 ? readings : throw select.Error("leaves no data. Check its frequencies, which are in Hz.");
    }

    /// <summary>An impedance's floor is a part of √|zxy zyx| at its station and frequency; a tipper's is absolute.</summary>
    public static List<MtReading> Floor(List<MtReading> readings, JobNode floors)
    {
        floors.WithKeys("impedance", "tipper");
        var (impedance, tipper) = (floors["impedance"]?.Positive() ?? double.NaN, floors["tipper"]?.Positive() ?? double.NaN);
        if (impedance >= 1)
        {
            throw floors["impedance"]!.Error($"is {floors["impedance"]!.Text}. Give a fraction below 1: 0.05 is 5 %.");
        }

        var sizes = readings.Where(reading => reading.Component is MtComponent.Zxy or MtComponent.Zyx)
            .GroupBy(reading => (reading.Station, reading.Frequency))
            .ToDictionary(same => same.Key, same => Math.Exp(same.Average(reading => Math.Log(reading.Value.Magnitude))));
        return readings.ConvertAll(reading => reading with
        {
            Std = double.MaxNumber(
                reading.Std, reading.IsTipper
                    ? tipper
                    : impedance * sizes.GetValueOrDefault((reading.Station, reading.Frequency), reading.Value.Magnitude)),
        });
    }

    /// <summary>One component of a station, with null where it has no value. Values in different frames are never mixed.</summary>
    private static IEnumerable<MtReading?> Resampled(MtReading[] curve, IEnumerable<double> frequencies)
    {
        var frames = curve.GroupBy(reading => reading.Azimuth).OrderBy(frame => Math.Abs(frame.Key))
            .Select(frame => frame.ToArray()).ToArray();

        // Where only some frequencies could be turned to north, the frames are pieces of one curve, and must not both give a value.
        return curve.DistinctBy(reading => reading.Frequency).Count() == curve.Length
            ? frequencies.Select(frequency => frames.Select(frame => At(frame, frequency)).FirstOrDefault(found => found is not null))
            : frames.SelectMany(frame => frequencies.Select(frequency => At(frame, frequency)));
    }

    /// <summary>Linear in log frequency, after an impedance is divided by the root of the frequency.</summary>
    private static MtReading? At(MtReading[] curve, double frequency)
    {
        var next = Array.FindIndex(curve, reading => reading.Frequency >= frequency * (1 - Same));
        var isExact = next >= 0 && curve[next].Frequency <= frequency * (1 + Same);
        if (!isExact && (next <= 0 || curve[next].Frequency > WidestGap * curve[next - 1].Frequency))
        {
            return null;
        }

        var (low, high) = (curve[isExact ? next : next - 1], curve[next]);
        var part = isExact ? 0 : Math.Log(frequency / low.Frequency) / Math.Log(high.Frequency / low.Frequency);
        double Scale(MtReading reading) => reading.IsTipper ? 1 : Math.Sqrt(frequency / reading.Frequency);
        var (lower, upper) = ((1 - part) * Scale(low), part * Scale(high));
        return low with
        {
            Frequency = frequency,
            Value = (lower * low.Value) + (upper * high.Value),
            Std = (lower * low.Std) + (upper * high.Std),
        };
    }
}
