using System.Runtime.CompilerServices;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The places of a model's values in the page: those of each piece, one piece after another.</summary>
internal sealed class Slots(Scene scene, ModelPiece[] pieces)
{
    private readonly int count = pieces.Sum(piece => piece.SlotCount);

    /// <summary>Whether they are those of the job's own model.</summary>
    public bool AreGiven => scene.Inversion is null;

    private Func<double, bool> IsWater => field ??= scene.Earth.WaterTest();

    private bool[] AreFree => field ??= FindFreeCells();

    /// <summary>NaN stands for air, and for a value that the slot does not have.</summary>
    public double[] ValuesOf(ShownArray array) => Gather(array.OfCell, array.OfMaterial);

    /// <summary>One for a slot of the sea. Empty if the model has none.</summary>
    public byte[] AreWater()
    {
        // What an inversion has found is ground, however well it conducts.
        var conductivity = scene.Inversion?.Conductivity ?? scene.Earth.GroundGrid()?.Conductivity ?? [];
        double OfCell(int cell) => (scene.Inversion is null || !AreFree[cell]) && IsWater(conductivity[cell]) ? 1 : 0;
        var values = scene.Earth.Materials().Any(OfWater) || scene.Earth.Grid?.Conductivity.Any(IsWater) == true
            ? Gather(OfCell, material => OfWater(material) ? 1 : 0)
            : [];
        return Array.ConvertAll(values, value => (byte)(value > 0 ? 1 : 0));
    }

    private bool OfWater(Material material) => IsWater(material.Conductivity.Horizontal);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Gather(Func<int, double> ofCell, Func<Material, double> ofMaterial)
    {
        // Above the columns of an inversion, only the sea and fixed materials are a part of its model.
        double Of(Material material) => Material.IsAirLike(material.Conductivity.Horizontal) ? double.NaN
            : scene.Inversion is null || material.IsFixed || OfWater(material) ? ofMaterial(material)
            : double.NaN;
        var (values, slot) = (GC.AllocateUninitializedArray<double>(count), 0);
        foreach (var piece in pieces)
        {
            if (piece.Material is { } material)
            {
                values[slot++] = Of(material);
                continue;
            }

            var cover = scene.Inversion is null ? null : piece.Grid;
            var conductivity = piece.Grid?.Conductivity ?? scene.Inversion!.Conductivity;
            foreach (var cell in piece.Cells)
            {
                values[slot++] = Material.IsAirLike(conductivity[cell]) ? double.NaN
                    : cover is null ? ofCell(cell)
                    : Of(cover.MaterialOf(cell));
            }
        }

        return values;
    }

    private bool[] FindFreeCells()
    {
        var areFree = new bool[scene.Inversion!.Mesh.CellCount];
        foreach (var cell in scene.Inversion.FreeCells)
        {
            areFree[cell] = true;
        }

        return areFree;
    }
}
