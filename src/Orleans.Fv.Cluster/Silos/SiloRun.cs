using Orleans.Fv.Jobs;

namespace Orleans.Fv.Cluster;

/// <summary>What the units of one run share on one silo.</summary>
internal sealed class SiloRun : IDisposable
{
    private readonly CancellationTokenSource closing = new();
    private readonly SortedDictionary<long, BatchWork> batches = [];

    /// <param name="home">The coordinator's silo.</param>
    /// <param name="arrays">The run's arrays.</param>
    /// <param name="plan">Derives the plan, given the arrays.</param>
    public SiloRun(SiloAddress home, SharedArrays arrays, Func<SharedArrays, Task<JobPlan>> plan) =>
        (Home, Arrays, Closed, Plan) = (home, arrays, closing.Token, plan(arrays));

    public SiloAddress Home { get; }

    public SharedArrays Arrays { get; }

    public Task<JobPlan> Plan { get; }

    /// <summary>Cancelled when the run ends.</summary>
    public CancellationToken Closed { get; }

    public ThreadShare Share { get; } = new();

    /// <summary>Starts a batch unless it has been started, and drops those that are no longer wanted.</summary>
    public void Start(Batch batch, Func<BatchWork> start)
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

    public void Dispose() => closing.Cancel();
}
