using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A source with a receiver, both where they are in the model.</summary>
/// <param name="SourceIndex">The source's place in the survey.</param>
/// <param name="Source">The source, with a loop's turns counted into its current.</param>
/// <param name="Receiver">The source of unit strength that has the receiver's weights.</param>
/// <param name="Component">What is measured.</param>
internal sealed record Channel(int SourceIndex, Source Source, Source Receiver, Component Component)
{
    /// <summary>Whether the source's own field is infinite at the receiver.</summary>
    public bool IsOnSource { get; } = Source.Overlaps(Receiver) ||
        Receiver.Electrodes().Any(end => Source.Electrodes().Any(other => (end - other).Length() < SourceGeometry.Touching));

    /// <summary>Whether both are coils or loops, so that the receiver reads a flux that has a closed form in free space.</summary>
    public bool IsInductive => Source.IsInductive() && Receiver.IsInductive();

    /// <summary>The receiver, for the start of a sentence in a message.</summary>
    public string Subject => Receiver is Wire wire ? $"receiver {wire.Name}" : $"receiver {Receiver.Points()[0]}";

    /// <summary>The checked channel of each row of a survey. Rows that measure the same share one.</summary>
    /// <exception cref="InputException">A source or a receiver cannot be modelled.</exception>
    public static Channel[] OfRows(Survey survey, SensorLayout layout, PlanningContext context)
    {
        var checks = new SensorChecks(survey, layout, context);
        var sources = new Source?[layout.Sources.Length];
        var (wires, known) = (new Dictionary<int, Source>(), new Dictionary<Measurement, Channel>());
        Source Placed(Source given, string subject)
        {
            var placed = given.Moved(point => context.Absolute(survey, point));
            checks.CheckSource(placed, subject);
            return placed is Wire wire ? wire with { Current = wire.Turns * wire.Current, Turns = 1 } : placed;
        }

        Channel Create(Measurement one, int row)
        {
            checks.CheckRow(one, row);
            var source = sources[one.Source] ??= Placed(layout.Sources[one.Source], $"Source {layout.Sources[one.Source].Name}");
            var receiver = layout.WireOf(one) is not { } wire ? PointReceiver(one, context.Absolute(survey, one.At), context.Earth)
                : wires.GetValueOrDefault(one.Wire) ??
                    (wires[one.Wire] = Placed(new Wire(wire.Name, wire.Path, 1) { Turns = wire.Turns }, $"Receiver {wire.Name}"));
            var channel = new Channel(one.Source, source, receiver, one.Component!);
            checks.CheckReceiver(channel, row);
            return channel;
        }

        var rows = Enumerable.Range(0, layout.RowCount).Select(layout.Row);
        return [.. rows.Select((one, row) => known.GetValueOrDefault(one) ?? (known[one] = Create(one, row)))];
    }

    /// <summary>Where nothing is magnetic a coil reads H too, and then shares its adjoint field with the rows for B.</summary>
    private static Source PointReceiver(Measurement one, Vector3D at, EarthModel earth)
    {
        var direction = one.Component!.Direction(one.Azimuth, one.Dip);
        return one.Component.Quantity switch
        {
            Quantity.ElectricField => new Electrometer(at, direction),
            Quantity.MagneticField or Quantity.PartsPerMillion when earth.IsMagnetic() => new Magnetometer(at, direction),
            _ => new MagneticDipole("B", at, direction, 1),
        };
    }
}
