using System.Collections.Immutable;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A checked simulation, split into units. Planning solves nothing and gives the same plan on every machine.</summary>
/// <param name="Units">The work, in the order in which answers are added.</param>
/// <param name="DataCount">The length of the data vector: the values of all surveys, one survey after another.</param>
/// <param name="Space">The inversion's parameters, or null in a forward run.</param>
/// <param name="Warnings">What the user should know.</param>
internal sealed record SimulationPlan(ImmutableArray<WorkUnit> Units, int DataCount, ModelSpace? Space, ImmutableArray<string> Warnings)
{
    /// <summary>Whether the meshes fail to follow some body or surface, of which there is then a warning.</summary>
    public bool LosesShapes { get; init; }

    /// <inheritdoc cref="RowMemory"/>
    public long RowBytes { get; init; }

    /// <param name="simulation">What to compute.</param>
    /// <param name="region">The cells to invert for, or null for a forward run.</param>
    /// <param name="needsGradientsOnly">What the optimiser needs, or null to choose what is cheaper.</param>
    /// <param name="meshedEarth">Another earth to design the meshes for, so that the data of both share their errors.</param>
    /// <param name="modelMesh">The mesh that an inversion was begun on, in place of the one that would be designed.</param>
    /// <param name="givesFields">Whether the units are to give their fields.</param>
    /// <exception cref="InputException">The simulation cannot be run as it stands.</exception>
    public static SimulationPlan Create(
        Simulation simulation,
        FreeRegion? region,
        bool? needsGradientsOnly = null,
        EarthModel? meshedEarth = null,
        Mesh? modelMesh = null,
        bool givesFields = false)
    {
        SimulationChecks.Check(simulation, region);
        var context = new PlanningContext(simulation, meshedEarth) { Region = region, GivesFields = givesFields };
        ChargeabilityChecks.CheckSurveys(context);
        var planners = simulation.Surveys.Select(survey => survey.PlannerFor(context)).ToArray();
        var space = region is null ? null : ModelSpace.Create(
            simulation.Earth,
            context.Dimensions < 3 ? Columns(context, modelMesh) : context.ModelMesh ?? modelMesh ?? DesignModelMesh(context, planners),
            region,
            smoothsByCell: planners.All(planner => planner.IsOfSoundings),
            [.. simulation.Surveys.Select(survey => survey.Epoch ?? "").Distinct()],
            [.. planners.SelectMany(planner => planner.Nuisances).Distinct()]);
        ColumnChecks.WarnOfTooManyDimensions(context);

        var units = ImmutableArray.CreateBuilder<WorkUnit>();
        var dataCount = 0;
        foreach (var (survey, planner) in simulation.Surveys.Zip(planners))
        {
            units.AddRange(planner.Split(dataCount, space?.SeenBy(survey)));
            dataCount += survey.ValueCount;
        }

        GroundWarnings.OfMeshes(
            [.. units.Select(unit => unit.Mesh).Distinct().Where(mesh => mesh is { Dimension: 3 } and not ColumnMesh)], context);
        space?.NeedsGradientsOnly = needsGradientsOnly ?? OptimiserCost.Of(units.SelectMany(unit => unit.Innermost), space).FavoursLbfgs;
        return new(units.ToImmutable(), dataCount, space, [.. context.Warnings])
        {
            LosesShapes = GroundWarnings.WereGiven(context),
            RowBytes = RowMemory.Of(simulation),
        };
    }

    public static Mesh DesignModelMesh(PlanningContext context, IEnumerable<ISurveyPlanner> planners)
    {
        var design = new TensorDesign();
        foreach (var planner in planners)
        {
            planner.DesignModelMesh(design);
        }

        design.FollowSides(context.Region!.Box);
        return context.Meshes.Build(design);
    }

    /// <summary>They are designed for a resumed run too, whose warnings of its lines still hold.</summary>
    private static Mesh Columns(PlanningContext context, Mesh? begun)
    {
        var designed = ColumnDesign.Create(context);
        return begun ?? designed;
    }
}
