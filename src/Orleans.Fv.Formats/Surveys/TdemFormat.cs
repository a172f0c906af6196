using System.Collections.Immutable;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

internal sealed class TdemFormat : SurveyFormat
{
    private const string GateEnd = "time_end";

    private static readonly Dictionary<string, TdemComponent> Components = Spelling.Members<TdemComponent>();

    public override string[] Schemes => ["yee", "lebedev", "potentials"];

    public override string Convention =>
        "E in V/m, H in A/m and dB/dt in T/s for the source's current or moment; times in s on the waveform's clock";

    public override string[] Keys => ["sources", "elevation", "waveform"];

    public override string[] LayoutKeys => ["receivers", "times", "components"];

    public override string[] KeyColumns => ["source", "time", "x", "y", "z", "component"];

    public override string[] TextColumns => ["source", "component"];

    public override string[] ValueColumns => ["value"];

    public override string[] DerivedColumns => [];

    public override Table ReadTable(TextFile file) =>
        TableReader.Read(file, KeyColumns, [.. KeyColumns.Except(TextColumns), .. ValueColumns, StdColumn, GateEnd]);

    public override (Survey Survey, Table Table) Read(JobNode survey, Table? table, InputFiles files)
    {
        var sources =
            SourceList.Read(survey.Required("sources", "[{name: tx, type: magnetic-dipole, at: [0, 0, 30], direction: z}]"), files);
        var indices = sources.Index().ToDictionary(source => source.Item.Name, source => source.Index);
        table ??= LayOut(survey, sources);
        var data = table.Rows.Select(row => new TdemDatum(
            row.Choice("source", indices), row.Number("time"), row.Point("x", "y", "z"), row.Choice("component", Components),
            row[GateEnd].Length > 0 ? row.Number(GateEnd) - row.Number("time") : 0));
        return (new TdemSurvey(sources, [.. data])
        {
            IsRelativeToGround = IsRelative(survey),
            Waveform = survey["waveform"] is { } shape
            ? ReadWaveform(shape)
            : []
        }, table);
    }

    public override string[] KeyFields(Survey survey, int row)
    {
        var tdem = (TdemSurvey)survey;
        return KeyFields(tdem.Sources, tdem.Data[row]);
    }

    public override double[] Derive(Survey survey, int row, ReadOnlySpan<double> values, EarthModel earth) => [];

    private static string[] KeyFields(ImmutableArray<Source> sources, TdemDatum datum) =>
        [sources[datum.Source].Name, Numbers.Format(datum.Time), .. Fields(datum.At), Spelling.Of(datum.Component)];

    private static ImmutableArray<WaveformPoint> ReadWaveform(JobNode shape)
    {
        var times = shape.WithKeys("time", "current").Required("time", "[-2e-5, 0]").SomeItems();
        var currents = shape.Required("current", "[1, 0]").Items(times.Length, $"one value for each of the {times.Length} times");
        return [.. times.Zip(currents, (time, current) => new WaveformPoint(time.Number(), current.Number()))];
    }

    private Table LayOut(JobNode survey, ImmutableArray<Source> sources)
    {
        var list = survey.Required("receivers", "[[100, 0, 0]]");
        var (receivers, times) =
            (Layout.Lines(list).SelectMany(line => line).ToArray(), Layout.Logarithmic(survey.Required("times", "[1e-4, 1e-3]")));
        TdemComponent[] components = [.. survey.Required("components", "[dbzdt]").SomeItems().Select(item => item.Choice(Components))];
        Layout.CheckSize(list, (double)sources.Length * times.Length * receivers.Length * components.Length);

        var table = new Table(list.Place, KeyColumns);
        foreach (var (line, datum) in
            from source in Enumerable.Range(0, sources.Length)
            from receiver in receivers
            from component in components
            from time in times
            select (receiver.Line, new TdemDatum(source, time, receiver.At, component)))
        {
            table.Add(line, KeyFields(sources, datum));
        }

        return table;
    }
}
