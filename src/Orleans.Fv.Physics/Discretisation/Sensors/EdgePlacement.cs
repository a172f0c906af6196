using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>Turns a sensor into weights on the edges of a mesh: the integral of its current against each edge's basis function.</summary>
internal abstract class EdgePlacement
{
    /// <summary>Where a point sensor goes from a cell that the ground's surface cuts: E is smooth below it, and H above.</summary>
    protected const int Down = -1, Up = 1;

    public SparseVector Place(Source sensor) => sensor switch
    {
        Wire wire => Along(wire),
        ElectricDipole dipole => Dipole(dipole.At, dipole.Moment * dipole.Direction.Normalised()),
        Electrometer(var at, var direction) => Field(at, direction),
        MagneticDipole coil => Curl(coil.At, coil.Moment * coil.Direction.Normalised(), isAbove: false),
        Magnetometer(var at, var direction, var isAbove) => Curl(at, Permeability(at, isAbove).Inverse().Times(direction), isAbove),
        _ => throw new ArgumentException($"{sensor} has no place on edges.", nameof(sensor)),
    };

    /// <summary>Reads ∫ u·dl times the current. As a source it leaves charge only at its ends.</summary>
    protected abstract SparseVector Along(Wire wire);

    /// <summary>Reads u·moment.</summary>
    protected abstract SparseVector Field(Vector3D at, Vector3D moment);

    /// <summary>The limit of a short wire.</summary>
    protected virtual SparseVector Dipole(Vector3D at, Vector3D moment) => Field(at, moment);

    /// <summary>Reads curl u·moment. As a source it is a small loop, and free of divergence.</summary>
    protected abstract SparseVector Curl(Vector3D at, Vector3D moment, bool isAbove);

    /// <summary>The relative permeability of the cell from which <see cref="Curl"/> reads.</summary>
    protected abstract SymmetricTensor Permeability(Vector3D at, bool isAbove);
}
