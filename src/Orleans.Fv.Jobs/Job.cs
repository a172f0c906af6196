using Orleans.Fv.Jobs;
using Orleans.Fv.Physics;

namespace Orleans.Fv;

/// <summary>A piece of work, complete in itself: it refers to no file.</summary>
public abstract record Job
{
    private protected Job(Simulation simulation) => Simulation = simulation;

    /// <summary>The earth, the surveys and how their data are computed.</summary>
    public Simulation Simulation { get; init; }

    /// <summary>Splits the job into units. Solves nothing.</summary>
    /// <exception cref="InputException">The job cannot be split.</exception>
    internal abstract JobPlan Plan();

    /// <summary>The plan, after every check that a run from the start would make of the job.</summary>
    /// <exception cref="InputException">The job cannot be run.</exception>
    internal virtual JobPlan Check() => Plan();
}
