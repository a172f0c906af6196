using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// Rebuilds the model's mesh of an inversion whose checkpoints have format 1, which holds only a fingerprint of it. Whatever rule of
/// design has changed since 0.1.0 is kept here as it was; the tests pin the meshes that result.
/// </summary>
internal static class Format1Meshes
{
    // An assembled DC inversion stored its Jacobian, which bounded the cells times the data.
    private const double MostCells = 8e4;
    private const double MostCellsTimesData = 2.5e8;

    /// <summary>
    /// A simulation as 0.1.0 understood it: on tensor meshes unless it named others, unchecked, and with every surface in triangles.
    /// </summary>
    public static Simulation AsBegun(Simulation simulation)
    {
        static Surface? Triangulated(Surface? surface) => surface is null ? null : new(surface.Points) { KeepsSlivers = true };
        static Body Bounded(Body body) =>
            body is LayerBody bed ? bed with { Top = Triangulated(bed.Top), Bottom = Triangulated(bed.Bottom) } : body;
        var earth = simulation.Earth;
        return simulation with
        {
            KeepsTensorMesh = simulation.MeshKind == MeshKind.Tensor,
            DesignsMeshes = false,
            ChecksMeshes = false,
            MeshSurface = Triangulated(simulation.MeshSurface),
            Earth = earth with { Topography = Triangulated(earth.Topography), Bodies = [.. earth.Bodies.Select(Bounded)] },
        };
    }

    public static Mesh Design(Simulation given, FreeRegion region)
    {
        var simulation = AsBegun(given);
        SimulationChecks.Check(simulation, region);
        var context = new PlanningContext(simulation)
        {
            Region = region,
            OnlyFactory = simulation.Kind == MeshKind.Curvilinear ? new Format1Drape(simulation) : null,
        };
        ISurveyPlanner Planner(Survey survey)
        {
            var planner = survey.CreatePlanner(context);
            if (planner is DcPlanner { SolvesOnModelMesh: true } dc)
            {
                var cells = dc.Resolution.Cells * Math.Min(1, MostCellsTimesData / survey.RowCount / MostCells);
                dc.Resolution = dc.Resolution with { Cells = cells };
            }

            return planner;
        }

        return context.ModelMesh ?? SimulationPlan.DesignModelMesh(context, simulation.Surveys.Select(Planner));
    }
}
