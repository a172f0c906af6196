using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Fv.Inversion;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Cluster;

/// <summary>One try at a job.</summary>
/// <param name="Id">The job's id.</param>
/// <param name="EncodedJob">The job.</param>
/// <param name="Store">Where its state is kept.</param>
/// <param name="Board">Where its progress is shown.</param>
internal sealed record JobOrder(string Id, byte[] EncodedJob, IJobStore Store, ProgressBoard Board)
{
    public bool Restart { get; init; }

    /// <inheritdoc cref="UnitFleet.BeforeWorkAtHome"/>
    public Func<string, Task>? BeforeWorkAtHome { get; init; }
}

/// <summary>Takes a submitted job to its result. Nothing stored is touched until the job has passed every check.</summary>
internal sealed class JobExecutor(SiloWorkshop workshop, Placement placement, StateCodec codec, ILogger<UnitFleet> log)
{
    /// <returns>The encoded result.</returns>
    public async Task<byte[]> RunAsync(JobOrder order, CancellationToken cancellation)
    {
        // The job outlives the call that started it, so it has a trace of its own.
        Activity.Current = null;
        using var span = Telemetry.Spans.StartActivity("job")?.SetTag("fv.job", order.Id);
        var clock = Stopwatch.StartNew();
        var job = codec.Decode<Job>(order.EncodedJob);
        var archive = new JobArchive(order.Store, codec, order.Id);
        if (!order.Restart && await archive.ResumeAsync(job) is { } finished)
        {
            return finished;
        }

        var plan = await workshop.Pool.RunAsync(job.Plan, cancellation).WaitAsync(cancellation);
        var problem = job is InversionJob inversion ? InversionRun.Pose(inversion, plan.Space!) : null;
        await using var fleet = new UnitFleet(plan, workshop, placement, order.Board, log) { BeforeWorkAtHome = order.BeforeWorkAtHome };
        await fleet.OpenAsync(order.Id, order.EncodedJob, cancellation);

        await archive.BeginAsync(order.EncodedJob);
        try
        {
            var context = new RunContext(fleet, archive, order.Board, clock);
            var result = codec.Encode(await (
                problem is not null
                    ? new InversionRun(context, problem, workshop.Pool, codec, Report).RunAsync(job.Simulation, cancellation)
                : job is DesignJob ? new DesignRun(context, workshop.Pool).RunAsync(cancellation)
                : new ForwardRun(context).RunAsync(cancellation)));
            await archive.WriteResultAsync(result);
            await archive.KeepNewestCheckpointsAsync(problem is null ? 0 : InversionRun.CheckpointsKept);
            return result;
        }
        finally
        {
            await archive.SettleAsync();
        }

        void Report(IterationRecord iteration)
        {
            log.Iterated(order.Id, iteration.Number, iteration.Rms);
            Telemetry.InversionIterations.Add(iteration.Number > 0 ? 1 : 0);
            Telemetry.Rms.Record(iteration.Rms, new KeyValuePair<string, object?>("fv.job", order.Id));
        }
    }

    /// <summary>The units of a job, for a caller who drives them itself. Nothing is stored.</summary>
    public async Task<UnitFleet> OpenAsync(string id, byte[] encodedJob, CancellationToken cancellation)
    {
        var plan = await workshop.Pool.RunAsync(codec.Decode<Job>(encodedJob).Plan, cancellation);
        var fleet = new UnitFleet(plan, workshop, placement, new(), log);
        try
        {
            await fleet.OpenAsync(id, encodedJob, cancellation);
            return fleet;
        }
        catch
        {
            await fleet.DisposeAsync();
            throw;
        }
    }
}
