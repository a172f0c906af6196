using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Questions to an earth model that need no mesh.</summary>
internal static class EarthQueries
{
    public static IEnumerable<Material> Materials(this EarthModel earth) =>
        earth.Layers.Select(layer => layer.Material).Concat(earth.Bodies.Select(body => body.Material));

    /// <summary>The bodies, each as the box around it.</summary>
    public static IEnumerable<BoxBody> Boxes(this EarthModel earth) =>
        earth.Bodies.Select(body => body as BoxBody ?? new(body.Bounds, body.Material));

    /// <summary>Whether every interface is a plane across an axis.</summary>
    public static bool IsBlocky(this EarthModel earth) =>
        earth.Topography is null && earth.Bodies.All(body => body is BoxBody) && earth.Grid?.Mesh is null or TensorMesh;

    /// <summary>Whether a property has axes of its own.</summary>
    public static bool IsTilted(this EarthModel earth) =>
        earth.Materials()
            .Any(material => !(material.Conductivity.IsDiagonal && material.Permeability.IsDiagonal && material.Permittivity.IsDiagonal));

    public static bool IsMagnetic(this EarthModel earth) =>
        earth.Materials().Any(material => material.Permeability != Material.Air.Permeability);

    public static bool IsDielectric(this EarthModel earth) => earth.Materials().Any(material => material.Permittivity != default);

    /// <summary>The surfaces that bound layers among the bodies.</summary>
    public static IEnumerable<Surface> Horizons(this EarthModel earth) =>
        earth.Bodies.OfType<LayerBody>().SelectMany(layer => new[] { layer.Top, layer.Bottom }).OfType<Surface>();

    /// <summary>The topography, if there is one, and the horizons.</summary>
    public static IEnumerable<Surface> Surfaces(this EarthModel earth) =>
        earth.Horizons().Prepend(earth.Topography).OfType<Surface>().Distinct();

    /// <summary>Whether some interface slopes or curves, so that the planes of a tensor mesh cannot follow it.</summary>
    public static bool IsBent(this EarthModel earth) =>
        earth.Surfaces().Any(surface => surface.Range.Length > 0) || earth.Bodies.Any(body => body is not (BoxBody or LayerBody));

    /// <summary>The elevation of the top of the layers or the grid; null if that is not level.</summary>
    public static double? LevelSurface(this EarthModel earth) => earth switch
    {
        { Topography: null, Grid: { } grid } => grid.IsLevel() ? (earth with { Bodies = [] }).HighestGround() : null,
        { Topography: null, Layers: [var first, ..] } => first.Top,
        _ => null,
    };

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

    /// <summary>The material at a point; on an interface, that of the lower side.</summary>
    public static Material MaterialAt(this EarthModel earth, Vector3D point)
    {
        if (earth.Topography is { } ground && point.Z > ground.ElevationAt(point.X, point.Y))
        {
            return Material.Air;
        }

        // A picture asks for each of its pixels, so these are loops that allocate nothing.
        for (var index = earth.Bodies.Length - 1; index >= 0; index--)
        {
            if (earth.Bodies[index].Holds(point))
            {
                return earth.Bodies[index].Material;
            }
        }

        if (earth.Grid is not null && earth.CellAt(point) is { } cell)
        {
            return earth.GroundGrid()!.MaterialOf(cell);
        }

        for (var index = earth.Layers.Length - 1; index >= 0; index--)
        {
            if (point.Z <= earth.Layers[index].Top)
            {
                return earth.Layers[index].Material;
            }
        }

        return earth.Topography is null ? Material.Air : earth.Layers[0].Material;
    }

    public static bool IsAir(this Material material) =>
        Material.IsAirLike(Math.Max(material.Conductivity.Xx, material.Conductivity.Zz)) && material.Permittivity == default;

    /// <summary>Whether a cell has the conductivity of air.</summary>
    public static bool IsAir(this TensorValues conductivity, int cell) => conductivity.Diagonal is var (x, y, z) &&
        Material.IsAirLike(Math.Max(x[cell], Math.Max(y[cell], z[cell])));

    /// <summary>Zeroes the values of the cells of air, in place.</summary>
    public static double[] ClearedInAir(this TensorValues conductivity, double[] values)
    {
        var (x, y, z) = conductivity.Diagonal;
        for (var cell = 0; cell < values.Length; cell++)
        {
            if (Material.IsAirLike(x[cell]) && Material.IsAirLike(y[cell]) && Material.IsAirLike(z[cell]))
            {
                values[cell] = 0;
            }
        }

        return values;
    }

    /// <summary>The elevation of the highest ground at a place in plan: infinite where there is no air, or nothing else.</summary>
    public static double GroundAt(this EarthModel earth, double x, double y) =>
        earth.InterfacesAt(x, y).FirstOrDefault(z => !earth.MaterialAt(new(x, y, z)).IsAir(), double.NegativeInfinity);

    /// <summary>The elevations at which the material may change at a place in plan, from the top down.</summary>
    public static IEnumerable<double> InterfacesAt(this EarthModel earth, double x, double y)
    {
        double Elevation(Surface surface) => surface.ElevationAt(x, y);
        return earth.Layers.Select(layer => layer.Top)
            .Concat(earth.Bodies.Select(body => body.Along(x, y, Elevation)).Where(range => range.Length > 0)
            .SelectMany(range => new[] { range.Min, range.Max }))
            .Concat(earth.Topography is { } ground ? [Elevation(ground)] : [])
            .Concat(earth.Grid is { } grid ? Tops(grid.Mesh, x, y) : [])
            .OrderDescending();
    }

    private static bool Holds(this Body body, Vector3D point)
    {
        static Func<Surface, double> ElevationsAt(Vector3D place) => surface => surface.ElevationAt(place.X, place.Y);
        var (bottom, top) = body.Along(point.X, point.Y, body is LayerBody ? ElevationsAt(point) : static _ => double.NaN);
        return point.Z > bottom && point.Z <= top;
    }

    /// <summary>The tops of the cells at a place in plan.</summary>
    private static IEnumerable<double> Tops(Mesh mesh, double x, double y)
    {
        var point = mesh.Within(new(x, y, mesh.Bounds.Z.Max));
        for (int cell = mesh.Locate(point), above = -1; cell != above; (above, cell) = (cell, mesh.Locate(point, cell)))
        {
            var shape = mesh.Shape(cell);
            var local = shape.Local(mesh.Fold(point with { Z = mesh.CellCentre(cell).Z }));
            yield return mesh is CurvilinearMesh ? shape.At(local with { Z = 1 }).Z : shape[7].Z;
            point = point with { Z = shape.At(local with { Z = -1e-3 }).Z };
        }
    }
}
