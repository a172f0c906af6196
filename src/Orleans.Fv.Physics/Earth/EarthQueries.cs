using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Questions to an earth model that need no mesh.</summary>
internal static class EarthQueries
{
    public static IEnumerable<Material> Materials(this EarthModel earth) =>
        earth.Layers.Select(layer => layer.Material).Concat(earth.Bodies.Select(body => body.Material));

    public static IEnumerable<BoxBody> Boxes(this EarthModel earth) => earth.Bodies.Cast<BoxBody>();

    /// <summary>The layers as boxes that are infinite in plan, the air first.</summary>
    public static IEnumerable<BoxBody> Slabs(this EarthModel earth)
    {
        var above = new Layer(double.PositiveInfinity, Material.Air);
        foreach (var layer in earth.Layers.Append(above with { Top = double.NegativeInfinity }))
        {
            if (layer.Top < above.Top)
            {
                yield return new(Box.All with { Z = new(layer.Top, above.Top) }, above.Material);
            }

            above = layer;
        }
    }

    /// <summary>The layers, or for a grid its column of cells at a place in plan.</summary>
    public static IEnumerable<BoxBody> SlabsAt(this EarthModel earth, Vector3D place) => earth.Grid?.Mesh is TensorMesh mesh
        ? new EarthModel
        {
            Layers = [.. mesh.Axes[2].Nodes.Skip(1).Reverse().Select(top => new Layer(top, earth.MaterialAt(place with { Z = top })))],
        }.Slabs()
        : earth.Slabs();

    /// <summary>The material at a point; on a horizontal interface, that of the lower side.</summary>
    public static Material MaterialAt(this EarthModel earth, Vector3D point)
    {
        if (earth.Boxes().LastOrDefault(body => body.Box.Contains(point) && point.Z > body.Box.Z.Min) is { } inside)
        {
            return inside.Material;
        }

        if (earth.Grid is not { Mesh: TensorMesh mesh } grid)
        {
            return earth.Layers.LastOrDefault(layer => point.Z <= layer.Top)?.Material ?? Material.Air;
        }

        var z = mesh.Axes[2].Snapped(point.Z);
        var cell = mesh.Cells.Index(mesh.Axes[0].CellAt(point.X), mesh.Axes[1].CellAt(point.Y), mesh.Axes[2].CellAt(z));
        return z > mesh.Bounds.Z.Max ? Material.Air : new(SymmetricTensor.Isotropic(grid.Conductivity[cell]));
    }

    public static bool IsAir(this Material material) =>
        CellMaterials.IsAir(Math.Max(material.Conductivity.Xx, material.Conductivity.Zz)) && material.Permittivity == default;

    /// <summary>The elevation of the highest ground at a place in plan: infinite where there is no air, or nothing else.</summary>
    public static double GroundAt(this EarthModel earth, double x, double y)
    {
        var gridTops = earth.Grid?.Mesh is TensorMesh mesh ? mesh.Axes[2].Nodes : [];
        return earth.Layers.Select(layer => layer.Top)
            .Concat(earth.Boxes().SelectMany(body => new[] { body.Box.Z.Min, body.Box.Z.Max }))
            .Concat(gridTops)
            .OrderDescending()
            .FirstOrDefault(z => !earth.MaterialAt(new(x, y, z)).IsAir(), double.NegativeInfinity);
    }
}
