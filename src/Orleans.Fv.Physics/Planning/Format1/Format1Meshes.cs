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

    public static Mesh Design(Simulation simulation, FreeRegion region)
    {
        SimulationChecks.Check(simulation, region);
        var context = new PlanningContext(simulation with { KeepsTensorMesh = true })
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
