using System.Collections.Immutable;

namespace Orleans.Fv.Physics;

/// <summary>Questions about a model's chargeability, and the models without any that stand for it.</summary>
internal static class ChargeableEarth
{
    public static bool IsChargeable(this EarthModel earth) => earth.Dispersions().Any();

    /// <summary>Those of its chargeable materials and cells, with repeats.</summary>
    public static IEnumerable<ColeCole> Dispersions(this EarthModel earth) => earth.Materials().Select(material => material.ColeCole)
        .Concat(earth.Grid is { } grid ? Enumerable.Range(0, grid.Chargeability.Length).Select(grid.ColeColeOf) : [])
        .Where(dispersion => dispersion.Chargeability > 0);

    /// <summary>Air is never chargeable.</summary>
    public static ColeCole ColeColeOf(this ConductivityGrid grid, int cell) => new(
        grid.Chargeability.IsEmpty || grid.IsAir(cell) ? 0 : grid.Chargeability[cell],
        grid.TimeConstant.IsEmpty ? double.NaN : grid.TimeConstant[cell],
        grid.Exponent.IsEmpty ? ColeCole.UsualExponent : grid.Exponent[cell]);

    public static Material MaterialOf(this ConductivityGrid grid, int cell) =>
        grid.ColeColeOf(cell) is { Chargeability: > 0 } own
            ? new(grid.TensorOf(cell))
            {
                Chargeability = own.Chargeability,
                TimeConstant = grid.TimeConstant.IsEmpty ? null : own.TimeConstant,
                Exponent = own.Exponent,
            }
            : new(grid.TensorOf(cell));

    /// <summary>The model with each chargeable conductivity scaled by a real factor, and with no chargeability left.</summary>
    public static EarthModel Frozen(this EarthModel earth, Func<ColeCole, double> factor) => !earth.IsChargeable() ? earth : earth
        .Scaled(factor)
        .With(
            material => material with { Chargeability = 0, TimeConstant = null, Exponent = null },
            grid => grid with { Chargeability = [], TimeConstant = [], Exponent = [] });

    /// <summary>The same with the chargeability left, so that materials that differ only in that stay apart.</summary>
    public static EarthModel Scaled(this EarthModel earth, Func<ColeCole, double> factor)
    {
        double Of(ColeCole dispersion) => dispersion.Chargeability > 0 ? factor(dispersion) : 1;
        ImmutableArray<double> OfCells(ImmutableArray<double> values) =>
            [.. values.Select((value, cell) => value * Of(earth.Grid!.ColeColeOf(cell)))];
        return earth.With(
            material => material with { Conductivity = material.Conductivity.Times(Of(material.ColeCole)) },
            grid => grid with { Conductivity = OfCells(grid.Conductivity), VerticalConductivity = OfCells(grid.VerticalConductivity) });
    }

    private static EarthModel With(
        this EarthModel earth, Func<Material, Material> material, Func<ConductivityGrid, ConductivityGrid> grid) => earth with
        {
            Layers = [.. earth.Layers.Select(layer => layer with { Material = material(layer.Material) })],
            Bodies = [.. earth.Bodies.Select(body => body with { Material = material(body.Material) })],
            Grid = earth.Grid is { Chargeability.IsEmpty: false } chargeable ? grid(chargeable) : earth.Grid,
        };
}
