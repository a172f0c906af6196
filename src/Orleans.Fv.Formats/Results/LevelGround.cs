using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

internal static class LevelGround
{
    /// <summary>Whether the ground is a half-space. Without a topography, bodies and a grid's cells of air can still make relief.</summary>
    public static bool Holds(EarthModel earth) =>
        earth.Topography is null && earth.Bodies.All(body => !body.Material.IsAir()) &&
        (earth.Grid is { } grid ? HasLevelTop(grid) : earth.Layers is [var first, ..] && earth.HighestGround() <= first.Top);

    private static bool HasLevelTop(ConductivityGrid grid)
    {
        IEnumerable<double> Elevations(bool ofAir) => Enumerable.Range(0, grid.Mesh.CellCount)
            .Where(cell => Material.IsAirLike(grid.Conductivity[cell]) == ofAir).Select(cell => grid.Mesh.CellCentre(cell).Z);
        return grid.Mesh is not CurvilinearMesh &&
            Elevations(ofAir: false).DefaultIfEmpty().Max() < Elevations(ofAir: true).DefaultIfEmpty(double.PositiveInfinity).Min();
    }
}
