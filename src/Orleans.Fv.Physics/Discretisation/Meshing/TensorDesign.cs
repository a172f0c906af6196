using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The wishes for the three axes of a tensor mesh.</summary>
internal sealed class TensorDesign
{
    private const double MostCells = 2e8;

    private readonly AxisDesign[] axes = [new(), new(), new()];

    public AxisDesign this[int axis] => axes[axis];

    /// <summary>The points around which the cells matter: receivers, electrodes, and points along wires.</summary>
    public HashSet<Vector3D> Sensors { get; } = [];

    /// <summary>Whether the field is a potential, which changes as fast sideways as downward and reaches far.</summary>
    public bool IsForPotentials { get; set; }

    /// <summary>A factor on the widths that a factory adds: 1 at normal accuracy.</summary>
    public double Coarseness { get; set; } = 1;

    /// <summary>How far from a sensor the ground still acts on it in full, if that is farther than the sensors are spread.</summary>
    public double Footprint { get; set; }

    /// <summary>The distance over which its data average, so that ground nearer to a sensor counts for no more.</summary>
    public double Blur { get; set; }

    /// <summary>Whether it is one of very many small meshes.</summary>
    public bool IsLocal { get; set; }

    /// <summary>
    /// The factor by which its cells are too crude for the model's surfaces; null until a factory has refined it for them.
    /// </summary>
    public double? ReliefExcess { get; set; }

    /// <summary>The factor by which <see cref="At"/> has widened its cells.</summary>
    public double Widening { get; private init; } = 1;

    /// <summary>The same wishes at another grade, once a factory has completed them.</summary>
    /// <param name="grade">The grade.</param>
    /// <param name="modelAxes">The factory's <see cref="MeshFactory.FollowedModelAxes"/>.</param>
    public TensorDesign At(MeshGrade grade, int modelAxes = 3)
    {
        var graded = new TensorDesign { IsForPotentials = IsForPotentials, Widening = grade.Widening, ReliefExcess = 0 };
        graded.Sensors.UnionWith(Sensors);
        var core = Box.Around(Sensors);
        for (var axis = 0; axis < 3; axis++)
        {
            // A potential has no air above it, so its top is no padding.
            graded[axis].Include(axes[axis]);
            graded[axis].Regrade(grade, axis == 2 && IsForPotentials ? core.Z with { Max = axes[2].Extent.Max } : core[axis]);
            graded[axis].Prefer(axis < modelAxes ? grade.ModelCells?.Axes[axis].Nodes ?? [] : []);
        }

        return graded;
    }

    /// <summary>Another design with the same wishes along the axes.</summary>
    public TensorDesign Copy()
    {
        var copy = new TensorDesign();
        for (var axis = 0; axis < 3; axis++)
        {
            copy[axis].Include(axes[axis]);
        }

        return copy;
    }

    /// <summary>Asks for nodes on the tops of the layers.</summary>
    public void FollowLayers(EarthModel earth)
    {
        foreach (var layer in earth.Layers)
        {
            axes[2].Follow(layer.Top);
        }
    }

    /// <summary>Asks for nodes on the sides of a box.</summary>
    public void FollowSides(Box box)
    {
        for (var axis = 0; axis < 3; axis++)
        {
            axes[axis].Follow(box[axis].Min);
            axes[axis].Follow(box[axis].Max);
        }
    }

    /// <summary>The axes alone, which tell the size of a design that may be too large to build.</summary>
    public Axis[] BuildAxes() => Array.ConvertAll(axes, axis => axis.Build());

    public TensorMesh Build() => MeshOf(BuildAxes());

    /// <exception cref="InputException">It would be too large.</exception>
    public static TensorMesh MeshOf(Axis[] built) => (double)built[0].Count * built[1].Count * built[2].Count <= MostCells
        ? new([.. built])
        : throw new InputException(
            $"The designed mesh would have {built[0].Count} × {built[1].Count} × {built[2].Count} cells, more than 200 million. " +
            "Set mesh.accuracy to coarse, split the survey, or give a mesh file.");
}
