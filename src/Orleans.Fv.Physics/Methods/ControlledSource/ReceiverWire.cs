using System.Collections.Immutable;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A path of straight pieces whose voltage is measured. A closed path is a loop; an open one is grounded at its ends.</summary>
/// <param name="Name">What tables and messages call it.</param>
/// <param name="Path">The voltage is ∫ E·dl from its first point to its last.</param>
public sealed record ReceiverWire(string Name, ImmutableArray<Vector3D> Path)
{
    /// <summary>The turns of a loop, each of which adds its voltage.</summary>
    public int Turns { get; init; } = 1;
}
