using System.Collections.Immutable;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// Makes curvilinear meshes for some sensors. A tensor mesh is designed for an outline of level layers and boxes. Its boxes are then bent
/// into the bodies, its levels are laid on the surfaces, and the whole is turned in plan.
/// </summary>
internal sealed class WarpedMeshFactory : MeshFactory
{
    private const int MostSamples = 64;

    // No mesh reaches farther than so many times the size of its sensors and bodies.
    private const double FarthestReach = 1e4;

    private readonly EarthModel earth;
    private readonly WarpedFrame frame;
    private readonly BodyFit[] fits;
    private readonly (Body Body, Box Box)[] unfitted;
    private readonly bool isPlain;

    /// <param name="simulation">The model, and any further surface to follow.</param>
    /// <param name="sensors">Where the sensors are in the model.</param>
    /// <param name="turning">What the axes in plan follow.</param>
    public WarpedMeshFactory(Simulation simulation, IEnumerable<Vector3D> sensors, Turning turning)
    {
        Vector3D[] places = [.. sensors.Distinct()];
        var spread = Box.Around(places);
        earth = simulation.Earth;
        FollowedModelAxes = turning == Turning.WithModel ? 2 : 0;
        var plan = turning is Turning.None or Turning.WithModel
            ? new(default, 0)
            : PlanFrame.For(earth, places, followsRelief: turning == Turning.WithRelief);
        Vector3D[] samples = [spread.Centre, .. places.Where((_, index) => index % (1 + (places.Length / MostSamples)) == 0)];
        var size = earth.Bodies.Select(body => body.Thickness).Where(double.IsFinite).Append(spread.Diagonal.Length()).Max();
        var layered = earth.Grid is null ? earth : GridOutline.Interfaces(earth, samples);
        frame = new(plan, new(layered, simulation.MeshSurface, samples), spread.Z.Widened(FarthestReach * size));

        // The model's mesh is stored by its nodes alone, so nothing else may be known of it.
        isPlain = turning == Turning.None;
        var solids = new List<(Body Body, BodyFit? Fit)>();
        foreach (var body in earth.Bodies.Where(body => body is not LayerBody))
        {
            // One part of the outline cannot be bent into two bodies.
            var fit = isPlain ? null : BodyFit.Of(body, frame);
            solids.Add((body, solids.Exists(earlier => fit is not null && earlier.Fit?.Box.DistanceTo(fit.Box) == 0) ? null : fit));
        }

        BoxBody[] boxes = [.. solids.Select(solid => solid.Fit is { } fit
            ? new BoxBody(fit.Box, solid.Body.Material) { StandsFor = solid.Body }
            : new(Around(solid.Body, spread.Centre), solid.Body.Material))];
        fits = [.. solids.Select(solid => solid.Fit).OfType<BodyFit>()];
        unfitted = [.. solids.Zip(boxes).Where(one => one.First.Fit is null).Select(one => (one.First.Body, one.Second.Box))];
        Outline = new() { Layers = [.. frame.Surfaces.Layers], Bodies = [.. boxes.Where(body => body.Box.Z.Length > 0)] };
        if (earth.Grid is { } cells)
        {
            var levels = GridRaster.Of(cells.Mesh).Axes[2].Nodes.Skip(1).Select(z => LevelOf(spread.Centre with { Z = z }));
            var beds = earth with { Bodies = earth.Bodies.RemoveAll(body => body is not LayerBody) };
            var grid = new GridOutline(beds, this, GridOutline.Tops(frame.Ceiling, levels.Concat(frame.Surfaces.Levels)));
            Outline = Outline with { Layers = grid.Around(samples.Select(plan.FromMap)), GridOutline = grid };
        }
    }

    /// <summary>Called with each design that becomes a mesh.</summary>
    public Action<TensorDesign>? OnBuilt { get; init; }

    public override MeshKind Kind => MeshKind.Curvilinear;

    public override int FollowedModelAxes { get; }

    public override EarthModel Outline { get; }

    public override Vector3D InOutline(Vector3D at) => Unbent(frame.ToOutline(at), fits);

    public override Vector3D InModel(Vector3D at) =>
        frame.Plan.ToMap(at) is var place ? place with { Z = frame.ElevationOf(place, at.Z) } : default;

    public override double LevelOf(Vector3D at) => frame.ToOutline(at).Z;

    public override double Thickness(Vector3D place, Interval levels) => double.IsFinite(levels.Length)
        ? frame.ElevationOf(frame.Plan.ToMap(place), levels.Max) - frame.ElevationOf(frame.Plan.ToMap(place), levels.Min)
        : levels.Length;

