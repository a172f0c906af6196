using System.Collections.Immutable;
using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>How a row of a controlled-source survey is measured, apart from its place. Only rows that agree share a curve.</summary>
/// <param name="Component">What is measured.</param>
/// <param name="Azimuth">Zero unless the component takes a direction.</param>
/// <param name="Dip">Likewise.</param>
/// <param name="Wire">Null unless it takes a wire.</param>
internal sealed record RowReceiver(Component Component, double Azimuth, double Dip, ReceiverWire? Wire)
{
    /// <summary>As azimuth/dip; empty if the component has no use for one.</summary>
    public string Direction => Component.TakesDirection ? $"{Figure(Azimuth, 6)}°/{Figure(Dip, 6)}°" : "";

    public string Unit => Component.Unit;

    /// <summary>Null for a survey of another kind.</summary>
    public static RowReceiver? Of(Survey survey, int row) => survey switch
    {
        FdemSurvey fdem when fdem.Data[row] is var datum =>
            Of(Component.Of(datum.Component), datum.Azimuth, datum.Dip, fdem.Wires, datum.Wire),
        TdemSurvey tdem when tdem.Data[row] is var datum =>
            Of(Component.Of(datum.Component), datum.Azimuth, datum.Dip, tdem.Wires, datum.Wire),
        _ => null,
    };

    private static RowReceiver Of(Component component, double azimuth, double dip, ImmutableArray<ReceiverWire> wires, int wire) =>
        new(component, azimuth, dip, component.TakesWire ? wires[wire] : null);
}
