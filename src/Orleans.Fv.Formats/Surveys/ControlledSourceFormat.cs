using System.Collections.Immutable;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.ReceiverColumns;

namespace Orleans.Fv.Formats;

/// <summary>What the frequency and the time domain share: a row has a source, a frequency or a time, a receiver and a component.</summary>
/// <param name="channel">The column of the frequency or the time.</param>
/// <param name="channels">The key that lists them.</param>
/// <param name="example">A value of that key.</param>
internal abstract class ControlledSourceFormat<TComponent>(string channel, string channels, string example) : SurveyFormat
    where TComponent : struct, Enum
{
    private static readonly Dictionary<string, TComponent> Members =
        Enum.GetValues<TComponent>().ToDictionary(member => Component.Of(member).Name, StringComparer.OrdinalIgnoreCase);

    private static readonly Dictionary<string, Component> Components =
        Members.ToDictionary(pair => pair.Key, pair => Component.Of(pair.Value), Members.Comparer);

    public override string[] Schemes => ["yee", "lebedev", "potentials"];

    public override string[] Keys => ["sources", "wires", "elevation"];

    public override string[] LayoutKeys => ["receivers", channels, "components"];

    public override string[] KeyColumns => ["source", channel, .. PointColumns, "component"];

    public override string[] TextColumns { get; } = ["source", WireColumn, "component"];

    public override string[] ElevationColumns => ["elevation_used", "source_elevation_used"];

    /// <summary>Whether a receiver's channels follow one another in a table that is laid out, as the times of a decay do.</summary>
    protected virtual bool ChannelsRunFastest => false;

    protected override string OtherFormats => "A voltage has the column 'receiver' in place of x,y,z.";

    public override string[] RequiredColumns(string[] header) =>
        header.Contains(WireColumn, StringComparer.OrdinalIgnoreCase) && PointColumns.Except(header, StringComparer.OrdinalIgnoreCase).Any()
            ? ["source", channel, WireColumn, "component"]
            : KeyColumns;

    /// <summary>A column that no row has a use for is a remark, and results carry it like any other.</summary>
    public override string[] KeyColumnsOf(Table table) => KeyColumnsFor(
        [.. table.Rows.Select(row => row["component"]).Distinct().Select(name => Components.GetValueOrDefault(name)).OfType<Component>()]);

    public override string Spelled(TableRow row, string column) =>
        Components.TryGetValue(row["component"], out var component) && IsRemark(column, component)
            ? row[column]
            : base.Spelled(row, column);

    public override (Survey Survey, Table Table) Read(JobNode survey, Table? table, InputFiles files)
    {
        var sources = SourceList.Read(survey, table, files);
        var indices = sources.Index().ToDictionary(source => source.Item.Name, source => source.Index);
        var wires = new WireList(survey["wires"], sources);
        table ??= LayOut(survey, sources, wires);
        Row ReadRow(TableRow row)
        {
            var (source, component) = (row.Choice("source", indices), row.Choice("component", Components));
            var (azimuth, dip) = component.TakesDirection ? ReadDirection(row, component) : (0, 0);
            return component.TakesWire
                ? new(row, source, Members[component.Name]) { Wire = wires.IndexOf(ReadWireName(row, component), row.Place) }
                : new(row, source, Members[component.Name]) { At = ReadPoint(row, component), Azimuth = azimuth, Dip = dip };
        }

        var read = Create(survey, sources, table.Rows.Select(ReadRow), wires);
        WarnOfIdleDirections(table, Components, files.Warnings);
        return (WithElevation(read, survey), table);
    }

    /// <summary>Reads one item of the list of frequencies or times.</summary>
    protected abstract double ReadChannel(JobNode item);

    /// <param name="survey">The survey's part of the job file.</param>
    /// <param name="sources">Its sources.</param>
    /// <param name="rows">Its rows, each read when it is asked for.</param>
    /// <param name="wires">Complete once all rows have been read.</param>
    protected abstract Survey Create(JobNode survey, ImmutableArray<Source> sources, IEnumerable<Row> rows, WireList wires);

    private string[] KeyColumnsFor(Component[] used)
    {
        string[] IfUsed(params string[] columns) => Array.Exists(used, component => !IsRemark(columns[0], component)) ? columns : [];
        return ["source", channel, .. IfUsed(PointColumns), .. IfUsed(WireColumn), "component", .. IfUsed(DirectionColumns)];
    }

    private Table LayOut(JobNode survey, ImmutableArray<Source> sources, WireList wires)
    {
        var list = survey.Required("receivers", "[[100, 0, 0]]");
        var values = Layout.Logarithmic(survey.Required(channels, example), ReadChannel);
        var layout = new ReceiverLayout(list, survey.Required("components", "[ex, hz]"), Components, wires);
        Layout.CheckSize(list, (double)sources.Length * values.Length * layout.Count);
        var columns = KeyColumnsFor(layout.Components);
        var table = new Table(list.Place, columns);
        foreach (var (line, fields) in
            from source in sources
            from run in values.Chunk(ChannelsRunFastest ? values.Length : 1)
            from receiver in layout.Receivers()
            from value in run
            select (receiver.Line, (string[])[source.Name, Numbers.Format(value), .. columns.Skip(2).Select(receiver.Field)]))
        {
            table.Add(line, fields);
        }

        return table;
    }

    /// <summary>What a row says in either domain. What its component has no use for stays zero.</summary>
    protected readonly record struct Row(TableRow Given, int Source, TComponent Component)
    {
        public Vector3D At { get; init; }

        public double Azimuth { get; init; }

        public double Dip { get; init; }

        public int Wire { get; init; }
    }
}
