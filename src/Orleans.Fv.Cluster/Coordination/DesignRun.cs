using System.Runtime.InteropServices;
using Orleans.Fv.Jobs;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Cluster;

/// <summary>
/// Gathers a design's sensitivities as a forward run, with its checkpoints, and then asks the scoring units for each choice.
/// </summary>
internal sealed class DesignRun(RunContext context, DesignSpace design, WorkerPool pool)
{
    public async Task<JobResult> RunAsync(CancellationToken cancellation)
    {
        var table = ImmutableCollectionsMarshal.AsArray((await new ForwardRun(context).RunAsync(cancellation)).Data)!;
        var scorer = new FleetScorer(context.Fleet, table);
        var outcome = await new DesignDriver(design, table, pool).RunAsync(
            scorer.FindBestAsync, () => context.Board.Show("comparing with other surveys", 0, 1), cancellation);
        return context.Result([], outcome.Warnings) with { Design = outcome.Result };
    }
}
