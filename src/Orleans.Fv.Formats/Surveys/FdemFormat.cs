using System.Collections.Immutable;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

internal sealed class FdemFormat : SurveyFormat
{
    private static readonly Dictionary<string, FdemComponent> Components = Spelling.Members<FdemComponent>();
    private static readonly Dictionary<FdemComponent, string> ComponentNames =
        Components.ToDictionary(pair => pair.Value, pair => pair.Key);

    public override string[] Schemes => ["yee", "lebedev", "potentials"];

    public override string Convention =>
        "E in V/m and H in A/m for the source's current or moment; ppm is 1e6 (H - H0)/H0 with H0 in free space; phase in degrees";

    public override string[] Keys => ["sources", "elevation"];

    public override string[] LayoutKeys => ["receivers", "frequencies", "components"];

    public override string[] KeyColumns => ["source", "frequency", "x", "y", "z", "component"];

    public override string[] TextColumns => ["source", "component"];

    public override string[] ValueColumns => ["real", "imag"];

    public override string[] DerivedColumns => ["amplitude", "phase"];

    public override (Survey Survey, Table Table) Read(JobNode survey, Table? table, InputFiles files)
    {
        var sources =
            SourceList.Read(survey.Required("sources", "[{name: tx, type: magnetic-dipole, at: [0, 0, 30], direction: z}]"), files);
        var indices = sources.Index().ToDictionary(source => source.Item.Name, source => source.Index);
        table ??= LayOut(survey, sources);
        var data = table.Rows.Select(row => new FdemDatum(
            row.Choice("source", indices), row.Positive("frequency"), row.Point("x", "y", "z"), row.Choice("component", Components)));
        return (new FdemSurvey(sources, [.. data]) { IsRelativeToGround = IsRelative(survey) }, table);
    }

    public override string[] KeyFields(Survey survey, int row)
    {
        var fdem = (FdemSurvey)survey;
        return KeyFields(fdem.Sources, fdem.Data[row]);
    }

    public override double[] Derive(Survey survey, int row, ReadOnlySpan<double> values, EarthModel earth) =>
        [double.Hypot(values[0], values[1]), double.RadiansToDegrees(Math.Atan2(values[1], values[0]))];

    private static string[] KeyFields(ImmutableArray<Source> sources, FdemDatum datum) =>
        [sources[datum.Source].Name, Numbers.Format(datum.Frequency), .. Fields(datum.At), ComponentNames[datum.Component]];

    private Table LayOut(JobNode survey, ImmutableArray<Source> sources)
    {
        var list = survey.Required("receivers", "[[100, 0, 0]]");
        var receivers = Layout.Lines(list).SelectMany(line => line).ToArray();
        var frequencies = Layout.Logarithmic(survey.Required("frequencies", "[1, 10]"));
        FdemComponent[] components = [.. survey.Required("components", "[ex, hz]").SomeItems().Select(item => item.Choice(Components))];
        Layout.CheckSize(list, (double)sources.Length * frequencies.Length * receivers.Length * components.Length);

        var table = new Table(list.Place, KeyColumns);
        foreach (var (line, datum) in
            from source in Enumerable.Range(0, sources.Length)
            from frequency in frequencies
            from receiver in receivers
            from component in components
            select (receiver.Line, new FdemDatum(source, frequency, receiver.At, component)))
        {
            table.Add(line, KeyFields(sources, datum));
        }

        return table;
    }
}
