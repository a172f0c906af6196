using CsCheck;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics.Tests;

/// <summary>A job as a whole, tilted, turned and moved to map coordinates. That changes nothing in its physics.</summary>
internal sealed record Pose(double Dip, double Azimuth, Vector3D Origin)
{
    private const double FarAway = 3e5;

    public static Pose Level { get; } = new(Dip: 0, Azimuth: 90, default);

    private Frame Axes => Frame.Dipping(Dip, Azimuth);

    public static Gen<Pose> Tilted(double leastDip, double mostDip) => Gen.Select(
        Gen.Int[0, 1000], Gen.Int[0, 359], Gen.Int[-500, 2500],
        (part, azimuth, z) => new Pose(double.Lerp(leastDip, mostDip, part / 1000.0), azimuth + 0.3, new(512_345, 6_712_345, z)));

    public Vector3D Direction(Vector3D level) => (level.X * Axes.X) + (level.Y * Axes.Y) + (level.Z * Axes.Z);

    public Vector3D Place(Vector3D level) => Origin + Direction(level);

    /// <summary>A receiver's azimuth and dip for a direction of the level job.</summary>
    public (double Azimuth, double Dip) Bearing(Vector3D level) => Direction(level) is var (x, y, z)
        ? (double.RadiansToDegrees(Math.Atan2(x, y)), double.RadiansToDegrees(-Math.Atan2(z, double.Hypot(x, y))))
        : default;

    /// <summary>A cover of some thickness on a basement, under air.</summary>
    public EarthModel TwoLayers(double cover, double thickness, double basement) => this == Level
        ? DcFixtures.Layers((0, cover), (-thickness, basement))
        : new()
        {
            Layers = [new(double.PositiveInfinity, Material.FromResistivity(cover))],
            Topography = Plane(0),
            Bodies = [new LayerBody(Plane(-thickness), null, Material.FromResistivity(basement))],
        };

    public SlabBody Plate(Vector3D size, double conductivity) =>
        new(Origin, size, Dip, Azimuth, Material.FromResistivity(1 / conductivity));

    private Surface Plane(double level)
    {
        var (at, normal) = (Place(new(0, 0, level)), Axes.Z);
        return new([.. from x in new[] { -FarAway, FarAway }
                       from y in new[] { -FarAway, FarAway }
                       select at + new Vector3D(x, y, -((x * normal.X) + (y * normal.Y)) / normal.Z)]);
    }
}
