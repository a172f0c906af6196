using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// Makes a mesh of the job's kind from wishes along three axes. The methods state their wishes for a blocky outline of the model,
/// and this adds what topography and curved bodies need.
/// </summary>
/// <remarks>The figures are empirical. MeshKinds.AccuracyTests holds the errors that they give.</remarks>
internal sealed class MeshFactory
{
    private const double Growth = 0.3;

    // The cells through a curved body, the same on rings, and the most along it; those across the core, and the bounds in its relief.
    private const int InBody = 8, InBodyOnRings = 40, MostAlongBody = 40, AcrossCore = 16, FewestInRelief = 4, MostInRelief = 30;

    private readonly Simulation simulation;
    private readonly EarthModel earth;
    private readonly Vector3D centre;
    private readonly Vector3D axis;
    private readonly double? level;

    public MeshFactory(Simulation simulation)
    {
        (this.simulation, earth) = (simulation, simulation.Earth);
        Vector3D[] places = earth.IsBlocky() && Kind != MeshKind.Curvilinear
            ? []
            : [.. simulation.Surveys.SelectMany(survey => survey.Places).Where(place => double.IsFinite(place.Length())).Distinct()];
        centre = Box.Around(places.DefaultIfEmpty()).Centre;
        axis = Kind == MeshKind.Cylindrical ? Symmetry.AxisOf(simulation) : default;
        level = earth.Topography is not { } ground ? null
            : Kind == MeshKind.Curvilinear ? ground.ElevationAt(centre.X, centre.Y)
            : places.DefaultIfEmpty().Max(place => ground.ElevationAt(place.X, place.Y));
        Outline = earth.IsBlocky() || earth.Grid is not null ? earth : Outlined();
    }

    public MeshKind Kind => simulation.Kind;

    /// <summary>Whether its meshes lie around one axis, so that sources gain nothing from meshes of their own.</summary>
    public bool IsAroundAnAxis => Kind == MeshKind.Cylindrical;

    /// <summary>Whether a sensor may be elsewhere in the outline than in the model.</summary>
    public bool MovesSensors => Kind is MeshKind.Curvilinear or MeshKind.Cylindrical;

    /// <summary>The model with level ground, and a box in place of each body.</summary>
    public EarthModel Outline { get; }

    /// <summary>
    /// Where a sensor is in the outline: lifted with the ground for a mesh that will be draped, or turned east of an axis.
    /// </summary>
    public Vector3D InOutline(Vector3D at) => Kind switch
    {
        MeshKind.Curvilinear when earth.Topography is { } ground => at with { Z = level!.Value + (at.Z - ground.ElevationAt(at.X, at.Y)) },
        MeshKind.Cylindrical => new(axis.X + double.Hypot(at.X - axis.X, at.Y - axis.Y), axis.Y, at.Z),
        _ => at,
    };

    /// <summary>The same for a source, which around an axis is in place already.</summary>
    public Source InOutline(Source source) => IsAroundAnAxis ? source : source.Moved(InOutline);

    /// <summary>Adds the wishes of the shapes that the outline leaves out. Doing so again changes nothing.</summary>
    public TensorDesign Completed(TensorDesign design)
    {
        if (earth.IsBlocky() || design.Sensors.Count == 0)
        {
            return design;
        }

        var sensors = Box.Around(design.Sensors);
        const double MarginsInADiagonal = 8;
        var core = sensors.Widened(sensors.Diagonal.Length() / MarginsInADiagonal);
        foreach (var body in earth.Bodies.Where(body => body is not (BoxBody or LayerBody)))
        {
            for (var along = 0; along < 3; along++)
            {
                var reach = core[along].Widened(core.Diagonal.Length());
                var range = new Interval(Math.Max(body.Bounds[along].Min, reach.Min), Math.Min(body.Bounds[along].Max, reach.Max));
                if (range.Length > 0)
                {
                    var width = body.Thickness / (Kind == MeshKind.Cylindrical ? InBodyOnRings : InBody);
                    design[along].Refine(range, Math.Max(width, range.Length / MostAlongBody), Growth);
                }
            }
        }

        foreach (var surface in earth.Horizons().Append(earth.Topography).OfType<Surface>().Where(surface => surface.Range.Length > 0))
        {
            var across = Math.Max(core.X.Length, core.Y.Length) / AcrossCore;
            design[0].Refine(core.X, across, 2 * Growth);
            design[1].Refine(core.Y, across, 2 * Growth);
            if (Kind != MeshKind.Curvilinear && Relief(surface, core, design.Sensors) is { Length: > 0 } relief)
            {
                design[2].Refine(relief, Math.Max(relief.Length / MostInRelief, Math.Min(across, relief.Length) / FewestInRelief), Growth);
            }
        }

        if (Kind != MeshKind.Curvilinear && earth.Topography is { } ground)
        {
            design[2]
                .Cover(Relief(ground, new(design[0].Extent, design[1].Extent, default), design.Sensors).Union(Relief(ground, core, [])));
        }

        return design;
    }

    public Mesh Build(TensorDesign design)
    {
        Completed(design);
        if (Kind == MeshKind.Octree)
        {
            return new TreeDesign(design, earth, Outline).Build();
        }

        if (simulation.MeshSurface is { } followed)
        {
            design[2].Follow(followed.ElevationAt(centre.X, centre.Y));
        }

        if (Kind == MeshKind.Cylindrical)
        {
            design[0].FollowFirst(axis.X);
            return new CylindricalMesh(new([0, .. design[0].Build().Nodes.Select(x => x - axis.X).Where(radius => radius > 0)]),
                design[2].Build(), axis.X, axis.Y);
        }

        var mesh = design.Build();
        return Kind == MeshKind.Tensor
            ? mesh
            : Drape.Over(mesh, earth, simulation.MeshSurface, Box.Around(design.Sensors.DefaultIfEmpty()), centre);
    }

    private static Interval Relief(Surface surface, Box area, IEnumerable<Vector3D> sensors)
    {
        const int Steps = 16, Side = Steps + 1;
        var grid = Enumerable.Range(0, Side * Side)
            .Select(i => new Vector3D(area.X.Min + (i % Side * area.X.Length / Steps), area.Y.Min + (i / Side * area.Y.Length / Steps), 0));
        return Box.Around(grid.Concat(sensors).Select(at => at with { Z = surface.ElevationAt(at.X, at.Y) })).Z;
    }

    private EarthModel Outlined()
    {
        var top = Math.Max(0, earth.Layers.Count(layer => layer.Top >= level) - 1);
        Box Around(Body body) => body is LayerBody
            ? Box.All with { Z = body.Along(centre.X, centre.Y, surface => surface.ElevationAt(centre.X, centre.Y)) }
            : body.Bounds;
        Box Buried(Box box) => box with { Z = box.Z with { Max = Math.Min(box.Z.Max, level ?? double.PositiveInfinity) } };
        return new()
        {
            Layers = level is { } ground ? [earth.Layers[top] with { Top = ground }, .. earth.Layers[(top + 1)..]] : earth.Layers,
            Bodies = [.. earth.Bodies.Select(body => new BoxBody(Buried(Around(body)), body.Material))
                .Where(body => body.Box.Z.Length > 0)],
        };
    }
}
