using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>The discretisations of Maxwell's equations.</summary>
internal sealed record MaxwellDiscretisation(string Scheme, Func<Domain, IScheme> Create) : Discretisation(Scheme, Create)
{
    private static readonly MaxwellDiscretisation Yee = new("yee", domain => new YeeScheme(domain))
    {
        Meshes = [MeshKind.Tensor],
        Drives = [Drive.Currents, Drive.PlaneWaves],
        Solvers = [SolverType.Layered, SolverType.Multigrid, SolverType.Direct],
        Features = [Feature.Topography, Feature.TwoParameters],
        FieldLocation = Location.Edges,
        MostCells = 8e6,
        CellSeconds = new(Setup: 1.5e-7, Assembly: 0),
        TakesSheets = true,
        ReadsInModelCells = true,
    };

    // The blended integrals cancel the leading error on equal cells, but not on graded ones, so the gain shrinks as they coarsen.
    private static readonly MaxwellDiscretisation Mapped = Yee with
    {
        Create = domain => new MappedScheme(domain),
        Meshes = [MeshKind.Tensor, MeshKind.Curvilinear],
        Features = [.. Yee.Features, Feature.TiltedTensors],
        Widening = new(Factor: 1.45, Power: 0.7),
        MostCells = 1.2e6,
        CellSeconds = new(Setup: 1e-5, Assembly: 2e-7),
        TakesSheets = false,
    };

    private static readonly MaxwellDiscretisation Octree = Mapped with
    {
        Create = domain => new AssembledScheme(domain),
        Meshes = [MeshKind.Octree],
        Drives = [Drive.Currents],
        Solvers = [SolverType.Multigrid, SolverType.Direct],
        MostCells = 1.5e6,
        MostFactoredCells = 1.5e5,
        ReadsInModelCells = false,
        CellSeconds = new(Setup: 1e-5, Assembly: 2e-7),
    };

    // Rings cost little, so they are spent on accuracy.
    private static readonly MaxwellDiscretisation Rings = Octree with
    {
        Meshes = [MeshKind.Cylindrical],
        Solvers = [SolverType.Direct],
        Features = [Feature.TwoParameters],
        Widening = new(Factor: 0.5, Power: 1),
        MostCells = 6e5,
        MostFactoredCells = null,
        CellSeconds = new(Setup: 2e-5, Assembly: 1e-5),
    };

    // The errors of its four grids cancel in their mean, and its points lie half a cell apart.
    private static readonly MaxwellDiscretisation Lebedev = Mapped with
    {
        Scheme = "lebedev",
        Create = domain => new LebedevScheme(domain),
        Meshes = [MeshKind.Tensor],
        Drives = [Drive.Currents],
        Solvers = [SolverType.Layered, SolverType.Multigrid],
        FieldLocation = null,
        Widening = new(Factor: 3, Power: 0.5),
        ReadsInModelCells = false,
        MostCells = 6e5,
    };

    // Its solves cost several times Yee's, so it accepts a somewhat larger error.
    private static readonly MaxwellDiscretisation Potentials = Lebedev with
    {
        Scheme = "potentials",
        Create = domain => new GaugeScheme(domain),
        Drives = Yee.Drives,
        Solvers = [SolverType.Bicgstab],
        Features = Yee.Features,
        Widening = new(Factor: 1.25, Power: 1),
        CellSeconds = new(Setup: 2e-6, Assembly: 5e-6),
    };

    public static MaxwellDiscretisation[] Kinds => [Yee, Mapped, Octree, Rings, Lebedev, Potentials];

    public Widening Widening { get; private init; } = new(Factor: 1, Power: 1);

    /// <summary>Whether a <see cref="CurrentSheet"/> can stand for a coil.</summary>
    public bool TakesSheets { get; private init; }

    /// <summary>Whether its electric sensors heed <see cref="Domain.FreeCellAt"/>.</summary>
    public bool ReadsInModelCells { get; private init; }

    private double MostCells { get; init; }

    private double? MostFactoredCells { get; init; }

    /// <summary>What a designed mesh is coarsened to at normal accuracy, so that its solver takes a few gigabytes.</summary>
    public double MostCellsFor(SolverType solver) => (solver == SolverType.Direct ? MostFactoredCells : null) ?? MostCells;
}

/// <summary>
/// Where Yee's grid would have c times its normal widths, a scheme has Factor × c^Power times them. The figures are empirical: with
/// them each scheme has the errors of docs/accuracy.md at normal accuracy.
/// </summary>
internal readonly record struct Widening(double Factor, double Power)
{
    public double Of(double coarseness) => Factor * Math.Pow(coarseness, Power);
}
