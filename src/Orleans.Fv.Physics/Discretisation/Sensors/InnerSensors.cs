using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Reads E along a unit vector.</summary>
internal sealed record Electrometer(Vector3D At, Vector3D Direction) : Source("E");

/// <summary>Reads H along a unit vector, where a coil would read B.</summary>
/// <param name="At">Where it is.</param>
/// <param name="Direction">The unit vector.</param>
/// <param name="IsAbove">Whether it is on the upper side of an interface that it touches.</param>
internal sealed record Magnetometer(Vector3D At, Vector3D Direction, bool IsAbove = false) : Source("H")
{
    /// <summary>The coil that reads the same in a model.</summary>
    public MagneticDipole AsCoil(EarthModel earth)
    {
        var moment = earth.MaterialAt(IsAbove ? At with { Z = Math.BitIncrement(At.Z) } : At).Permeability.Inverse().Times(Direction);
        return new(Name, At, moment, moment.Length());
    }
}

/// <summary>A point at which one ampere enters the ground, or whose potential is read.</summary>
internal sealed record Electrode(Vector3D At) : Source(RowFacts.Name(At));

/// <summary>A wave from above, with its electric field along x (0) or y (1).</summary>
internal sealed record PlaneWave(int Axis) : Source(Axis == 0 ? "E east" : "E north");
