using System.Collections.Immutable;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

internal sealed class TdemFormat() : ControlledSourceFormat<TdemComponent>("time", "times", "[1e-4, 1e-3]")
{
    private const string GateEnd = "time_end";

    public override string Convention =>
        "E in V/m, H in A/m and dB/dt in T/s for the source's current or moment; times in s on the waveform's clock";

    public override string[] Keys => [.. base.Keys, "waveform"];

    public override string[] ValueColumns => ["value"];

    public override string[] DerivedColumns => [];

    protected override bool ChannelsRunFastest => true;

    public override Table ReadTable(TextFile file) =>
        TableReader.Read(file, KeyColumns, [.. KeyColumns.Except(TextColumns), .. ValueColumns, StdColumn, GateEnd]);

    public override string[] KeyFields(Survey survey, int row)
    {
        var (source, time, at, component, _) = ((TdemSurvey)survey).Data[row];
        return KeyFields(((TdemSurvey)survey).Sources[source], time, at, component);
    }

    public override double[] Derive(Survey survey, int row, ReadOnlySpan<double> values, EarthModel earth) => [];

    protected override Survey Create(
        JobNode survey, ImmutableArray<Source> sources,
            IEnumerable<(TableRow Row, int Source, Vector3D At, TdemComponent Component)> rows) =>
        new TdemSurvey(
            sources, [.. rows.Select(one => new TdemDatum(one.Source, one.Row.Number("time"), one.At, one.Component, Gate(one.Row)))])
        {
            Waveform = survey["waveform"] is { } shape ? ReadWaveform(shape) : [],
        };

    private static double Gate(TableRow row) => row[GateEnd].Length > 0 ? row.Number(GateEnd) - row.Number("time") : 0;

    private static ImmutableArray<WaveformPoint> ReadWaveform(JobNode shape)
    {
        var times = shape.WithKeys("time", "current").Required("time", "[-2e-5, 0]").SomeItems();
        var currents = shape.Required("current", "[1, 0]").Items(times.Length, $"one value for each of the {times.Length} times");
        return [.. times.Zip(currents, (time, current) => new WaveformPoint(time.Number(), current.Number()))];
    }
}
