using System.Collections.Immutable;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv;

/// <summary>Has an inversion start from the uniform ground that fits its data best.</summary>
public sealed record UniformStart
{
    /// <summary>What stands for the ground until its resistivity is found, in Ωm.</summary>
    internal const double Provisional = 100;

    /// <summary>
    /// The layers, counted from zero, whose one resistivity is unknown; their own is ignored. Empty stands for all the ground but the sea.
    /// </summary>
    public ImmutableArray<int> Layers { get; init; } = [];

    /// <summary>The model with a resistivity in place of the unknown one.</summary>
    /// <exception cref="InputException">It lacks a layer that is named.</exception>
    internal EarthModel Apply(EarthModel earth, double resistivity)
    {
        foreach (var layer in Layers.Where(layer => layer < 0 || layer >= earth.Layers.Length))
        {
            throw new InputException($"The start names layer {layer}, but the model has {earth.Layers.Length}. Count them from zero.");
        }

        Material Uniform(Material material) => material with { Conductivity = SymmetricTensor.Isotropic(1 / resistivity) };
        if (!Layers.IsEmpty)
        {
            Layer Filled(Layer layer, int index) => Layers.Contains(index) ? layer with { Material = Uniform(layer.Material) } : layer;
            return earth with { Layers = [.. earth.Layers.Select(Filled)] };
        }

        var isWater = earth.WaterTest();
        bool Stays(double conductivity) => Material.IsAirLike(conductivity) || isWater(conductivity);
        Material Ground(Material material) => material.IsFixed || Stays(material.Conductivity.Horizontal) ? material : Uniform(material);
        return earth with
        {
            Layers = [.. earth.Layers.Select(layer => layer with { Material = Ground(layer.Material) })],
            Bodies = [.. earth.Bodies.Select(body => body with { Material = Ground(body.Material) })],
            Grid = earth.Grid is { } grid
                ? grid with { Conductivity = [.. grid.Conductivity.Select(value => Stays(value) ? value : 1 / resistivity)] }
                : null,
        };
    }
}
