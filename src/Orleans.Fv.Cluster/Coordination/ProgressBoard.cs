using System.Collections.Immutable;
using Orleans.Fv.Inversion;

namespace Orleans.Fv.Cluster;

/// <summary>How far a run has come. Any thread may write or read it.</summary>
internal sealed class ProgressBoard
{
    private readonly Lock gate = new();

    public JobProgress Current { get; private set; } = new("planning", 0, 0, []);

    public void Show(string activity, int unitsDone, int unitCount) =>
        Change(now => now with { Activity = activity, UnitsDone = unitsDone, UnitCount = unitCount });

    public void Show(ImmutableArray<IterationRecord> iterations) => Change(now => now with { Iterations = iterations });

    private void Change(Func<JobProgress, JobProgress> change)
    {
        lock (gate)
        {
            Current = change(Current);
        }
    }
}
