using Orleans.Fv.Jobs;
using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster;

/// <summary>The parameters and the data that some units see between them. Each is found when it is first needed.</summary>
internal sealed class BatchScope(JobPlan plan, int[] units, WorkerPool pool)
{
    private Task<IndexRuns>? parameters;
    private Task<IndexRuns>? data;

    public int[] Units => units;

    /// <param name="count">The length of the model.</param>
    public Task<IndexRuns> ParametersAsync(int count) => parameters = parameters is { IsFaulted: false } ? parameters : pool.RunAsync(() =>
    {
        var seen = new IndexRuns[units.Length];
        Workers.For(units.Length, i => seen[i] = plan.Units[units[i]].Seen ?? IndexRuns.Between(0, count));
        return IndexRuns.Union(seen);
    });

    public Task<IndexRuns> DataAsync() =>
        data ??= Task.FromResult(IndexRuns.Of(units.SelectMany(unit => plan.Units[unit].DataIndices).Order().Distinct()));
}
