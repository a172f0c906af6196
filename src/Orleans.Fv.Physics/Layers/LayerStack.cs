using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The horizontal and the vertical conductivity of each layer of a stack.</summary>
internal sealed record Conductivities(double[] Horizontal, double[] Vertical)
{
    public int Count => Horizontal.Length;

    /// <summary>What scales both with the frequency; null if no layer is chargeable.</summary>
    public ColeCole[]? Dispersions { get; init; }
}

/// <summary>
/// The level layers that stand for the ground at one sounding, from the top down: the air, any fixed cover, and the cells of its column.
/// Levels are heights above the top of that column.
/// </summary>
internal sealed class LayerStack
{
    // Levels are rounded to the micrometre, so that sensors at one height above different grounds are at one level.
    private const int Digits = 6;

    private readonly EarthModel earth;
    private readonly ModelSpace space;
    private readonly Vector3D origin;
    private readonly Material[] cover;
    private readonly ColeCole[]? startDispersions;
    private readonly int firstCell;

    public LayerStack(EarthModel earth, ModelSpace space, int column, bool isDispersive = false)
    {
        var mesh = (ColumnMesh)space.Mesh;
        (this.earth, this.space, Column, origin, firstCell) = (earth, space, column, mesh.TopOf(column), mesh.Cell(column, 0));
        var surface = earth.GroundAt(origin.X, origin.Y);
        double[] tops = surface <= origin.Z
            ? []
            : [.. earth.InterfacesAt(origin.X, origin.Y).Where(z => z > origin.Z && z <= surface && double.IsFinite(z)).Distinct()];
        cover = [.. tops.Prepend(double.MaxValue).Select(z => earth.MaterialAt(origin with { Z = z }))];
        Surface = Rounded(surface - origin.Z);
        Tops = [double.PositiveInfinity, .. tops.Select(z => Rounded(z - origin.Z)), .. mesh.Depths.Nodes[..^1].Select(z => Rounded(-z))];
        var cells = Enumerable.Range(firstCell, mesh.Depths.Count).Select(cell => earth.MaterialAt(space.Ground!.CentreOf(mesh, cell)));
        startDispersions = isDispersive ? [.. cover.Concat(cells).Select(material => material.ColeCole)] : null;
    }

    public int Column { get; }

    /// <summary>The level of each layer's top.</summary>
    public double[] Tops { get; }

    /// <summary>The level at which the air begins; infinite if there is none.</summary>
    public double Surface { get; }

    public bool IsDispersive => startDispersions is not null;

    public bool FindsChargeability => IsDispersive && space.FindsChargeability;

    /// <summary>
    /// The parameter of each layer's horizontal conductivity, then of each one's vertical, and then of each one's chargeability if that
    /// is to be found; −1 for a fixed one.
    /// </summary>
    public IEnumerable<int> Parameters => (
        from component in Enumerable.Range(0, 2)
        from layer in Enumerable.Range(0, Tops.Length)
        select layer < cover.Length ? -1 : space.ParameterOf(firstCell + layer - cover.Length, component))
        .Concat(Enumerable.Range(0, FindsChargeability ? Tops.Length : 0).Select(ChargeabilityParameter));

    public Conductivities ConductivitiesOf(double[] model)
    {
        var (horizontal, vertical) = (new double[Tops.Length], new double[Tops.Length]);
        for (var layer = 0; layer < Tops.Length; layer++)
        {
            var cell = firstCell + layer - cover.Length;
            (horizontal[layer], vertical[layer]) = layer < cover.Length
                ? (cover[layer].Conductivity.Horizontal, cover[layer].Conductivity.Zz)
                : (space.ConductivityOf(model, cell, 0), space.ConductivityOf(model, cell, 1));
        }

        ColeCole Stepped(ColeCole start, int layer) =>
            ChargeabilityParameter(layer) is >= 0 and var parameter ? start.Stepped(model[parameter] - space.Start[parameter]) : start;
        return new(horizontal, vertical) { Dispersions = FindsChargeability ? [.. startDispersions!.Select(Stepped)] : startDispersions };
    }

    /// <summary>
    /// A sensor's place among the layers. It keeps its height above its own ground. Where there is a cover, it keeps its distance from
    /// the nearer of the cover's top and bottom, and stays on its side of both.
    /// </summary>
    public Vector3D Place(Vector3D at)
    {
        var (aboveFloor, aboveSurface) = (at.Z - space.Ground!.TopAt(at.X, at.Y), at.Z - earth.GroundAt(at.X, at.Y));
        var level = aboveSurface >= 0 && double.IsFinite(Surface) ? Surface + aboveSurface
            : aboveFloor <= -aboveSurface || !double.IsFinite(Surface) ? Math.Min(aboveFloor, Surface)
            : Math.Max(Surface + aboveSurface, 0);
        return new(at.X - origin.X, at.Y - origin.Y, Rounded(level));
    }

    private int ChargeabilityParameter(int layer) =>
        layer >= cover.Length && space.PlaceOfCell[firstCell + layer - cover.Length] is >= 0 and var place
            ? space.FirstOfChargeability + place
            : -1;

    // Adding zero turns −0 into 0.
    private static double Rounded(double level) => Math.Round(level, Digits) + 0.0;
}
