using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The shape of a source, or of the source that stands for a receiver.</summary>
internal static class SourceGeometry
{
    /// <summary>Positions that differ by less than this, in metres, are one.</summary>
    public const double Touching = 1e-6;

    public static IReadOnlyList<Vector3D> Points(this Source source) => source switch
    {
        Wire wire => wire.Path.IsDefault ? [] : wire.Path,
        ElectricDipole dipole => [dipole.At],
        MagneticDipole coil => [coil.At],
        Electrometer electrometer => [electrometer.At],
        Magnetometer magnetometer => [magnetometer.At],
        Electrode electrode => [electrode.At],
        _ => [],
    };

    public static Source Moved(this Source source, Func<Vector3D, Vector3D> move) => source switch
    {
        Wire wire => wire with { Path = [.. wire.Points().Select(move)] },
        ElectricDipole dipole => dipole with { At = move(dipole.At) },
        MagneticDipole coil => coil with { At = move(coil.At) },
        _ => throw new ArgumentException($"{source} is no transmitter.", nameof(source)),
    };

    /// <summary>The points at which current enters the ground. A loop and a coil have none.</summary>
    public static IReadOnlyList<Vector3D> Electrodes(this Source source) => source switch
    {
        Wire wire when wire.Path[0] != wire.Path[^1] => [wire.Path[0], wire.Path[^1]],
        ElectricDipole or Electrometer => source.Points(),
        _ => [],
    };

    /// <summary>Whether it couples to the ground by induction alone.</summary>
    public static bool IsInductive(this Source source) => source.Electrodes().Count == 0;

    public static Vector3D NearestPoint(this Source source, Vector3D to) => source is Wire wire
        ? wire.Segments().Select(segment =>
        {
            var step = segment.End - segment.Start;
            return segment.Start + (Math.Clamp((to - segment.Start).Dot(step) / step.Dot(step), 0, 1) * step);
        }).MinBy(point => (point - to).Length())
        : source.Points()[0];

    public static double DistanceTo(this Source source, Vector3D point) => (source.NearestPoint(point) - point).Length();

    public static IEnumerable<(Vector3D Start, Vector3D End)> Segments(this Wire wire) =>
        wire.Path.Zip(wire.Path.Skip(1)).Where(segment => segment.First != segment.Second);

    public static double Length(this Wire wire) => wire.Segments().Sum(segment => (segment.End - segment.Start).Length());

    /// <summary>Whether two sensors share a point sensor's place or a length of wire. Wires that only cross do not.</summary>
    public static bool Overlaps(this Source one, Source other)
    {
        if (one is not Wire wire || other is not Wire otherWire)
        {
            return (one is Wire ? one.DistanceTo(other.Points()[0]) : other.DistanceTo(one.Points()[0])) < Touching;
        }

        // A shared length begins and ends at corners, so it holds the middle between two corners on one segment.
        return wire.Segments().Any(segment =>
        {
            var piece = new Wire(wire.Name, [segment.Start, segment.End], 1);
            Vector3D[] corners = [segment.Start, segment.End, .. otherWire.Path.Where(corner => piece.DistanceTo(corner) < Touching)];
            corners = [.. corners.OrderBy(corner => (corner - segment.Start).Length())];
            return corners.Zip(corners.Skip(1)).Any(ends =>
                (ends.Second - ends.First).Length() > 1000 * Touching && other.DistanceTo(0.5 * (ends.First + ends.Second)) < Touching);
        });
    }
}
