using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The map between the model and an outline that is turned in plan and has all its surfaces level.</summary>
/// <param name="Plan">The turn.</param>
/// <param name="Surfaces">The surfaces.</param>
/// <param name="Reach">The levels beyond which no mesh matters, which stand in for a body's infinite ends.</param>
internal sealed record WarpedFrame(PlanFrame Plan, FollowedSurfaces Surfaces, Interval Reach)
{
    /// <summary>The level of the ground; infinite if there is no air.</summary>
    public double Ceiling => Surfaces.HasGround ? Surfaces.Levels[0] : double.PositiveInfinity;

    public Vector3D ToOutline(Vector3D at) => Plan.FromMap(at) with { Z = Surfaces.Level(Surfaces.At(at.X, at.Y), at.Z) };

    /// <summary>The elevation of a level at a place of the map.</summary>
    public double ElevationOf(Vector3D place, double level) => Surfaces.Elevation(Surfaces.At(place.X, place.Y), level);

    /// <summary>The levels of some elevations at a place of the map.</summary>
    public Interval LevelsOf(Vector3D place, Interval elevations) =>
        new(ToOutline(place with { Z = elevations.Min }).Z, ToOutline(place with { Z = elevations.Max }).Z);

    /// <summary>The part of some levels that is in the ground and within reach.</summary>
    public Interval Clipped(Interval levels) => new(Math.Max(levels.Min, Reach.Min), Math.Min(levels.Max, Math.Min(Ceiling, Reach.Max)));
}
