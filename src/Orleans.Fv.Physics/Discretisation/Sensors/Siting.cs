using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Finds sensors in a mesh of any kind.</summary>
internal static class Siting
{
    /// <summary>A curvilinear mesh has a surface in facets, and a sensor keeps its height above those of the nearest one.</summary>
    public static Vector3D Facing(this Mesh mesh, EarthModel earth, Vector3D at)
    {
        // Elevations are given to the millimetre.
        const double Rounding = 6e-4;
        double Height(Surface surface) => at.Z - surface.ElevationAt(at.X, at.Y);
        if (mesh is not CurvilinearMesh || earth.Surfaces().MinBy(surface => Math.Abs(Height(surface))) is not { } nearest)
        {
            return at;
        }

        // Where columns lean, the facet above a point changes with its elevation.
        const int Passes = 3;
        var (height, cell) = (Math.Abs(Height(nearest)) < Rounding ? 0 : Height(nearest), default(int?));
        for (var pass = 0; pass < Passes; pass++)
        {
            var shape = mesh.Shape((cell = mesh.Locate(at, cell)).Value);
            var local = shape.Local(at);
            var facet = shape.Corners()
                .Select((node, corner) => CellShape.Weight(corner, local) * nearest.ElevationAt(node.X, node.Y)).Sum();
            at = at with { Z = facet + height };
        }

        return at;
    }

    /// <summary>The cell above (1) or below (−1) another, at a place in plan; the same one where the mesh ends.</summary>
    public static int Beyond(this Mesh mesh, int cell, Vector3D at, int direction)
    {
        const double JustOutside = 0.502;
        var shape = mesh.Shape(cell);
        return mesh.Locate(at with { Z = shape.At(shape.Local(mesh.Fold(at)) with { Z = 0.5 + (JustOutside * direction) }).Z }, cell);
    }

    /// <summary>The widths of the cell that holds a point.</summary>
    public static Vector3D WidthsAt(this Mesh mesh, Vector3D at)
    {
        var spans = mesh.Shape(mesh.Locate(at)).Spans(CellShape.Middle);
        return new(spans.X.Length(), mesh is CylindricalMesh ? spans.X.Length() : spans.Y.Length(), spans.Z.Length());
    }

    /// <summary>The elevation of the top of the cell that holds a point.</summary>
    public static double TopAt(this Mesh mesh, Vector3D at)
    {
        var shape = mesh.Shape(mesh.Locate(at));
        return mesh is CurvilinearMesh ? shape.At(shape.Local(at) with { Z = 1 }).Z : shape[7].Z;
    }

    /// <summary>Whether a point lies inside a mesh, and not on its surface where that can be told.</summary>
    public static bool Encloses(this Mesh mesh, Vector3D at) => mesh is not TensorMesh tensor ? mesh.Contains(at)
        : tensor.Axes.Index().All(axis =>
            axis.Item.Snapped(at[axis.Index]) is var position && position > axis.Item.Extent.Min && position < axis.Item.Extent.Max);

    /// <summary>Whether so many cells of a logically rectangular mesh lie between a point and each of its sides.</summary>
    public static bool Surrounds(this Mesh mesh, Vector3D at, int cells)
    {
        const double Rounding = 1e-9;
        var (cell, counts) = (mesh.Locate(at), mesh.Straightened()!.Cells);
        var (i, j, k) = counts.Position(cell);
        var place = new Vector3D(i, j, k) + mesh.Shape(cell).Local(at);
        return Enumerable.Range(0, 3).All(axis => Math.Min(place[axis], counts[axis] - place[axis]) >= cells - Rounding);
    }

    /// <summary>Whether a cell touches the mesh's surface.</summary>
    public static bool IsOuter(this Mesh mesh, int cell) => Enumerable.Range(0, 6).Any(face => mesh.IsOuter(cell, face));
}
