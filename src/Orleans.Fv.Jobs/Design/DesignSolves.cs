using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>Plans the solves that fill a design's table, as <see cref="Inversion.ExpectedData"/> reads it.</summary>
internal sealed class DesignSolves(DesignSpace design)
{
    private readonly DesignJob job = design.Job;
    private readonly List<WorkUnit> units = [];
    private readonly List<string> warnings = [];

    // Apparent chargeabilities are made of two voltages, so it is those that are solved for.
    private readonly Survey solved = design.Survey.Basic is DcSurvey dc ? dc with { IsPolarised = false } : design.Survey.Basic;

    public SimulationPlan Plan()
    {
        var earths = job.Scenarios.Insert(0, job.Simulation.Earth);
        var shared = job.Target == DesignTarget.Scenarios ? Overlaid(earths) : null;
        foreach (var (index, earth) in earths.Index())
        {
            Add(earth, shared, earths.Length > 1 ? $"scenario {index + 1}: " : "", index * (int)design.TableLength);
        }

        var rowBytes = RowMemory.Of(job.Simulation, earths.Length * (job.IsPolarised ? 2 : 1));
        return new([.. units], earths.Length * (int)design.TableLength, Space: null, [.. warnings.Distinct()]) { RowBytes = rowBytes };
    }

    /// <summary>An earth whose meshes follow the bodies and layers of all, so that their errors cancel in the differences.</summary>
    private static EarthModel Overlaid(IReadOnlyList<EarthModel> earths) => earths[0] with
    {
        Bodies = [.. earths.SelectMany(earth => earth.Bodies).Distinct()],
        Layers = earths[0].Layers is [var first, ..]
            ? [.. earths.SelectMany(earth => earth.Layers).Where(layer => layer.Top <= first.Top)
                .GroupBy(layer => layer.Top, (_, same) => same.MaxBy(layer => layer.Material.Chargeability)!)
                .OrderByDescending(layer => layer.Top)]
            : [],
    };

    private void Add(EarthModel earth, EarthModel? meshed, string prefix, int first)
    {
        var firstAtRest = first + (int)design.TableLength - solved.ValueCount;
        if (!job.IsPolarised || !earth.IsChargeable())
        {
            Add(PlanOf(earth, meshed), prefix, first, job.IsPolarised ? firstAtRest : null);
            return;
        }

        // A block's strength adds to ln σ at the first instant alone, so only that voltage has derivatives.
        var atRest = PlanOf(earth, meshed);
        var instant = PlanOf(new Polarisation(Frequency: null).EarthAt(earth, shift: 1), meshed ?? earth, atRest.Space?.Mesh);
        Add(instant, $"{prefix}first instant, ", first, firstOfCopy: null);
        units.AddRange(atRest.Units.Select(unit => new SensitivityUnit(unit, $"{prefix}at rest, ", atRest.Space, null, firstAtRest)));
    }

    private void Add(SimulationPlan plan, string prefix, int first, int? firstOfCopy)
    {
        var blocks = plan.Space is null ? null : new BlockSums(design.Blocks, plan.Space, job.Spread);
        plan.Space?.NeedsEachRow = true;
        units.AddRange(plan.Units.Select(unit =>
            new SensitivityUnit(unit, prefix, plan.Space, blocks, first) { FirstOfCopy = firstOfCopy }));
        warnings.AddRange(plan.Warnings);
    }

    private SimulationPlan PlanOf(EarthModel earth, EarthModel? meshed, Mesh? cells = null)
    {
        var region = job.Target == DesignTarget.Scenarios
            ? null
            : new FreeRegion { Box = job.Region, FindsChargeability = job is { Target: DesignTarget.Chargeability, IsPolarised: false } };
        try
        {
            return SimulationPlan.Create(job.Simulation with { Earth = earth, Surveys = [solved] }, region, false, meshed, cells);
        }
        catch (InputException error) when (error.Message.Contains("inversion.region"))
        {
            throw new InputException(error.Message.Replace("inversion.region", "design.region").Replace(" and the mask leave", " leaves"));
        }
    }
}
