using System.Collections.Immutable;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

internal sealed class TdemFormat() : ControlledSourceFormat<TdemComponent>("time", "times", "[1e-4, 1e-3]")
{
    public const string GateEnd = "time_end";

    private const int HighestOrder = 8;

    public override string Convention =>
        "E in V/m, H in A/m, B in T, dB/dt in T/s and voltage in V along the wire's path, for the source's current or moment; " +
        "times in s on the waveform's clock; azimuth is clockwise from north and dip is downward, in degrees";

    public override string[] Keys => [.. base.Keys, "waveform", "filters", SoundingTable.PulseKey];

    public override string[] ValueColumns => ["value"];

    public override string[] DerivedColumns => [];

    protected override bool ChannelsRunFastest => true;

    public override double[] Derive(Survey survey, int row, ReadOnlySpan<double> values, EarthModel earth) => [];

    public override (Survey Survey, Table Table) Read(JobNode survey, Table? table, InputFiles files) =>
        survey[SoundingTable.PulseKey] is { } needless && table?.Sources is null
            ? throw needless.Error("chooses among the waveforms of a USF file, but these data describe none. Remove it.")
            : base.Read(survey, table, files);

    protected override string[] NumericColumns(Table table) => [.. base.NumericColumns(table), GateEnd];

    protected override double ReadChannel(JobNode item) => item.Number();

    protected override Survey Create(JobNode survey, ImmutableArray<Source> sources, IEnumerable<Row> rows, WireList wires)
    {
        var read = new TdemSurvey(sources, [.. rows.Select(Datum)])
        {
            Wires = wires.All,
            Filters = [.. survey["filters"]?.Items().Select(ReadFilter) ?? []],
        };
        return survey["waveform"] is { } shape ? WithWaveform(read, shape) : read;
    }

    private static TdemDatum Datum(Row row) => new(row.Source, row.Given.Number("time"), row.At, row.Component, Gate(row.Given))
    {
        Azimuth = row.Azimuth,
        Dip = row.Dip,
        Wire = row.Wire,
    };

    private static double Gate(TableRow row) => row[GateEnd].Length > 0 ? row.Number(GateEnd) - row.Number("time") : 0;

    private static LowPassFilter ReadFilter(JobNode filter) =>
        new(filter.WithKeys("cutoff", "order").Required("cutoff", "3e5").Positive(), filter["order"]?.Count(1, HighestOrder) ?? 1);

    private static TdemSurvey WithWaveform(TdemSurvey survey, JobNode shape)
    {
        var times = shape.WithKeys("time", "current", "period", "base-frequency", "bipolar").Required("time", "[-2e-5, 0]").SomeItems();
        var currents = shape.Required("current", "[1, 0]").Items(times.Length, $"one value for each of the {times.Length} times");
        var (period, isBipolar) = (ReadPeriod(shape), shape["bipolar"]?.Flag() ?? false);
        if (isBipolar && period is null)
        {
            throw shape["bipolar"]!.Error("is true, but the waveform does not repeat. Add 'base-frequency' in Hz or 'period' in seconds.");
        }

        return survey with
        {
            Waveform = [.. times.Zip(currents, (time, current) => new WaveformPoint(time.Number(), current.Number()))],
            Period = period,
            IsBipolar = isBipolar,
        };
    }

    private static double? ReadPeriod(JobNode shape)
    {
        if ((shape["period"] ?? shape["base-frequency"]) is null)
        {
            return null;
        }

        var (key, value) = shape.Either("period", "base-frequency");
        return key == "period" ? value.Positive() : 1 / value.Positive();
    }
}
