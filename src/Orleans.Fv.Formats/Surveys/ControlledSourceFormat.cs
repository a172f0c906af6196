using System.Collections.Immutable;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>What the frequency and the time domain share: a row has a source, a frequency or a time, a place and a component.</summary>
/// <param name="channel">The column of the frequency or the time.</param>
/// <param name="channels">The key that lists them.</param>
/// <param name="example">A value of that key.</param>
internal abstract class ControlledSourceFormat<TComponent>(string channel, string channels, string example) : SurveyFormat
    where TComponent : struct, Enum
{
    private static readonly Dictionary<string, TComponent> Components = Spelling.Members<TComponent>();
    private static readonly Dictionary<TComponent, string> Names = Components.ToDictionary(pair => pair.Value, pair => pair.Key);

    public override string[] Schemes => ["yee", "lebedev", "potentials"];

    public override string[] Keys => ["sources", "elevation"];

    public override string[] LayoutKeys => ["receivers", channels, "components"];

    public override string[] KeyColumns => ["source", channel, "x", "y", "z", "component"];

    public override string[] TextColumns => ["source", "component"];

    /// <summary>Whether a receiver's channels follow one another in a table that is laid out, as the times of a decay do.</summary>
    protected virtual bool ChannelsRunFastest => false;

    public override (Survey Survey, Table Table) Read(JobNode survey, Table? table, InputFiles files)
    {
        var sources =
            SourceList.Read(survey.Required("sources", "[{name: tx, type: magnetic-dipole, at: [0, 0, 30], direction: z}]"), files);
        var indices = sources.Index().ToDictionary(source => source.Item.Name, source => source.Index);
        table ??= LayOut(survey, sources);
        var rows =
            table.Rows.Select(row => (row, row.Choice("source", indices), row.Point("x", "y", "z"), row.Choice("component", Components)));
        return (Create(survey, sources, rows) with { IsRelativeToGround = IsRelative(survey) }, table);
    }

    protected static string[] KeyFields(Source source, double channel, Vector3D at, TComponent component) =>
        [source.Name, Numbers.Format(channel), .. Fields(at), Names[component]];

    protected abstract Survey Create(
        JobNode survey, ImmutableArray<Source> sources, IEnumerable<(TableRow Row, int Source, Vector3D At, TComponent Component)> rows);

    private Table LayOut(JobNode survey, ImmutableArray<Source> sources)
    {
        var list = survey.Required("receivers", "[[100, 0, 0]]");
        var receivers = Layout.Lines(list).SelectMany(line => line).ToArray();
        var values = Layout.Logarithmic(survey.Required(channels, example), mayBeZero: true);
        TComponent[] components = [.. survey.Required("components", "[ex, hz]").SomeItems().Select(item => item.Choice(Components))];
        Layout.CheckSize(list, (double)sources.Length * values.Length * receivers.Length * components.Length);
        var table = new Table(list.Place, KeyColumns);
        foreach (var (line, fields) in
            from source in sources
            from run in values.Chunk(ChannelsRunFastest ? values.Length : 1)
            from receiver in receivers
            from component in components
            from value in run
            select (receiver.Line, KeyFields(source, value, receiver.At, component)))
        {
            table.Add(line, fields);
        }

        return table;
    }
}
