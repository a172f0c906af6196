using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>What a method needs to plan its survey, and where it leaves its warnings.</summary>
internal sealed class PlanningContext(Simulation simulation, EarthModel? meshedEarth = null)
{
    private List<(string Kind, string Wording, string Text)> warnings = [];

    public Simulation Simulation => simulation;

    public EarthModel Earth => simulation.Earth;

    /// <summary>What an inversion may change; null in a forward run.</summary>
    public FreeRegion? Region { get; init; }

    /// <summary>Those of the model.</summary>
    public int Dimensions => Region?.Dimensions ?? 3;

    /// <summary>The cells of an inversion's model, unless they are designed: those of the job's own mesh, or those of its mask.</summary>
    public Mesh? ModelMesh => simulation.OwnMesh ?? (Region is { Mask.IsEmpty: false } ? Earth.Grid?.Mesh : null);

    /// <summary>The mesh to solve on as it is, with air above it if it needs that. Null when meshes are designed.</summary>
    public Mesh? GivenMesh => field ??= AddedAir.MeshOf(simulation with { Earth = Earth.Unfrozen ?? Earth });

    private bool Designs => simulation.OwnMesh is null;

    /// <summary>Whether the units are to check an inversion's fit: they will give values alone, on meshes several times as large.</summary>
    public bool IsCheck { get; init; }

    /// <summary>Whether the units are to give their fields, which the small meshes of transient soundings do not hold.</summary>
    public bool GivesFields { get; init; }

    /// <summary>A factory for all meshes, in place of the usual ones.</summary>
    public MeshFactory? OnlyFactory { get; init; }

    /// <summary>Makes the model's mesh. It is made late, so that what no discretisation supports is refused before a mesh can be.</summary>
    public MeshFactory Meshes => field ??= OnlyFactory ?? (simulation.Kind == MeshKind.Curvilinear && Designs
        ? new WarpedMeshFactory(Meshed, Elevations.Sensors(simulation).Where(at => double.IsFinite(at.Length())), Turning.None)
        {
            OnRoughGrid = WarnOfRoughGrid,
        }
        : new StraightMeshFactory(Meshed) { OnRoughGrid = WarnOfRoughGrid });

    /// <summary>Those of the earth and of one that it shares its meshes with, so that a background is solved like its target.</summary>
    public IEnumerable<ColeCole> Dispersions => Earth.Dispersions().Concat(meshedEarth?.Dispersions() ?? []);

    private Simulation Meshed => (meshedEarth ?? Earth.Unfrozen) is { } other ? simulation with { Earth = other } : simulation;

    /// <summary>Whether the job leaves the kind of mesh open, and its ground needs a curvilinear one.</summary>
    private bool PrefersBentMeshes =>
        Designs && simulation is { MeshKind: MeshKind.Tensor, KeepsTensorMesh: false } && Meshed.Earth.IsBent();

    /// <summary>The context of a forward run for another state of the same ground. Its warnings are this one's.</summary>
    public PlanningContext On(EarthModel state) =>
        new(simulation with { Earth = state }, meshedEarth) { OnlyFactory = OnlyFactory, warnings = warnings };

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
    public bool Bends(Discretisation discretisation) => Designs && OnlyFactory is null &&
        (simulation.Kind == MeshKind.Curvilinear || (PrefersBentMeshes && discretisation.Meshes.Contains(MeshKind.Curvilinear)));

    /// <summary>Makes the meshes on which a discretisation solves for some sensors.</summary>
    public MeshFactory MeshesFor(Discretisation discretisation, IEnumerable<Vector3D> sensors, Turning turning = Turning.WithSensors) =>
        Bends(discretisation)
            ? new WarpedMeshFactory(Meshed, sensors, turning)
            {
                OnBuilt = design => GroundWarnings.OfRelief(design, this),
                OnRoughGrid = WarnOfRoughGrid,
            }
            : Meshes;

    /// <summary>The warnings, with those that have one wording counted.</summary>
    public IEnumerable<string> Warnings =>
        LikeWarnings.Counted(warnings.Distinct().GroupBy(warning => (warning.Kind, warning.Wording), warning => warning.Text));

    public bool HasWarned(string kind) => warnings.Exists(warning => warning.Kind == kind);

    /// <param name="kind">What it is about, for <see cref="HasWarned"/>.</param>
    /// <param name="text">The whole warning, with its remedy.</param>
    public void Warn(string kind, FormattableString text) => warnings.Add((kind, text.Format, FormattableString.Invariant(text)));

    private void WarnOfRoughGrid() => GroundWarnings.OfRoughGrid(this);
}
