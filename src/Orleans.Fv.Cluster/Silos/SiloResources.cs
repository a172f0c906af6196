using Orleans.Fv.Numerics;

namespace Orleans.Fv.Cluster;

/// <summary>One for each silo: its threads, its memory, and the runs that have work there.</summary>
internal sealed class SiloResources : IDisposable
{
    private const int ClosedRunsRemembered = 1000;

    private readonly Dictionary<Guid, SiloRun> runs = [];

    // A batch that was delayed on its way must not open its run again.
    private readonly Queue<Guid> closed = [];

    public SiloResources(SiloBudget budget)
    {
        Budget = budget;
        Pool = new(budget.Threads);
        Scheduler = new(budget, Pool);
    }

    public SiloBudget Budget { get; }

    public WorkerPool Pool { get; }

    public UnitScheduler Scheduler { get; }

    /// <exception cref="OperationCanceledException">The run has ended.</exception>
    public SiloRun this[Guid run] => Open(run, () => throw new OperationCanceledException());

    /// <exception cref="OperationCanceledException">The run has ended.</exception>
    public SiloRun Open(Guid run, Func<SiloRun> create)
    {
        lock (runs)
        {
            return runs.GetValueOrDefault(run) ?? (runs[run] = closed.Contains(run) ? throw new OperationCanceledException() : create());
        }
    }

    /// <summary>Stops the work of some runs and frees what their units hold.</summary>
    public void Close(Func<Guid, SiloRun, bool> isOver)
    {
        KeyValuePair<Guid, SiloRun>[] over;
        lock (runs)
        {
            over = [.. runs.Where(run => isOver(run.Key, run.Value))];
            foreach (var (id, _) in over)
            {
                runs.Remove(id);
                closed.Enqueue(id);
                _ = closed.Count > ClosedRunsRemembered && closed.TryDequeue(out _);
            }
        }

        foreach (var (_, run) in over)
        {
            run.Dispose();
            NativeHeap.Trim();
        }
    }

    public void Close(Guid run) => Close((id, _) => id == run);

    public void Dispose()
    {
        Close((_, _) => true);
        Pool.Dispose();
    }
}
