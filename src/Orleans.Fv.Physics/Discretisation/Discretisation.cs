using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>What drives a system.</summary>
internal enum Drive
{
    Currents,
    PlaneWaves,
    Electrodes,
}

/// <summary>What a model or a job may have that not every discretisation takes.</summary>
internal enum Feature
{
    Topography,
    TiltedTensors,
    ClosedBoundary,
    TwoParameters,
}

/// <summary>A scheme on some kinds of mesh: what it supports, what it wishes of a designed mesh, and how to set it up.</summary>
/// <param name="Scheme">As solver.scheme names it.</param>
/// <param name="Create">Paints the model on a mesh.</param>
internal abstract record Discretisation(string Scheme, Func<Domain, IScheme> Create)
{
    /// <summary>All of them. A job takes the first that supports it, so the fast ones lead.</summary>
    public static Discretisation[] All => [.. MaxwellDiscretisation.Kinds, .. ConductionDiscretisation.Kinds];

    public required MeshKind[] Meshes { get; init; }

    public required Drive[] Drives { get; init; }

    /// <summary>Those that may be named in place of auto.</summary>
    public required SolverType[] Solvers { get; init; }

    public required Feature[] Features { get; init; }

    public required CellSeconds CellSeconds { get; init; }

    /// <summary>Where on the mesh its solution lies, if it can be given as a field.</summary>
    public Location? FieldLocation { get; init; }

    /// <summary>The part of a mesh that it solves on.</summary>
    public Func<Mesh, EarthModel, Mesh> SolvedPart { get; init; } = (mesh, _) => mesh;
}

/// <summary>A scheme's time for each cell besides its solver's, on one core of the reference machine. Fitted to runs.</summary>
/// <param name="Setup">For painting the mesh and placing the sensors.</param>
/// <param name="Assembly">For each system.</param>
internal readonly record struct CellSeconds(double Setup, double Assembly);

/// <summary>A value for each setting of mesh.accuracy.</summary>
internal sealed record ByAccuracy<T>(T Coarse, T Normal, T Fine)
{
    public T this[Simulation simulation] => simulation.Accuracy switch { Accuracy.Coarse => Coarse, Accuracy.Fine => Fine, _ => Normal };
}
