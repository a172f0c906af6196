using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>What a method needs to plan its survey, and where it leaves its warnings.</summary>
internal sealed class PlanningContext(Simulation simulation, EarthModel? meshedEarth = null)
{
    private const int WarningsOfAKind = 5;

    private readonly List<(string Kind, string Text)> warnings = [];

    public Simulation Simulation => simulation;

    public EarthModel Earth => simulation.Earth;

    /// <summary>What an inversion may change; null in a forward run.</summary>
    public FreeRegion? Region { get; init; }

    /// <summary>The mesh that the job gives, by itself or with its model. Null when meshes are designed.</summary>
    public Mesh? ModelMesh => simulation.Mesh ?? simulation.Earth.Grid?.Mesh;

    /// <summary>The mesh to solve on as it is. One that came with the model gets air above it if it has too little.</summary>
    public Mesh? GivenMesh =>
        field ??= simulation.Mesh is null && ModelMesh is TensorMesh own ? own.WithAir(Earth.HighestGround()) : ModelMesh;

    /// <summary>A factory for all meshes, in place of the usual ones.</summary>
    public MeshFactory? OnlyFactory { get; init; }

    /// <summary>Makes the model's mesh. It is made late, so that what no discretisation supports is refused before a mesh can be.</summary>
    public MeshFactory Meshes => field ??= OnlyFactory ?? (simulation.Kind == MeshKind.Curvilinear && ModelMesh is null
        ? new WarpedMeshFactory(Meshed, Elevations.Sensors(simulation).Where(at => double.IsFinite(at.Length())), Turning.None)
        : new StraightMeshFactory(Meshed));

    private Simulation Meshed => meshedEarth is null ? simulation : simulation with { Earth = meshedEarth };

    /// <summary>Whether the job leaves the kind of mesh open, and its ground needs a curvilinear one.</summary>
    private bool PrefersBentMeshes =>
        ModelMesh is null && simulation is { MeshKind: MeshKind.Tensor, KeepsTensorMesh: false } && Meshed.Earth.IsBent();

    /// <summary>The discretisation that a survey is solved with.</summary>
    /// <exception cref="InputException">None supports the job.</exception>
    public T Choose<T>(Survey survey, Drive drive)
        where T : Discretisation
    {
        var chosen = (PrefersBentMeshes ? Capabilities.Find(simulation with { MeshKind = MeshKind.Curvilinear }, Region, drive) : null) ??
            Capabilities.Choose(simulation, Region, survey.Method, drive);
        return (T)chosen;
    }

    /// <summary>Whether the meshes of a discretisation's solves are designed, and bent to the model.</summary>
    public bool Bends(Discretisation discretisation) => ModelMesh is null && OnlyFactory is null &&
        (simulation.Kind == MeshKind.Curvilinear || (PrefersBentMeshes && discretisation.Meshes.Contains(MeshKind.Curvilinear)));

    /// <summary>Makes the meshes on which a discretisation solves for some sensors.</summary>
    public MeshFactory MeshesFor(Discretisation discretisation, IEnumerable<Vector3D> sensors, Turning turning = Turning.WithSensors) =>
        Bends(discretisation)
            ? new WarpedMeshFactory(Meshed, sensors, turning) { OnBuilt = design => GroundWarnings.OfRelief(design, this) }
            : Meshes;

    /// <summary>The warnings, with the long runs of one kind cut short.</summary>
    public IEnumerable<string> Warnings => warnings.Distinct().GroupBy(warning => warning.Kind, warning => warning.Text).SelectMany(
        kind => kind.Count() <= WarningsOfAKind
            ? kind
            : kind.Take(WarningsOfAKind - 1).Append($"{kind.Count() - WarningsOfAKind + 1} more warnings of {kind.Key}."));

    public bool HasWarned(string kind) => warnings.Exists(warning => warning.Kind == kind);

    /// <param name="kind">A phrase that completes "12 more warnings of ...".</param>
    /// <param name="text">The whole warning, with its remedy.</param>
    public void Warn(string kind, FormattableString text) => warnings.Add((kind, FormattableString.Invariant(text)));
}
