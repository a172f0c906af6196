using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// Makes a mesh from wishes along three axes. The methods state their wishes for a blocky outline of the model, and a factory adds what
/// topography and curved bodies need.
/// </summary>
internal abstract class MeshFactory
{
    protected const double Growth = 0.3;

    // The cells through a body whose boundary cuts them, and the most along it. MeshKinds.AccuracyTests holds the errors that they give.
    protected const int InBody = 8;
    private const int MostAlongBody = 40;

    public abstract MeshKind Kind { get; }

    /// <summary>Whether its meshes lie around one axis, so that sources gain nothing from meshes of their own.</summary>
    public bool IsAroundAnAxis => Kind == MeshKind.Cylindrical;

    /// <summary>Whether a sensor may be elsewhere in the outline than in the model.</summary>
    public bool MovesSensors => Kind is MeshKind.Curvilinear or MeshKind.Cylindrical;

    /// <summary>How many of its axes, from x on, can have nodes on the sides of a model's cells.</summary>
    public virtual int FollowedModelAxes => Kind == MeshKind.Tensor ? 3 : 0;

    /// <summary>Called when a design cannot afford the cells that the model's grid asks for.</summary>
    public Action? OnRoughGrid { get; init; }

    /// <summary>The model with level ground, layers in place of a grid, and a box in place of each body.</summary>
    public abstract EarthModel Outline { get; }

    /// <summary>Where a sensor is in the outline.</summary>
    public abstract Vector3D InOutline(Vector3D at);

    /// <summary>The same for a source, which around an axis is in place already.</summary>
    public Source InOutline(Source source) => IsAroundAnAxis ? source : source.Moved(InOutline);

    /// <summary>Where a place of the outline is in the model, apart from the bending into bodies.</summary>
    public virtual Vector3D InModel(Vector3D at) => at;

    /// <summary>The level among the outline's layers from which the skin depth under a point is measured.</summary>
    public virtual double LevelOf(Vector3D at) => at.Z;

    /// <summary>The true thickness of what lies between two levels of the outline, at a place of the outline.</summary>
    public virtual double Thickness(Vector3D place, Interval levels) => levels.Length;

    /// <summary>Adds the wishes of the shapes that the outline leaves out. Doing so again changes nothing.</summary>
    public abstract TensorDesign Completed(TensorDesign design);

    public abstract Mesh Build(TensorDesign design);

    /// <summary>The sensors of a design, with a margin.</summary>
    protected static Box CoreOf(TensorDesign design)
    {
        const double MarginsInADiagonal = 8;
        var sensors = Box.Around(design.Sensors);
        return sensors.Widened(sensors.Diagonal.Length() / MarginsInADiagonal);
    }

    /// <summary>Asks for cells of a width throughout the box around a body, as far as that is near the sensors.</summary>
    protected static void RefineWithin(TensorDesign design, Box bounds, double width)
    {
        var core = CoreOf(design);
        for (var along = 0; along < 3; along++)
        {
            var reach = core[along].Widened(core.Diagonal.Length());
            var range = new Interval(Math.Max(bounds[along].Min, reach.Min), Math.Min(bounds[along].Max, reach.Max));
            if (range.Length > 0)
            {
                design[along].Refine(range, Math.Max(width, range.Length / MostAlongBody), Growth);
            }
        }
    }
}
