using System.Collections.Immutable;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The ground: layers or a grid of cells, with bodies painted over them in order.</summary>
public sealed record EarthModel
{
    /// <summary>The layers from the top down. Air lies above the first. Empty when there is a <see cref="Grid"/>.</summary>
    public ImmutableArray<Layer> Layers { get; init; } = [];

    /// <summary>A conductivity for each cell of a mesh, in place of layers.</summary>
    public ConductivityGrid? Grid { get; init; }

    /// <summary>The bodies; a later one covers an earlier one.</summary>
    public ImmutableArray<Body> Bodies { get; init; } = [];

    /// <summary>The ground's surface. The first layer or the grid's ground reaches up to it, and only air lies above it.</summary>
    public Surface? Topography { get; init; }

    /// <summary>
    /// The chargeable model that this one is a state of, if any. All states take their meshes and their electrodes' weights from it.
    /// </summary>
    internal EarthModel? Unfrozen { get; init; }

    /// <summary>In an outline of a model, the grid that its layers stand for.</summary>
    internal GridOutline? GridOutline { get; init; }
}

/// <summary>A horizontal layer that reaches down to the next one, or for ever.</summary>
/// <param name="Top">The elevation of its top; positive infinity for a first layer with no air above.</param>
/// <param name="Material">What it is made of.</param>
public sealed record Layer(double Top, Material Material);

/// <summary>A conductivity in S/m for each cell of a mesh. Air lies above the mesh; its other sides continue outward.</summary>
public sealed record ConductivityGrid(Mesh Mesh, ImmutableArray<double> Conductivity)
{
    /// <summary>The conductivity of each cell along z, if <see cref="Conductivity"/> is only the horizontal one; or empty.</summary>
    public ImmutableArray<double> VerticalConductivity { get; init; } = [];

    /// <summary>The <see cref="Material.Chargeability"/> of each cell; or empty.</summary>
    public ImmutableArray<double> Chargeability { get; init; } = [];

    /// <summary>The <see cref="Material.TimeConstant"/> of each cell; or empty.</summary>
    public ImmutableArray<double> TimeConstant { get; init; } = [];

    /// <summary>The <see cref="Material.Exponent"/> of each cell; or empty.</summary>
    public ImmutableArray<double> Exponent { get; init; } = [];
}
