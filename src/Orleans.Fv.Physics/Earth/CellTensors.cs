using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>An earth model on the cells of any mesh, with whole tensors.</summary>
/// <param name="Conductivity">In S/m.</param>
/// <param name="Permeability">Relative; null where it is 1 throughout.</param>
/// <param name="Permittivity">Relative; null where it is 0 throughout.</param>
/// <param name="GroundShare">The part of each cell that is not open air.</param>
internal sealed record CellTensors(
    SymmetricTensor[] Conductivity, SymmetricTensor[]? Permeability, SymmetricTensor[]? Permittivity, double[] GroundShare)
{
    public static bool IsAir(SymmetricTensor conductivity) =>
        CellMaterials.IsAir(Math.Max(conductivity.Xx, Math.Max(conductivity.Yy, conductivity.Zz)));

    /// <summary>Whether the ground's surface passes through a cell that has this share of ground.</summary>
    public static bool IsCut(double share) => share is > 0 and < 1;

    public CellMaterials Diagonals() => new(
        AxisValues.DiagonalOf(Conductivity), Permeability is { } mu
            ? AxisValues.DiagonalOf(mu)
            : null, Permittivity is { } epsilon ? AxisValues.DiagonalOf(epsilon) : null)
    {
        GroundShare = GroundShare,
    };
}
