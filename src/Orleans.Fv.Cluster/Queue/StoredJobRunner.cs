using Microsoft.Extensions.Logging;
using Orleans.Storage;

namespace Orleans.Fv.Cluster;

/// <summary>Stands in a job's store while a coordinator is at work, so the next one knows if that one was lost.</summary>
/// <param name="Losses">The coordinators that were lost since the last checkpoint.</param>
/// <param name="Checkpoint">The newest checkpoint when this one began.</param>
/// <param name="Work">What its own silo was last given to solve.</param>
internal sealed record CoordinatorMark(int Losses, string? Checkpoint, string? Work);

/// <summary>Runs a job from a cluster's storage, unless it has brought down one coordinator's silo after another.</summary>
internal sealed class StoredJobRunner(IGrainStorage storage, StateCodec codec, JobExecutor executor, ILogger<StoredJobRunner> log)
{
    private const string MarkName = "coordinator";
    private const int MostLosses = 3;

    /// <exception cref="OperationCanceledException">The job was stopped, or lost its storage, and may be started again.</exception>
    public async Task<byte[]> RunAsync(string id, ProgressBoard board, CancellationToken cancellation)
    {
        using var store = new ClusterJobStore(storage, codec, id);
        try
        {
            using var amendments = new Amendments(storage, codec, id);
            var names = await store.ListAsync(id);
            var newest =
                names.Where(name => name.StartsWith(StoredJob.CheckpointPrefix, StringComparison.Ordinal)).Max(StringComparer.Ordinal);
            var lost = names.Contains(MarkName) ? codec.Decode<CoordinatorMark>(await store.ReadAsync(id, MarkName)) : null;
            var mark = new CoordinatorMark(lost is null ? 0 : lost.Checkpoint == newest ? lost.Losses + 1 : 1, newest, null);
            await store.WriteAsync(id, MarkName, codec.Encode(mark));
            try
            {
                log.Coordinating(id);
                return mark.Losses < MostLosses
                    ? await executor.RunAsync(
                        new(id, await store.ReadAsync(id, StoredJob.JobName), store, board)
                        {
                            Terms = await amendments.ReadTermsAsync(),
                            BeforeWorkAtHome = mark.Losses > 1 ? Note : null,
                        },
                        cancellation)
                    : throw new ComputationException(
                        $"The coordinator's silo was lost {MostLosses} times with no checkpoint in between, the last time while it " +
                        $"{(lost!.Work is null ? "planned the job" : $"solved {lost.Work}")}. " +
                        "If it ran out of memory, lower its --memory. The same command resumes the job.");
            }
            finally
            {
                await store.DeleteAsync(id, MarkName);
            }

            Task Note(string work) => store.WriteAsync(id, MarkName, codec.Encode(mark with { Work = work }));
        }
        catch (Exception error) when (error is InconsistentStateException || Retry.IsPassing(error))
        {
            throw new OperationCanceledException(null, error);
        }
    }
}
