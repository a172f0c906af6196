using System.Collections.Immutable;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A row of a controlled-source survey without its frequency or time. The component is null if it is none that is known.</summary>
internal readonly record struct Measurement(int Source, Vector3D At, Component? Component, double Azimuth, double Dip, int Wire);

/// <summary>What surveys in frequency and in time have in common, as it is given and before it is checked.</summary>
internal sealed record SensorLayout(
    ImmutableArray<Source> Sources, ImmutableArray<ReceiverWire> Wires, int RowCount, Func<int, Measurement> Row)
{
    public IEnumerable<Vector3D> Places =>
        Sources.SelectMany(source => source.Points()).Concat(Enumerable.Range(0, RowCount).Select(Row).SelectMany(PointsOf));

    public IEnumerable<(string Name, Source Source)> Transmitters => Sources.Select(source => ($"source {source.Name}", source));

    public int CountReceivers() => Enumerable.Range(0, RowCount).Select(row => Row(row) with { Source = 0 }).Distinct().Count();

    /// <summary>The wire of a row that measures a voltage, if its index is right.</summary>
    public ReceiverWire? WireOf(Measurement row) =>
        row.Component is { TakesWire: true } && !Wires.IsDefault ? Wires.ElementAtOrDefault(row.Wire) : null;

    public RowFacts Describe(int row, double channel)
    {
        var (one, source) = (Row(row), Sources[Row(row).Source]);
        var at = Box.Around(PointsOf(one)).Centre;
        var receiver = WireOf(one)?.Name ?? RowFacts.Name(at);
        return new(source.Name, receiver, channel, one.Component!.Name, Box.Around(source.Points()).Centre, at);
    }

    /// <summary>That of a row's receiver, and that of its source. A wire has the middle of its lowest and highest point.</summary>
    public Func<int, double[]> ElevationsUsed(Survey survey, PlanningContext context)
    {
        var channels = Channel.OfRows(survey, this, context);
        return row => [Box.Around(channels[row].Receiver.Points()).Centre.Z, Box.Around(channels[row].Source.Points()).Centre.Z];
    }

    private IEnumerable<Vector3D> PointsOf(Measurement row) => WireOf(row) is { Path.IsDefaultOrEmpty: false } wire ? wire.Path : [row.At];
}
