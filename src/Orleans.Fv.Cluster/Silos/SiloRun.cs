using Orleans.Fv.Jobs;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Cluster;

/// <summary>Gives the plan for an encoded <see cref="PlanInput"/>.</summary>
internal delegate JobPlan PlanReader(byte[] input);

/// <summary>What the units of one run share on one silo.</summary>
internal sealed class SiloRun : IDisposable
{
    private readonly CancellationTokenSource closing = new();
    private readonly SortedDictionary<long, BatchWork> batches = [];
    private Task<JobPlan>? plan;
    private BatchScope? lastScope;

    /// <param name="home">The coordinator's silo.</param>
    /// <param name="plan">Null if it is to be derived for the first batch. A silo that only passes arrays on never needs it.</param>
    public SiloRun(SiloAddress home, JobPlan? plan = null) =>
        (Home, Closed, this.plan) = (home, closing.Token, plan is null ? null : Task.FromResult(plan));

    public SiloAddress Home { get; }

    public SharedArrays Arrays { get; } = new();

    public Task<JobPlan> Plan => plan ?? throw new InvalidOperationException("No batch of the run has come.");

    /// <summary>Cancelled when the run ends.</summary>
    public CancellationToken Closed { get; }

    public ThreadShare Share { get; } = new();

    /// <summary>Starts a batch unless it has been started, and drops those that are no longer wanted.</summary>
    public void Start(Batch batch, Func<Task<JobPlan>> derivePlan, Func<BatchWork> start)
    {
        lock (batches)
        {
            while (batches.Count > 0 && batches.First() is var (number, work) && number < batch.OldestWanted)
            {
                work.Abandon();
                batches.Remove(number);
            }

            if (!batches.ContainsKey(batch.Number))
            {
                plan ??= derivePlan();
                Array.ForEach(batch.Enclosed, array => Arrays.Publish(array.Handle.Role, array.Handle.Name, array.Packed.Values));
                batches[batch.Number] = start();
            }
        }
    }

    public BatchWork Batch(long number)
    {
        lock (batches)
        {
            return batches[number];
        }
    }

    /// <summary>An inversion asks the same units round after round, so their scope is kept.</summary>
    public BatchScope ScopeOf(JobPlan derived, int[] units, WorkerPool pool) =>
        lastScope is { } last && last.Units.AsSpan().SequenceEqual(units) ? last : lastScope = new(derived, units, pool);

    public void Dispose() => closing.Cancel();
}
