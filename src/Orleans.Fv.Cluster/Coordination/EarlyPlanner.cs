using Orleans.Fv.Jobs;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Cluster;

/// <summary>A job as its coordinator would decode it, and the plan of a run from its start.</summary>
internal sealed record EarlyPlan(byte[] EncodedJob, Job Job, Task<JobPlan> Plan);

/// <summary>Plans a job while its silo is still starting, and keeps the plan for the coordinator.</summary>
internal sealed class EarlyPlanner(WorkerPool pool, StateCodec codec)
{
    private EarlyPlan? latest;

    /// <returns>Ends with the planning. What that throws is the coordinator's to tell.</returns>
    public Task Begin(byte[] encodedJob, CancellationToken cancellation)
    {
        var job = codec.Decode<Job>(encodedJob);
        var plan = pool.RunAsync(new PlanInput(job).Plan, cancellation);
        latest = new(encodedJob, job, plan);
        return plan;
    }

    /// <summary>The plan, if one was begun for this very job.</summary>
    public EarlyPlan? Take(byte[] encodedJob) =>
        Interlocked.Exchange(ref latest, null) is { } early && early.EncodedJob.AsSpan().SequenceEqual(encodedJob) ? early : null;
}
