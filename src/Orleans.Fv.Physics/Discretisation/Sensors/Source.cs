using System.Collections.Immutable;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A transmitter of a controlled-source survey.</summary>
public abstract record Source
{
    private protected Source(string name) => Name = name;

    /// <summary>The name by which data refer to it.</summary>
    public string Name { get; init; }
}

/// <summary>A current in amperes along a path of straight pieces. A closed path is a loop; an open one is grounded at its ends.</summary>
public sealed record Wire(string Name, ImmutableArray<Vector3D> Path, double Current) : Source(Name)
{
    /// <summary>The turns of a loop, each of which carries the current.</summary>
    public int Turns { get; init; } = 1;
}

/// <summary>A point source of current, with its moment in A·m. The direction may have any length.</summary>
public sealed record ElectricDipole(string Name, Vector3D At, Vector3D Direction, double Moment) : Source(Name);

/// <summary>A small coil, with its moment (current times area) in A·m². The direction may have any length.</summary>
public sealed record MagneticDipole(string Name, Vector3D At, Vector3D Direction, double Moment) : Source(Name);