    public override TensorDesign Completed(TensorDesign design)
    {
        if (design.ReliefExcess is null)
        {
            Array.ForEach(frame.Surfaces.Levels, design[2].FollowExactly);
            foreach (var (box, axis) in fits.SelectMany(fit => Enumerable.Range(0, 3).Select(axis => (fit.Box, axis))))
            {
                design[axis].FollowExactly(box[axis].Min);
                design[axis].FollowExactly(box[axis].Max);
            }

            foreach (var (body, box) in unfitted.Where(one => one.Body is not BoxBody))
            {
                RefineWithin(design, box, design.Coarseness * body.Thickness / InBody);
            }

            design.ReliefExcess = ReliefDesign.AddTo(design, frame, [.. earth.Surfaces()]);
        }

        return design;
    }

    /// <summary>Bodies that crowd each other may tangle the mesh. The smaller ones are then left to the averages.</summary>
    public override Mesh Build(TensorDesign design)
    {
        var straight = Completed(design).Build();
        OnBuilt?.Invoke(design);
        BodyFit[] largestFirst = [.. fits.Select(fit => fit.On(straight)).OrderByDescending(fit => fit.Box.Diagonal.Length())];
        for (var kept = largestFirst; ; kept = kept[..^1])
        {
            try
            {
                return Warp(straight, kept);
            }
            catch (InputException) when (kept.Length > 0)
            {
                continue;
            }
        }
    }

    private static Vector3D Bent(Vector3D at, BodyFit[] fits)
    {
        var (sum, claims) = (default(Vector3D), 0.0);
        foreach (var fit in fits)
        {
            var (move, claim) = fit.At(at);
            (sum, claims) = (sum + (claim * move), claims + claim);
        }

        return claims > 0 ? at + (1 / claims * sum) : at;
    }

    /// <summary>Nearly the inverse of <see cref="Bent"/>, by steps that are damped for the steepest shear.</summary>
    private static Vector3D Unbent(Vector3D target, BodyFit[] fits)
    {
        const int Steps = 30;
        const double Damping = 0.5;
        var at = target;
        for (var step = 0; step < Steps && fits.Length > 0; step++)
        {
            at += Damping * (target - Bent(at, fits));
        }

        return at;
    }

    /// <summary>The box around a body that is not fitted, with the levels that it has where it is nearest to the sensors.</summary>
    private Box Around(Body body, Vector3D sensors)
    {
        var bounds = body.Bounds;
        var levels = frame.LevelsOf(bounds.Nearest(sensors), bounds.Z);
        var turned = frame.Plan.Angle == 0 ? bounds : Box.Around((bounds with { Z = default }).Lattice().Select(frame.Plan.FromMap));
        return turned with { Z = levels with { Max = Math.Min(levels.Max, frame.Ceiling) } };
    }

    private CurvilinearMesh Warp(TensorMesh straight, BodyFit[] kept)
    {
        var (nodes, plane) = (new Vector3D[straight.NodeCount], straight.Nodes.Stride(2));
        Numerics.Workers.ForChunks(plane, 64, (first, count) =>
        {
            for (var inPlan = first; inPlan < first + count; inPlan++)
            {
                var (place, column) = (new Vector3D(double.NaN, 0, 0), Array.Empty<double>());
                for (var node = inPlan; node < nodes.Length; node += plane)
                {
                    var onMap = frame.Plan.ToMap(Bent(straight.NodePosition(node), kept));
                    column = onMap.X == place.X && onMap.Y == place.Y ? column : frame.Surfaces.At(onMap.X, onMap.Y);
                    place = nodes[node] = onMap with { Z = frame.Surfaces.Elevation(column, onMap.Z) };
                }
            }
        });
        ImmutableArray<int> counts = [.. straight.Axes.Select(axis => axis.Count)];
        var mesh = new CurvilinearMesh(counts, [.. nodes], isPlain ? null : new(straight, at => Unbent(frame.ToOutline(at), kept)));
        BentPainter.NoteFitted(mesh, kept.Where(fit => fit.IsExact).ToDictionary(fit => fit.Body, fit => fit.Box));
        return mesh;
    }
}

/// <summary>What the axes in plan of a curvilinear mesh follow.</summary>
internal enum Turning
{
    /// <summary>East and north, as in the mesh of a model.</summary>
    None,

    /// <summary>East and north too, so that the solves can follow the upright sides of an inversion's cells.</summary>
    WithModel,

    /// <summary>A plate, or else the layout of the sensors.</summary>
    WithSensors,

    /// <summary>A plate, or else the strike of the surfaces, or else the layout.</summary>
    WithRelief,
}
