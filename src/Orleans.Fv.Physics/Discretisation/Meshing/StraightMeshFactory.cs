using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Makes tensor meshes, octrees and rings, whose cells are cut by whatever slopes or curves.</summary>
/// <remarks>The figures are empirical. MeshKinds.AccuracyTests holds the errors that they give.</remarks>
internal class StraightMeshFactory(Simulation simulation) : MeshFactory
{
    // The cells through a curved body on rings, those across the core, and the bounds in its relief.
    private const int InBodyOnRings = 40, AcrossCore = 16, FewestInRelief = 4, MostInRelief = 30;

    private readonly Vector3D axis = simulation.Kind == MeshKind.Cylindrical ? Symmetry.AxisOf(simulation) : default;
    private Vector3D? centre;

    public override MeshKind Kind => simulation.Kind;

    public override EarthModel Outline => field ??= Earth.Grid is null ? Outlined(Earth)
        : simulation.OwnMesh is null ? OutlinedGrid()
        : Earth;

    protected EarthModel Earth => simulation.Earth;

    protected Vector3D Centre => centre ??= Box.Around(Places).Centre;

    private Vector3D[] Places => field ??=
        [.. simulation.Surveys.SelectMany(survey => survey.Places)
            .Where(place => double.IsFinite(place.Length())).Distinct().DefaultIfEmpty()];

    /// <summary>Around an axis a sensor is turned to the east of it.</summary>
    public override Vector3D InOutline(Vector3D at) =>
        IsAroundAnAxis ? new(axis.X + double.Hypot(at.X - axis.X, at.Y - axis.Y), axis.Y, at.Z) : at;

    public override TensorDesign Completed(TensorDesign design)
    {
        if (Earth.IsBlocky() || design.Sensors.Count == 0)
        {
            return design;
        }

        foreach (var body in Earth.Bodies.Where(body => body is not (BoxBody or LayerBody)))
        {
            RefineWithin(design, body.Bounds, body.Thickness / (IsAroundAnAxis ? InBodyOnRings : InBody));
        }

        var core = CoreOf(design);
        var across = Math.Max(core.X.Length, core.Y.Length) / AcrossCore;
        if (Earth.Surfaces().Any(surface => surface.Range.Length > 0))
        {
            design[0].Refine(core.X, across, 2 * Growth);
            design[1].Refine(core.Y, across, 2 * Growth);
        }

        ResolveRelief(design, core, across);
        return design;
    }

    public override Mesh Build(TensorDesign design)
    {
        Completed(design);
        if (Kind == MeshKind.Octree)
        {
            return new TreeDesign(design, Earth, Outline).Build();
        }

        if (!IsAroundAnAxis)
        {
            return design.Build();
        }

        design[0].FollowFirst(axis.X);
        Axis radii = new([0, .. design[0].Build().Nodes.Select(x => x - axis.X).Where(radius => radius > 0)]);
        return new CylindricalMesh(radii, design[2].Build(), axis.X, axis.Y);
    }

    /// <summary>The elevation that the topography has in the outline.</summary>
    protected virtual double GroundLevel(Surface ground) => Places.Max(place => ground.ElevationAt(place.X, place.Y));

    /// <summary>Asks for thin cells wherever a surface passes, given the width of the cells in the core.</summary>
    protected virtual void ResolveRelief(TensorDesign design, Box core, double across)
    {
        foreach (var relief in Earth.Surfaces().Select(surface => Relief(surface, core, design.Sensors)).Where(range => range.Length > 0))
        {
            design[2].Refine(relief, Math.Max(relief.Length / MostInRelief, Math.Min(across, relief.Length) / FewestInRelief), Growth);
        }

        if (Earth.Topography is { } ground)
        {
            var whole = new Box(design[0].Extent, design[1].Extent, default);
            design[2].Cover(Relief(ground, whole, design.Sensors).Union(Relief(ground, core, [])));
        }
    }

    private static Interval Relief(Surface surface, Box area, IEnumerable<Vector3D> sensors)
    {
        const int Steps = 16, Side = Steps + 1;
        var grid = Enumerable.Range(0, Side * Side)
            .Select(i => new Vector3D(area.X.Min + (i % Side * area.X.Length / Steps), area.Y.Min + (i / Side * area.Y.Length / Steps), 0));
        return Box.Around(grid.Concat(sensors).Select(at => at with { Z = surface.ElevationAt(at.X, at.Y) })).Z;
    }

    private EarthModel OutlinedGrid()
    {
        var surface = Earth.Topography is { } topography ? GroundLevel(topography) : GridOutline.SurfaceUnder(Earth, Places);
        var tops = GridOutline.Tops(surface, GridRaster.Of(Earth.Grid!.Mesh).Axes[2].Nodes.Skip(1));
        var grid = new GridOutline(Earth with { Bodies = [] }, this, tops);
        return Outlined(Earth with { Grid = null, Layers = grid.Around(Places) }) with { GridOutline = grid };
    }

    private EarthModel Outlined(EarthModel layered)
    {
        if (layered.IsBlocky())
        {
            return layered;
        }

        double? level = Earth.Topography is { } topography ? GroundLevel(topography) : null;
        var top = Math.Max(0, layered.Layers.Count(layer => layer.Top >= level) - 1);
        Box Around(Body body) => body is LayerBody
            ? Box.All with { Z = body.Along(Centre.X, Centre.Y, surface => surface.ElevationAt(Centre.X, Centre.Y)) }
            : body.Bounds;
        Box Buried(Box box) => box with { Z = box.Z with { Max = Math.Min(box.Z.Max, level ?? double.PositiveInfinity) } };
        return new()
        {
            Layers = level is { } ground ? [layered.Layers[top] with { Top = ground }, .. layered.Layers[(top + 1)..]] : layered.Layers,
            Bodies = [.. Earth.Bodies.Select(body => new BoxBody(Buried(Around(body)), body.Material))
                .Where(body => body.Box.Z.Length > 0)],
        };
    }
}
