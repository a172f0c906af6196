using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.ReceiverColumns;

namespace Orleans.Fv.Formats;

/// <summary>
/// The 'receivers' and 'components' of a survey without a table. Each point takes every component that is measured at a point, and each
/// name of a wire every one that is measured along a wire.
/// </summary>
internal sealed class ReceiverLayout
{
    private readonly Sensor[] atPoints, alongWires;
    private readonly Station[] points;
    private readonly JobNode[] names;

    public ReceiverLayout(JobNode receivers, JobNode components, Dictionary<string, Component> known, WireList wires)
    {
        Sensor[] sensors = [.. components.SomeItems().Select(item => ReadSensor(item, known))];
        atPoints = Array.FindAll(sensors, sensor => !sensor.Component.TakesWire);
        alongWires = Array.FindAll(sensors, sensor => sensor.Component.TakesWire);

        // A wire may be called 12, so only the components tell three names from the coordinates of one point.
        var items = receivers.SomeItems();
        var words = Array.FindAll(items, IsWord);
        names = alongWires.Length > 0 ? words : [];
        if (alongWires.Length == 0 && Array.Find(words, word => wires.Has(word.Text) && !Numbers.TryParse(word.Text, out _)) is { } idle)
        {
            throw idle.Error($"names the wire '{idle.Text}', but no component is measured along a wire. Add voltage to the components.");
        }

        if (alongWires is [var first, ..] && names.Length == 0)
        {
            throw receivers.Error($"names no wire for {first.Component.Name}. Add the name of one of survey.wires, or of a wire source.");
        }

        var lines = names.Length == 0 ? Layout.Lines(receivers) : Layout.Lines(receivers, Array.FindAll(items, item => !IsWord(item)));
        points = [.. lines.SelectMany(line => line)];
        if (points.Length == 0 && atPoints is [var homeless, ..])
        {
            throw receivers.Error($"has no point for {homeless.Component.Name}. Add one, such as [100, 0, 0], or remove that component.");
        }

        if (points.Length > 0 && atPoints.Length == 0)
        {
            throw receivers.Error("has points, but no component is measured at a point. Add one, such as ex, or remove the points.");
        }
    }

    public Component[] Components => [.. atPoints.Concat(alongWires).Select(sensor => sensor.Component)];

    /// <summary>The rows for one source and one frequency or time.</summary>
    public double Count => ((double)points.Length * atPoints.Length) + ((double)names.Length * alongWires.Length);

    /// <summary>The points and then the wires, with the component changing fastest.</summary>
    public IEnumerable<Receiver> Receivers() =>
        points.SelectMany(point => atPoints.Select(sensor => new Receiver(point.Line, sensor, point.At, "")))
            .Concat(names.SelectMany(name => alongWires.Select(sensor => new Receiver(name.Place.Line, sensor, default, name.Text))));

    private static bool IsWord(JobNode item) => !item.IsList && !item.IsMap;

    private static Sensor ReadSensor(JobNode item, Dictionary<string, Component> known)
    {
        var name = item.IsMap ? item.WithKeys("component", AzimuthColumn, DipColumn).Required("component", "e") : item;
        var component = name.Choice(known);
        if (component.TakesDirection)
        {
            var dip = item.IsMap ? item.Required(DipColumn, "0") : throw item.Error(
                $"has {component.Name}, which needs a direction. {DirectionRemedy}: {{component: {component.Name}, azimuth: 37, dip: 4}}.");
            return new(component, item.Required(AzimuthColumn, "37").Number(), ReadDip(dip.Place, dip.Text));
        }

        if (item.IsMap && (item[AzimuthColumn] ?? item[DipColumn]) is { } stray)
        {
            var other = Turned(component, known.Values) is { } turned ? $", or write the component as '{turned.Name}'" : "";
            throw stray.Error($"does not turn {component.Name}. Remove it{other}.");
        }

        return new(component);
    }

    /// <summary>An item of 'components'.</summary>
    public sealed record Sensor(Component Component, double Azimuth = 0, double Dip = 0);

    /// <summary>A sensor at a point or along a wire, and the line of the job file that put it there.</summary>
    public sealed record Receiver(int Line, Sensor Sensor, Vector3D At, string Wire)
    {
        /// <summary>What a table would have under one of the receiver's columns, or under 'component'.</summary>
        public string Field(string column) => IsRemark(column, Sensor.Component) ? "" : column switch
        {
            "x" => Numbers.Format(At.X),
            "y" => Numbers.Format(At.Y),
            "z" => Numbers.Format(At.Z),
            WireColumn => Wire,
            AzimuthColumn => Numbers.Format(Sensor.Azimuth),
            DipColumn => Numbers.Format(Sensor.Dip),
            _ => Sensor.Component.Name,
        };
    }
}
