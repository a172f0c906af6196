using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>An earth model on the cells of a mesh.</summary>
/// <param name="Conductivity">In S/m.</param>
/// <param name="Permeability">Relative; null where it is 1 throughout.</param>
/// <param name="Permittivity">Relative; null where it is 0 throughout.</param>
internal sealed record CellMaterials(AxisValues Conductivity, AxisValues? Permeability, AxisValues? Permittivity)
{
    /// <summary>The part of each cell that is not open air, where the model has topography or curved bodies.</summary>
    public double[]? GroundShare { get; init; }

    public long Bytes => Conductivity.Bytes + (Permeability?.Bytes ?? 0) + (Permittivity?.Bytes ?? 0);

    /// <summary>Model files spell air with values from 1e-7 S/m down, and no rock is as resistive.</summary>
    public static bool IsAir(double conductivity) => conductivity <= 10.001 * Material.AirConductivity;

    public static CellMaterials Paint(EarthModel earth, TensorMesh mesh)
    {
        if (!earth.IsBlocky())
        {
            return LinePainter.Paint(earth, mesh).Diagonals();
        }

        var painter = new EarthPainter(earth, mesh);
        var materials = earth.Materials().ToArray();
        return new(
            painter.Paint(material => material.Conductivity, earth.Grid),
            materials.Any(material => material.Permeability != Material.Air.Permeability)
                ? painter.Paint(material => material.Permeability)
                : null,
            materials.Any(material => material.Permittivity != default) ? painter.Paint(material => material.Permittivity) : null);
    }

    public CellTensors Tensors()
    {
        static SymmetricTensor[]? Whole(AxisValues? values) =>
            values?.X.Select((x, cell) => new SymmetricTensor(x, values.Y[cell], values.Z[cell])).ToArray();
        return new(Whole(Conductivity)!, Whole(Permeability), Whole(Permittivity), GroundShare ?? [.. Conductivity.X.Select(_ => 1.0)]);
    }

    /// <summary>The geometric mean of the conductivities along x and y.</summary>
    public double[] HorizontalConductivity() =>
        Conductivity.X == Conductivity.Y ? Conductivity.X : [.. Conductivity.X.Zip(Conductivity.Y, (x, y) => Math.Sqrt(x * y))];
}
