using System.Collections.Concurrent;
using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster;

/// <summary>What the units of one run share on one silo. The token is cancelled when the run ends.</summary>
internal sealed record SiloRun(SimulationPlan Plan, SharedArrays Arrays, CancellationToken Closed);

/// <summary>One for each silo: its threads, its memory, and the runs that have work there.</summary>
internal sealed class SiloWorkshop : IDisposable
{
    private readonly ConcurrentDictionary<Guid, (SiloRun Run, CancellationTokenSource Closing)> runs = new();

    public SiloWorkshop(SiloBudget budget)
    {
        Budget = budget;
        Pool = new(budget.Threads);
        Scheduler = new(budget, Pool);
    }

    public SiloBudget Budget { get; }

    public WorkerPool Pool { get; }

    public UnitScheduler Scheduler { get; }

    public SiloRun this[Guid run] => runs.TryGetValue(run, out var open)
        ? open.Run
        : throw new ComputationException("A silo lost its part of the job. Run the same command again to resume.");

    public void Open(Guid run, SimulationPlan plan, SharedArrays arrays)
    {
        var closing = new CancellationTokenSource();
        runs[run] = (new(plan, arrays, closing.Token), closing);
    }

    /// <summary>Stops a run's work and frees what its units hold.</summary>
    public void Close(Guid run)
    {
        if (runs.TryRemove(run, out var open))
        {
            open.Closing.Cancel();
            NativeHeap.Trim();
        }
    }

    public void Dispose()
    {
        foreach (var run in runs.Keys)
        {
            Close(run);
        }

        Pool.Dispose();
    }
}
