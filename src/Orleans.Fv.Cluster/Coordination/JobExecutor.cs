using System.Diagnostics;

namespace Orleans.Fv.Cluster;

/// <summary>Takes a submitted job to its result. Nothing stored is touched until the job has passed every check.</summary>
internal sealed class JobExecutor(SiloWorkshop workshop, Placement placement, IJobStore store, StateCodec codec)
{
    /// <returns>The encoded result.</returns>
    public async Task<byte[]> RunAsync(string id, byte[] encodedJob, bool restart, ProgressBoard board, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var job = codec.Decode<Job>(encodedJob);
        var archive = new JobArchive(store, codec, id);
        if (!restart && await archive.ResumeAsync(job) is { } finished)
        {
            return finished;
        }

        var plan = await workshop.Pool.RunAsync(job.Plan, cancellation).WaitAsync(cancellation);
        var problem = job is InversionJob inversion ? InversionRun.Pose(inversion, plan.Space!) : null;
        await using var fleet = new UnitFleet(plan, workshop, placement, board);
        await fleet.OpenAsync(encodedJob, cancellation);
        await archive.BeginAsync(encodedJob);
        try
        {
            var context = new RunContext(fleet, archive, board, clock);
            var result = codec.Encode(problem is null
                ? await new ForwardRun(context).RunAsync(cancellation)
                : await new InversionRun(context, problem, workshop.Pool, codec).RunAsync(cancellation));
            await archive.WriteResultAsync(result);
            await archive.KeepNewestCheckpointsAsync(problem is null ? 0 : InversionRun.CheckpointsKept);
            return result;
        }
        finally
        {
            await archive.SettleAsync();
        }
    }
}
