using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A source with a receiver, both placed among the layers of a sounding. It reads what their weights read on a mesh.</summary>
internal abstract class LayerProbe
{
    /// <summary>Whether it holds only the ground's answer, of which sensors in the air sense the electric mode alone.</summary>
    public virtual bool IsReflected => false;

    /// <summary>The reading in free space, if that is left out of the kernels.</summary>
    public virtual double Direct => 0;

    /// <summary>The distance over which it measures.</summary>
    public abstract double Size { get; }

    /// <summary>Horizontal offsets count as at least this.</summary>
    public virtual double LeastOffset => 1e-7 * Size;

    /// <summary>Below this wavenumber the ground adds nothing that matters.</summary>
    public abstract double LeastWavenumber { get; }

    /// <summary>Each element of the source with each of the receiver.</summary>
    public abstract IEnumerable<(Element Source, Element Receiver)> Pairs();
}

/// <summary>An array of electrodes, which reads a potential at the frequency zero.</summary>
internal sealed class ElectrodeProbe(DcDatum array) : LayerProbe
{
    public override double Size { get; } = DcLayout.Couples(array).Max(couple => (couple.Current - couple.Potential).Length());

    // A pole's potential gathers this part of the basement's resistivity from still longer waves.
    public override double LeastWavenumber => 1e-9 / Size;

    public override IEnumerable<(Element Source, Element Receiver)> Pairs() => DcLayout.Couples(array).Select(couple =>
        (Element.Pole(couple.Current, couple.Sign), Element.Pole(couple.Potential, 1) with { Inductions = 1 }));
}

/// <summary>The sensors of a controlled-source survey.</summary>
internal sealed class ChannelProbe : LayerProbe
{
    // In parts of the size: the shortest panels of the sums over two wires, and the gap that is left between sensors that touch.
    private const double OuterPanel = 1e-2, InnerPanel = 1e-3, Gap = 1e-4;

    private const int PanelsAlongAWire = 8;

    // In metres: the gap between two points at one place.
    private const double GapOfPoints = 0.1;

    private readonly Channel channel;
    private readonly LayerStack stack;
    private readonly Source source, receiver;

    public ChannelProbe(Channel channel, LayerStack stack)
    {
        (this.channel, this.stack, source) = (channel, stack, channel.Source.Moved(stack.Place));
        receiver = (channel.Receiver is Electrometer meter ? new ElectricDipole("E", meter.At, meter.Direction, 1) : channel.Receiver)
            .Moved(stack.Place);
        var box = Box.Around(source.Points().Concat(receiver.Points()));
        IsReflected = channel.IsInductive && box.Z.Min >= stack.Surface;
        Size = Math.Max(box.Diagonal.Length() + (IsReflected ? 2 * (box.Z.Min - stack.Surface) : 0), GapOfPoints);
    }

    public override bool IsReflected { get; }

    /// <summary>It is that of the sensors where they truly are, so ppm stay exact on a slope.</summary>
    public override double Direct => IsReflected ? FreeSpace.Coupling(channel.Source, channel.Receiver) : 0;

    public override double Size { get; }

    public override double LeastOffset => (source, receiver) switch
    {
        (not Wire, not Wire) when channel.IsOnSource => GapOfPoints,
        _ when channel.IsOnSource || (source is Wire && receiver is Wire) => Math.Min(Gap * Size, GapOfPoints),
        _ => base.LeastOffset,
    };

    public override double LeastWavenumber => 1e-4 / Size;

    /// <summary>Why layers cannot give its reading; null if they can. Sums over sloping wires cancel too far in these cases.</summary>
    public string? Fault => (Slopes(source), Slopes(receiver)) switch
    {
        _ when !channel.IsOnSource && source.Overlaps(receiver) => "fall on one another once the ground is made level",
        _ when IsReflected => null,
        (true, true) => "are both wires whose height above the ground varies",
        (false, false) => null,
        _ when channel.IsOnSource => "touch, and the wire's height above the ground varies",
        _ when IsChargedInAir(source) && IsChargedInAir(receiver) => "are a sloping wire and an electric sensor, both in the air",
        _ => null,
    };

    public override IEnumerable<(Element Source, Element Receiver)> Pairs()
    {
        // Summed over a wire, a field is smooth along that wire but for its corners.
        double NearWire(Wire wire, Vector3D at) =>
            Math.Min(wire.Path.Min(corner => (corner - at).Length()), Math.Max(wire.DistanceTo(at), Size / PanelsAlongAWire));
        double NearSource(Vector3D at) =>
            source is Wire wire ? Math.Max(NearWire(wire, at), OuterPanel * Size) : Math.Max(source.DistanceTo(at), LeastOffset);
        var shortest = receiver is Wire ? InnerPanel * Size : LeastOffset;
        var hasMagneticMode = !IsReflected && !IsInsulated(source, receiver) && !IsInsulated(receiver, source);
        return
            from one in Element.Of(receiver, stack, NearSource)
            where hasMagneticMode || one.Mode == LayerMode.TransverseElectric
            from other in Element.Of(source, stack, at => Math.Max((at - one.At).Length(), shortest))
            where other.Mode == one.Mode
            select (other, one);
    }

    private static bool Slopes(Source sensor) => sensor.Points().Any(point => point.Z != sensor.Points()[0].Z);

    /// <summary>Whether a coil or a loop is parted from the other sensor by air, which the magnetic mode's currents cannot cross.</summary>
    private bool IsInsulated(Source sensor, Source other) =>
        sensor.IsInductive() && sensor.Points().All(point => point.Z > stack.Surface) && !IsChargedInAir(other);

    private bool IsChargedInAir(Source sensor) => sensor is not MagneticDipole && sensor.Points().Any(point => point.Z > stack.Surface);
}
