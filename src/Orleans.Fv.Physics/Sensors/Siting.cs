using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Finds sensors in a mesh of any kind.</summary>
internal static class Siting
{
    /// <summary>A curvilinear mesh has the ground in facets, and a sensor keeps its height above those.</summary>
    public static Vector3D Facing(this Mesh mesh, EarthModel earth, Vector3D at) =>
        mesh is CurvilinearMesh && earth.Topography is { } ground && mesh.Shape(mesh.Locate(at)) is var shape
            ? at with { Z = LinePainter.Faceted(ground, shape, shape.Local(at)) + (at.Z - ground.ElevationAt(at.X, at.Y)) }
            : at;

    /// <summary>The cell above (1) or below (−1) another, at a place in plan; the same one where the mesh ends.</summary>
    public static int Beyond(this Mesh mesh, int cell, Vector3D at, int direction)
    {
        var shape = mesh.Shape(cell);
        return mesh.Locate(at with { Z = shape.At(shape.Local(mesh.Fold(at)) with { Z = 0.5 + (0.502 * direction) }).Z }, cell);
    }
}
