using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Says where the meshes of the solves do not represent the ground.</summary>
internal static class GroundWarnings
{
    // Surfaces that are so many times cruder than their design asks give errors of several per cent.
    private const double MostReliefExcess = 8;

    // A gentler slope around the sensors moves no datum by a per cent.
    private const double LeastSlope = 0.005;

    // The cells through a body that it takes for averages to come within a few per cent, and for the laminates of Lebedev's grid.
    private const double FewestCellsInABody = 16, FewestCellsInALaminate = 1;

    private const string SteppedSurfaces = "stepped surfaces", UnresolvedBodies = "unresolved bodies";

    /// <summary>Whether a shape is lost, so that coarser and finer meshes of the kind may agree and all be wrong.</summary>
    public static bool WereGiven(PlanningContext context) => context.HasWarned(SteppedSurfaces) || context.HasWarned(UnresolvedBodies);

    public static void OfRelief(TensorDesign design, PlanningContext context)
    {
        if (design.ReliefExcess > MostReliefExcess)
        {
            context.Warn(
                "rough ground",
                $"The model's surfaces are rougher near the sensors than a mesh of usual size can follow, so data may be off by several per cent. Set mesh.accuracy to fine, or split the survey.");
        }
    }

    public static void OfRoughGrid(PlanningContext context) => context.Warn(
        "rough grids",
        $"The model's cells vary more sharply near the sensors than a mesh of usual size can follow, so data may be off by several per cent. Set mesh.accuracy to fine, or split the survey.");

    public static void OfMeshes(Mesh[] meshes, PlanningContext context)
    {
        var isStepped = context.Earth is { Topography: null, Grid: { } grid } && !grid.IsLevel() &&
            !(context.Simulation.OwnMesh is CurvilinearMesh && grid.Mesh is CurvilinearMesh);
        if (!context.Earth.IsBent() && !isStepped)
        {
            return;
        }

        var sensors = Box.Around(Elevations.Sensors(context.Simulation));
        var area = sensors.Widened(Math.Max(sensors.Diagonal.Length(), 1));
        if (isStepped && Slopes((context.Earth with { Bodies = [] }).GroundAt, area))
        {
            var remedy = context.Simulation.OwnMesh is null ? "" : ", and set mesh.cells to designed";
            context.Warn(
                SteppedSurfaces,
                $"The model's cells have its sloping ground as steps, which can spoil data by tens of per cent, electric fields most. Give the surface as model.topography{remedy}.");
        }

        foreach (var same in meshes.GroupBy(mesh => mesh.Kind))
        {
            var remedy = Remedy(same.First(), context);
            if (same.First() is TensorMesh or TreeMesh && context.Earth.Surfaces().Any(surface => Slopes(surface.ElevationAt, area)))
            {
                context.Warn(
                    SteppedSurfaces,
                    $"The {same.Key} mesh has the model's sloping surfaces as steps, which can spoil data by tens of per cent, electric fields most. {remedy}");
            }

            foreach (var (index, body) in context.Earth.Bodies.Index().Where(body => IsLost(body.Item, [.. same], context)))
            {
                context.Warn(
                    UnresolvedBodies,
                    $"model, body {index + 1}: the {same.Key} mesh does not follow this body, {body.Thickness:G3} m thick, and its cells may break the currents in it, so its response may be off by several per cent or more. {remedy}");
            }
        }
    }

    private static string Remedy(Mesh mesh, PlanningContext context) =>
        context.Simulation.OwnMesh is not null ? "Refine the mesh there, or leave it out, so that a curvilinear one is designed."
        : mesh is CurvilinearMesh ? "Keep it under the ground and apart from other bodies, or set mesh.accuracy to fine."
        : context.Simulation.EdgeScheme != EdgeScheme.Yee ? "Leave out solver.scheme and mesh.type, so that the mesh is curvilinear."
        : "Set mesh.type to curvilinear, or leave it out.";

    private static bool Slopes(Func<double, double, double> elevation, Box area) =>
        area.Grid(count: 17).Select(at => elevation(at.X, at.Y)).Where(double.IsFinite).ToArray() is [_, ..] heights &&
        heights.Max() - heights.Min() > LeastSlope * area.X.Length;

    /// <summary>A mesh for far sensors may neglect a body, so it is enough that one mesh resolves it.</summary>
    private static bool IsLost(Body body, Mesh[] meshes, PlanningContext context)
    {
        var normal = body is SlabBody slab ? Frame.Dipping(slab.Dip, slab.Azimuth).Z : default;
        var isAlongTheAxes = Math.Abs(normal.X) + Math.Abs(normal.Y) + Math.Abs(normal.Z) is > 0 and < 1 + 1e-9;
        if (body is BoxBody or LayerBody || (isAlongTheAxes && meshes[0] is not CurvilinearMesh))
        {
            return false;
        }

        var hasLaminates = body is SlabBody && context.Simulation.EdgeScheme == EdgeScheme.Lebedev;
        var centre = double.IsFinite(body.Bounds.Centre.Length()) ? body.Bounds.Centre : body.Bounds.Nearest(meshes[0].Bounds.Centre);
        bool Resolves(Mesh mesh)
        {
            var spans = mesh.Shape(mesh.Locate(centre)).Spans(CellShape.Middle);
            var (x, y, z) = body is SlabBody ? spans.Dot(normal) : mesh.WidthsAt(centre);
            var width = Math.Max(Math.Abs(x), Math.Max(Math.Abs(y), body is CylinderBody ? 0 : Math.Abs(z)));
            return body.Thickness >= (hasLaminates ? FewestCellsInALaminate : FewestCellsInABody) * width;
        }

        Mesh[] unfitted = [.. meshes.Where(mesh => mesh.Bounds.DistanceTo(body.Bounds) == 0 && !BentPainter.IsFitted(mesh, body))];
        return unfitted.Length > 0 && !unfitted.Any(Resolves);
    }
}
