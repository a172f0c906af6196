using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>The discretisations of steady currents.</summary>
internal sealed record ConductionDiscretisation(string Scheme, Func<Domain, IScheme> Create) : Discretisation(Scheme, Create)
{
    private static readonly ConductionDiscretisation Nodal = new("nodal", domain => new NodalScheme(domain))
    {
        Meshes = [MeshKind.Tensor],
        Drives = [Drive.Electrodes],
        Solvers = [SolverType.Layered, SolverType.Multigrid, SolverType.Direct],
        Features = [],
        FieldLocation = Location.Nodes,
        SolvedPart = NodalScheme.WithoutAir,
        CellSeconds = new(Setup: 6e-7, Assembly: 0),
    };

    private static readonly ConductionDiscretisation Assembled = new("nodal", domain => new AssembledConductionScheme(domain))
    {
        Meshes = [MeshKind.Tensor, MeshKind.Curvilinear],
        Drives = [Drive.Electrodes],
        Solvers = Nodal.Solvers,
        Features = [Feature.Topography, Feature.TwoParameters, Feature.TiltedTensors, Feature.ClosedBoundary],
        FieldLocation = Location.Nodes,
        IsAssembled = true,
        CellSeconds = new(Setup: 1.8e-5, Assembly: 4e-6),
    };

    private static readonly ConductionDiscretisation Octree =
        Assembled with { Meshes = [MeshKind.Octree], Solvers = [SolverType.Multigrid, SolverType.Direct] };

    private static readonly ConductionDiscretisation Rings = Assembled with
    {
        Meshes = [MeshKind.Cylindrical],
        Solvers = [SolverType.Direct],
        Features = [Feature.TwoParameters, Feature.ClosedBoundary],
    };

    public static ConductionDiscretisation[] Kinds =>
    [
        Nodal, Assembled, Octree, Rings,
        CellCentred(Octree with { Meshes = [.. Assembled.Meshes, .. Octree.Meshes] }), CellCentred(Rings),
    ];

    /// <summary>
    /// Whether it is a sum over cells. A forward run then has no second mesh to extrapolate from, and an inversion whose model has the
    /// kind of mesh that it solves on takes that one.
    /// </summary>
    public bool IsAssembled { get; private init; }

    public DcResolution Resolution(Simulation simulation, bool isInverted) =>
        IsAssembled ? DcResolution.OfAssembledScheme(simulation, isInverted) : DcResolution.OfNodalScheme(simulation, isInverted);

    private static ConductionDiscretisation CellCentred(ConductionDiscretisation nodal) =>
        nodal with { Scheme = "cell-centred", Solvers = [SolverType.Direct], FieldLocation = null };
}
