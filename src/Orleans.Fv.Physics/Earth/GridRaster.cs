using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A tensor mesh that stands for a grid of any kind, so that one can ask along which planes its values change.</summary>
internal static class GridRaster
{
    private const int MostPlanes = 128;

    private static readonly ConditionalWeakTable<Mesh, TensorMesh> Rasters = [];

    /// <summary>The mesh itself if it is a tensor mesh, or else one on about the same planes.</summary>
    public static TensorMesh Of(Mesh mesh) => mesh as TensorMesh ?? Rasters.GetValue(mesh, _ =>
        new([.. Enumerable.Range(0, 3).Select(axis => Thinned([.. Planes(mesh, axis).Distinct().Order()]))]));

    /// <summary>The ground of a model's grid on that mesh.</summary>
    public static ConductivityGrid Sampled(EarthModel earth)
    {
        var (grid, near) = (earth.GroundGrid()!, default(int?));
        var raster = Of(grid.Mesh);
        return raster == grid.Mesh ? grid : grid.Picked(
            raster, [.. Enumerable.Range(0, raster.CellCount).Select(cell => near = earth.CellAt(raster.CellCentre(cell), near))]);
    }

    private static IEnumerable<double> Planes(Mesh mesh, int axis) => mesh switch
    {
        CylindricalMesh rings when axis < 2 =>
            rings.Radii.Nodes.SelectMany(radius => new[] { -radius, radius }).Select(offset => offset + (axis == 0 ? rings.X : rings.Y)),
        CurvilinearMesh { Turned: { } columns } when axis < 2 => columns.MiddleLines.Select(at => Math.Round(at[axis], 3)),
        CurvilinearMesh bent when axis < 2 => bent.Straightened().Axes[axis].Nodes,
        CurvilinearMesh bent => bent.Straightened().Axes[axis].Nodes.Append(bent.Bounds.Z.Max),
        _ => Enumerable.Range(0, mesh.CellCount).Select(cell => mesh.Corner(cell, 0)[axis]).Append(mesh.Bounds[axis].Max),
    };

    private static Axis Thinned(double[] planes) =>
        new([.. planes[..^1].Where((_, index) => index % (1 + (planes.Length / MostPlanes)) == 0), planes[^1]]);
}
