using Orleans.Fv.Formats;
using Orleans.Fv.Inversion;
using Orleans.Fv.Physics;

namespace Orleans.Fv;

/// <summary>A piece of work, complete in itself: it refers to no file.</summary>
public abstract record Job
{
    private protected Job(Simulation simulation) => Simulation = simulation;

    /// <summary>The earth, the surveys and how their data are computed.</summary>
    public Simulation Simulation { get; init; }

    internal abstract SimulationPlan Plan();
}

/// <summary>Predicts the surveys' data for the earth model.</summary>
public sealed record ForwardJob(Simulation Simulation) : Job(Simulation)
{
    /// <summary>Whether the result has the fields in every cell too.</summary>
    public bool KeepsFields { get; init; }

    internal override SimulationPlan Plan()
    {
        var plan = SimulationPlan.Create(Simulation, region: null);
        if (!KeepsFields)
        {
            return plan;
        }

        var counts = plan.Units.Select(unit => unit.Fields?.Count ?? throw new InputException(
            $"output: the unit \"{unit.Name}\" has no fields to give. They exist for fdem above 0 Hz, mt and dc in their default schemes, " +
            "but not on the local meshes of airborne soundings. Remove 'fields'.")).ToArray();
        var next = plan.DataCount + counts.Sum() <= Limits.ResultValues ? plan.DataCount : throw new InputException(
            $"output: the fields are {counts.Sum()} numbers, and the limit is {Limits.ResultValues}. Use fewer sources or frequencies, or a coarser mesh.");
        return plan with
        {
            Units =
            [.. plan.Units.Zip(counts, (unit, count) => new UnitWithFields(unit, (next += (int)count) - (int)count))],
            DataCount = next
        };
    }
}

/// <summary>Finds a model that fits the surveys' observations. The earth model is the start.</summary>
public sealed record InversionJob(Simulation Simulation) : Job(Simulation)
{
    /// <summary>When to stop.</summary>
    public InversionSettings Settings { get; init; } = new();

    /// <summary>The cells that may change.</summary>
    public FreeRegion Region { get; init; } = new();

    /// <summary>The model that the result stays near where the data say nothing. Null stands for the start.</summary>
    public EarthModel? Reference { get; init; }

    internal override SimulationPlan Plan() => SimulationPlan.Create(
        Simulation,
        Region,
        Settings is { Optimiser: Optimiser.Auto, Style: ModelStyle.Smooth } ? null : Settings.Optimiser == Optimiser.Lbfgs);
}
