using Orleans.Fv.Jobs;

namespace Orleans.Fv.Cluster;

/// <summary>What a job has to show so far, from its records alone. Nothing is solved, locked or written.</summary>
internal static class LatestResult
{
    // A job whose iterations are shorter than a read could outrun any number of them.
    private const int MostReads = 10;

    /// <param name="records">Where the job is kept.</param>
    /// <param name="codec">Reads them.</param>
    /// <param name="id">The job's id there.</param>
    /// <param name="given">The job, if the caller has it.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <returns>The result of a finished job, or else that of an inversion's newest checkpoint.</returns>
    /// <exception cref="InputException">There is neither, or the stored job is another.</exception>
    public static Task<JobResult> ReadAsync(IJobRecords records, StateCodec codec, string id, Job? given, CancellationToken cancellation) =>
        Task.Run(
            async () =>
            {
                for (var reads = 1; ; reads++)
                {
                    var stored = new StoredJob(records, codec, id);
                    var job = await stored.OpenAsync(given)
                        ?? throw new InputException("No job is stored there. Name the output folder of a run that has begun.");
                    var result = await stored.ReadResultAsync(job) ?? await ReadUnfinishedAsync(stored, job, codec, cancellation);

                    // A record that the running job has replaced meanwhile looks damaged.
                    var isOvertaken = stored.Warnings.Any() && stored.Names.Except(await records.ListAsync(id)).Any();
                    if (!isOvertaken || reads == MostReads)
                    {
                        return result ?? throw new InputException(job is InversionJob
                            ? "The inversion has stored no model yet. Let it run until it has given the RMS of its start."
                            : "The job has not finished, and only an inversion has results before its end. Let it finish.");
                    }
                }
            },
            cancellation).WaitAsync(cancellation);

    private static async Task<JobResult?> ReadUnfinishedAsync(StoredJob stored, Job job, StateCodec codec, CancellationToken cancellation)
    {
        if (stored.AsBegun(job) is not InversionJob inversion ||
            await stored.ReadNewestAsync(withPairs: false, cancellation) is not { } checkpoint)
        {
            return null;
        }

        var plan = checkpoint.InputFor(inversion).Plan();
        checkpoint.CheckAgainst(plan.Space!, codec);
        var stages = new InversionStages(inversion, plan.Space!, checkpoint.Start);
        var ofPlan = plan.Result([], checkpoint.TerrainData, checkpoint.Solves, stored.Warnings, checkpoint.Seconds);
        return stages.Complete(ofPlan, stages.Unfinished(checkpoint.Stages()));
    }
}
