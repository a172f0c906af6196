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

    /// <summary>Made when first asked for, so that what no discretisation supports is refused before a mesh can be.</summary>
    public MeshFactory Meshes => field ??= new(meshedEarth is null ? simulation : simulation with { Earth = meshedEarth });

    /// <summary>The discretisation that a survey is solved with.</summary>
    /// <exception cref="InputException">None supports the job.</exception>
    public T Choose<T>(Survey survey, Drive drive)
        where T : Discretisation => (T)Capabilities.Choose(simulation, Region, survey.Method, drive);

    /// <summary>Where a sensor is in the model. One that misses the topography only by rounding is on it.</summary>
    public Vector3D Absolute(Survey survey, Vector3D at)
    {
        const double Rounding = 1e-3;
        if ((!survey.IsRelativeToGround && Earth.Topography is null) || !double.IsFinite(at.Length()))
        {
            return at;
        }

        var ground = Earth.GroundAt(at.X, at.Y);
        var z = !survey.IsRelativeToGround ? at.Z : double.IsFinite(ground) ? ground + at.Z : throw new InputException(
            $"survey.elevation is relative, but the model has no surface at {at}. Give the first layer a top, or add model.topography.");
        return at with { Z = Math.Abs(z - ground) <= Rounding ? ground : z };
    }

    /// <summary>Where all the sources and receivers are in the model.</summary>
    public static Vector3D[] Sensors(Simulation simulation)
    {
        var placing = new PlanningContext(simulation);
        return [.. simulation.Surveys.SelectMany(survey => survey.Places.Distinct().Select(at =>
            survey is MtSurvey { IsOnSurface: true }
                ? at with { Z = simulation.Earth.GroundAt(at.X, at.Y) }
                : placing.Absolute(survey, at)))];
    }

    /// <summary>The warnings, with the long runs of one kind cut short.</summary>
    public IEnumerable<string> Warnings => warnings.Distinct().GroupBy(warning => warning.Kind, warning => warning.Text).SelectMany(
        kind => kind.Count() <= WarningsOfAKind
            ? kind
            : kind.Take(WarningsOfAKind - 1).Append($"{kind.Count() - WarningsOfAKind + 1} more warnings of {kind.Key}."));

    /// <param name="kind">A phrase that completes "12 more warnings of ...".</param>
    /// <param name="text">The whole warning, with its remedy.</param>
    public void Warn(string kind, FormattableString text) => warnings.Add((kind, FormattableString.Invariant(text)));
}
