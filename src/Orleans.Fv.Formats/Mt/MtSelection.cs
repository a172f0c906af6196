using System.Numerics;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>A survey's 'select' and 'floors': which readings are used, at which frequencies, and with what least errors.</summary>
internal static class MtSelection
{
    // Frequencies this close count as one, and none is interpolated across a gap wider than this factor.
    private const double Same = 0.01;
    private const double WidestGap = 4;

    private static readonly string[] SelectKeys = ["range", "frequencies", "components", "exclude"];

    /// <summary>Those that 'components' names. An impedance stands for its apparent resistivity and phase too.</summary>
    public static List<MtReading> OfComponents(List<MtReading> readings, JobNode? select)
    {
        if (select?.WithKeys(SelectKeys)["components"] is not { } list)
        {
            return readings;
        }

        var kinds = list.SomeItems().Select(item => item.Choice(MtTable.Kinds)).ToHashSet();
        var chosen = readings.FindAll(one => kinds.Contains(one.Kind) || (one.Kind.IsOffDiagonal && kinds.Contains(new(one.Component))));
        return chosen.Count > 0 || readings.Count == 0 ? chosen : throw select.Error(
            $"leaves no data. Choose among the components {string.Join(", ", readings.Select(one => one.Kind.Name).Distinct())}.");
    }

    /// <summary>Applies all of 'select' but its components.</summary>
    public static List<MtReading> Select(List<MtReading> readings, JobNode select, ICollection<string> warnings)
    {
        select.WithKeys(SelectKeys);
        var stations = readings.Select(reading => reading.Station).Distinct().ToArray();
        var excluded = select["exclude"]?.Items().Select(item => stations.Contains(item.Text)
            ? item.Text
            : throw item.Error($"is {Spelling.Quoted(item.Text)}, which is no station. {Spelling.Suggest(item.Text, stations)}"))
            .ToHashSet();
        var range = select["range"]?.Items(2, "two frequencies: [from, to]").Select(item => item.Positive()).Order().ToArray();
        readings = readings.FindAll(reading => excluded?.Contains(reading.Station) != true);

        if (select["frequencies"] is { } list)
        {
            var frequencies = Layout.Logarithmic(list);
            var wanted = readings.GroupBy(reading => (reading.Station, reading.Kind))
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

    /// <summary>
    /// An impedance's floor is a part of √|zxy zyx| at its station and frequency; a tipper's is absolute. Real data without a floor of
    /// their own get the error that the impedance's would cause.
    /// </summary>
    public static List<MtReading> Floor(List<MtReading> readings, JobNode floors)
    {
        floors.WithKeys("impedance", "tipper", "resistivity", "phase", "phase-tensor");
        double? Fraction(string key) => floors[key]?.Positive() is not >= 1
            ? floors[key]?.Positive()
            : throw floors[key]!.Error($"is {floors[key]!.Text}. Give a fraction below 1: 0.05 is 5 %.");
        var (impedance, tipper) = (Fraction("impedance") ?? double.NaN, floors["tipper"]?.Positive() ?? double.NaN);
        var resistivity = Fraction("resistivity") ?? (2 * impedance);
        var (phase, phaseTensor) = (floors["phase"]?.Positive() ?? double.RadiansToDegrees(impedance), floors["phase-tensor"]?.Positive());

        static (string, double) Site(MtReading reading) => (reading.Station, reading.Frequency);
        Dictionary<(string, double), double> Means(Predicate<MtKind> counts, Func<Complex, double> measure) => readings
            .Where(reading => counts(reading.Kind)).GroupBy(Site)
            .ToDictionary(same => same.Key, same => same.Average(reading => measure(reading.Value)));
        var logSizes = Means(kind => kind is { IsReal: false, IsOffDiagonal: true }, value => Math.Log(value.Magnitude));

        // The diagonal of a phase tensor holds tangents of phases, whose slope is 1 + tan².
        var slopes = Means(kind => kind is { Quantity: MtQuantity.PhaseTensor, Element: 0 or 3 }, value => 1 + (value.Real * value.Real));
        double FloorOf(MtReading reading) => reading.Kind switch
        {
            { IsTipper: true } => tipper,
            { Quantity: MtQuantity.ApparentResistivity } => resistivity * reading.Value.Magnitude,
            { Quantity: MtQuantity.Phase } => phase,
            { Quantity: MtQuantity.PhaseTensor } => phaseTensor ?? (impedance * slopes.GetValueOrDefault(Site(reading), 2)),
            _ => impedance * (logSizes.TryGetValue(Site(reading), out var log) ? Math.Exp(log) : reading.Value.Magnitude),
        };
        return readings.ConvertAll(reading => reading with { Std = double.MaxNumber(reading.Std, FloorOf(reading)) });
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

    /// <summary>Linear in log frequency, after an impedance is divided by the root of the frequency, and in log resistivity.</summary>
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
        double Scale(MtReading reading) => reading.IsImpedance ? Math.Sqrt(frequency / reading.Frequency) : 1;
        var (lower, upper) = ((1 - part) * Scale(low), part * Scale(high));
        return low with
        {
            Frequency = frequency,
            Value = low.Quantity switch
            {
                MtQuantity.Phase => (lower * low.Value.Real) + (upper * MtKind.PhaseNear(high.Value.Real, low.Value.Real)),
                MtQuantity.ApparentResistivity when low.Value.Real > 0 && high.Value.Real > 0 =>
                    Math.Pow(low.Value.Real, lower) * Math.Pow(high.Value.Real, upper),
                _ => (lower * low.Value) + (upper * high.Value),
            },
            Std = (lower * low.Std) + (upper * high.Std),
        };
    }
}
