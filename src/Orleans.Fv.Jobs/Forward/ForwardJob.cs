using Orleans.Fv.Jobs;
using Orleans.Fv.Physics;

namespace Orleans.Fv;

/// <summary>Predicts the surveys' data for the earth model.</summary>
public sealed record ForwardJob(Simulation Simulation) : Job(Simulation)
{
    /// <summary>Whether the result has the fields in every cell too.</summary>
    public bool KeepsFields { get; init; }

    internal override JobPlan Plan()
    {
        var plain = SimulationPlan.Create(Simulation, region: null, givesFields: KeepsFields);
        var plan = KeepsFields ? FieldOutput.AddTo(plain) : plain;
        return !Simulation.IsChecked
            ? new(plan)
            : new(plan, new ErrorOutput(Simulation, plan.DataCount) { Reference = ErrorOutput.ReferenceFor(Simulation, plain) });
    }
}
