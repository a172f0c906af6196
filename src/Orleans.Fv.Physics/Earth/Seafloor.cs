using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Finds the solid ground. A model does not say what is water, so a sea is told by its conductivity.</summary>
internal static class Seafloor
{
    // In S/m. Wet sediments have up to about 2, and often exactly 1; ores have more than any water.
    private const double LeastOfBrackishWater = 1.1, LeastOfSeawater = 2.2, MostOfWater = 10.1;

    private static readonly ConditionalWeakTable<EarthModel, EarthModel> WithoutSeawater = [], WithoutAnyWater = [];

    /// <summary>The elevation of the seafloor at a place in plan, or that of the highest ground where there is no sea.</summary>
    public static double SolidGroundAt(this EarthModel earth, double x, double y)
    {
        var surface = earth.GroundAt(x, y);
        var top = earth.MaterialAt(new(x, y, surface));
        if (!IsWater(top, LeastOfBrackishWater))
        {
            return surface;
        }

        // What lies under seawater and conducts only as brackish water does is sediment.
        var drained = IsWater(top, LeastOfSeawater)
            ? WithoutSeawater.GetValue(earth, wet => Drained(wet, LeastOfSeawater))
            : WithoutAnyWater.GetValue(earth, wet => Drained(wet, LeastOfBrackishWater));
        return drained.GroundAt(x, y) is var floor && double.IsFinite(floor) ? floor : surface;
    }

    /// <summary>Tells which of a model's conductivities are those of its sea. A model of nothing else has none.</summary>
    public static Func<double, bool> WaterTest(this EarthModel earth)
    {
        var materials = earth.Layers.Select(layer => layer.Material).Concat(earth.Bodies.Select(body => body.Material));
        var values = materials.Select(material => material.Conductivity.Horizontal).Concat(earth.Grid?.Conductivity ?? []);
        var least = values.Any(value => IsWater(value, LeastOfSeawater)) ? LeastOfSeawater : LeastOfBrackishWater;
        var hasGround = values.Any(value => !Material.IsAirLike(value) && !IsWater(value, least));
        return conductivity => hasGround && IsWater(conductivity, least);
    }

    private static bool IsWater(double conductivity, double least) => conductivity >= least && conductivity <= MostOfWater;

    private static bool IsWater(Material material, double least) =>
        material.Conductivity == SymmetricTensor.Isotropic(material.Conductivity.Zz) && IsWater(material.Conductivity.Zz, least);

    /// <summary>The model with air in place of its water.</summary>
    private static EarthModel Drained(EarthModel earth, double least)
    {
        Material Dry(Material material) => IsWater(material, least) ? Material.Air : material;
        int? DryCell(ConductivityGrid grid, int cell) => IsWater(new Material(grid.TensorOf(cell)), least) ? null : cell;
        var drained = earth with
        {
            Layers = [.. earth.Layers.Select(layer => layer with { Material = Dry(layer.Material) })],
            Bodies = [.. earth.Bodies.Select(body => body with { Material = Dry(body.Material) })],
            Grid = earth.GroundGrid() is { } grid
                ? grid.Picked(grid.Mesh, [.. Enumerable.Range(0, grid.Mesh.CellCount).Select(cell => DryCell(grid, cell))])
                : null,
        };

        // A topography would fill the grid's drained cells again.
        return earth.Grid is not null && earth.Topography is { } surface
            ? drained with { Topography = null, Bodies = drained.Bodies.Add(new LayerBody(null, surface, Material.Air)) }
            : drained;
    }
}
