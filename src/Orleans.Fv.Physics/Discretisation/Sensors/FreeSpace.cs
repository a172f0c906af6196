using MathNet.Numerics;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The quasi-static magnetic field of a source in free space.</summary>
internal static class FreeSpace
{
    /// <summary>H in A/m, by the law of Biot and Savart.</summary>
    public static Vector3D Field(Source source, Vector3D at)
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
        return source is ElectricDipole
            ? falloff * Moment(source).Cross(offset)
            : falloff * ((3 * Moment(source).Dot(offset) / offset.Dot(offset) * offset) - Moment(source));
    }

    /// <summary>
    /// What a coil or a loop reads of a source: the flux through it, over μ₀. For sensors that overlap it is infinite, and is left out.
    /// </summary>
    public static double Coupling(Source source, Source receiver) => (source, receiver) switch
    {
        _ when source.Overlaps(receiver) => 0,
        (Wire one, Wire other) => other.Current * other.Segments().Sum(segment => Circulation(one, segment.Start, segment.End)),
        (_, Wire) => Coupling(receiver, source),
        _ => Field(source, receiver.Points()[0]).Dot(Moment(receiver)),
    };

    private static Vector3D Moment(Source sensor) => sensor switch
    {
        ElectricDipole dipole => dipole.Moment * dipole.Direction.Normalised(),
        MagneticDipole coil => coil.Moment * coil.Direction.Normalised(),
        _ => ((Magnetometer)sensor).Direction,
    };

    /// <summary>∫ A·dl / μ₀ along a line. A segment of length L has the potential I/4π ln((r₁ + r₂ + L) / (r₁ + r₂ − L)).</summary>
    private static double Circulation(Wire wire, Vector3D from, Vector3D to) => wire.Segments().Sum(segment =>
    {
        var (start, end, step) = (segment.Start - from, segment.End - from, to - from);
        var length = (end - start).Length();
        double Potential(double part)
        {
            // Where the lines cross the logarithm is infinite, but adds nothing to the integral.
            var distances = (start - (part * step)).Length() + (end - (part * step)).Length();
            return Math.Log((distances + length) / Math.Max(distances - length, 1e-15 * length));
        }

        return wire.Current / (4 * Math.PI) * step.Dot(end - start) / length * Integrate.GaussKronrod(Potential, 0, 1, 1e-9);
    });
}
