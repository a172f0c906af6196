using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

internal static class LevelGround
{
    /// <summary>Whether the ground is a half-space. Without a topography, bodies and a grid's cells of air can still make relief.</summary>
    public static bool Holds(EarthModel earth) =>
        earth.Bodies.All(body => !body.Material.IsAir()) && earth.HighestGround() <= earth.LevelSurface();
}
