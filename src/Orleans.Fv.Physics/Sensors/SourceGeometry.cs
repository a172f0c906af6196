using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The shape of a source, and its field in free space.</summary>
internal static class SourceGeometry
{
    public static IReadOnlyList<Vector3D> Points(this Source source) => source switch
    {
        Wire wire => wire.Path.IsDefault ? [] : wire.Path,
        ElectricDipole dipole => [dipole.At],
        _ => [((MagneticDipole)source).At],
    };

    public static Source Moved(this Source source, Func<Vector3D, Vector3D> move) => source switch
    {
        Wire wire => wire with { Path = [.. wire.Points().Select(move)] },
        ElectricDipole dipole => dipole with { At = move(dipole.At) },
        _ => (MagneticDipole)source with { At = move(((MagneticDipole)source).At) },
    };

    /// <summary>The points at which current enters the ground. A loop and a coil have none.</summary>
    public static IReadOnlyList<Vector3D> Electrodes(this Source source) => source switch
    {
        Wire wire when wire.Path[0] != wire.Path[^1] => [wire.Path[0], wire.Path[^1]],
        ElectricDipole dipole => [dipole.At],
        _ => [],
    };

    public static Vector3D NearestPoint(this Source source, Vector3D to) => source is Wire wire
        ? wire.Segments().Select(segment =>
        {
            var step = segment.End - segment.Start;
            return segment.Start + (Math.Clamp((to - segment.Start).Dot(step) / step.Dot(step), 0, 1) * step);
        }).MinBy(point => (point - to).Length())
        : source.Points()[0];

    public static double DistanceTo(this Source source, Vector3D point) => (source.NearestPoint(point) - point).Length();

    /// <summary>The quasi-static magnetic field in A/m, by the law of Biot and Savart.</summary>
    public static Vector3D FreeSpaceField(this Source source, Vector3D at)
    {
        if (source is Wire wire)
        {
            return wire.Segments().Aggregate(default(Vector3D), (sum, segment) =>
            {
                var (a, b) = (segment.Start - at, segment.End - at);
                var lengths = a.Length() * b.Length();
                return sum + (wire.Current / (4 * Math.PI) * (a.Length() + b.Length()) / (lengths * (lengths + a.Dot(b))) * a.Cross(b));
            });
        }

        var offset = at - source.Points()[0];
        var falloff = 1 / (4 * Math.PI * Math.Pow(offset.Length(), 3));
        if (source is ElectricDipole dipole)
        {
            return falloff * dipole.Moment / dipole.Direction.Length() * dipole.Direction.Cross(offset);
        }

        var coil = (MagneticDipole)source;
        var moment = coil.Moment / coil.Direction.Length() * coil.Direction;
        return falloff * ((3 * moment.Dot(offset) / offset.Dot(offset) * offset) - moment);
    }

    private static IEnumerable<(Vector3D Start, Vector3D End)> Segments(this Wire wire) =>
        wire.Path.Zip(wire.Path.Skip(1)).Where(segment => segment.First != segment.Second);
}
