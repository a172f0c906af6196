namespace Orleans.Fv.Cluster;

/// <summary>Submits a job to its coordinator and follows it, from inside or outside the cluster.</summary>
internal sealed class JobClient(ICoordinatorGrain coordinator, StateCodec codec)
{
    // How often progress is shown. The end of the job is told at once.
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(100);

    public async Task<JobResult> RunAsync(Job job, bool restart, IProgress<JobProgress>? progress, CancellationToken cancellation) =>
        await RunAsync(new Submission("", codec.Encode(job), []), restart, progress, cancellation).ConfigureAwait(false);

    public async Task<JobResult> RunAsync(
        Submission submission, bool restart, IProgress<JobProgress>? progress, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        await SubmitAsync(codec.Encode(submission), restart).ConfigureAwait(false);
        try
        {
            var length = await FollowAsync(progress, cancellation).ConfigureAwait(false);
            var record = await Chunk.GatherAsync<byte>(length, coordinator.ReadResultAsync).ConfigureAwait(false);
            return await codec.DecodeAsync<JobResult>(record, blob => blob.ReadAsync(coordinator.ReadPieceAsync)).ConfigureAwait(false);
        }
        catch
        {
            await coordinator.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }
    }

    private async Task SubmitAsync(byte[] job, bool restart)
    {
        for (var offset = 0; offset < job.Length; offset += Chunk.MaxLength)
        {
            if (await coordinator.SubmitAsync(Chunk.Of(job, offset), restart).ConfigureAwait(false) is { } refusal)
            {
                throw refusal.ToException();
            }
        }
    }

    /// <returns>The size of the result.</returns>
    private async Task<int> FollowAsync(IProgress<JobProgress>? progress, CancellationToken cancellation)
    {
        for (byte[] shown = []; ;)
        {
            cancellation.ThrowIfCancellationRequested();
            var status = await coordinator.WatchAsync(ProgressInterval).WaitAsync(cancellation).ConfigureAwait(false);
            if (status.Failure is { } failure)
            {
                throw failure.ToException();
            }

            if (progress is not null && !status.Progress.AsSpan().SequenceEqual(shown))
            {
                shown = status.Progress;
                progress.Report(codec.Decode<JobProgress>(shown));
            }

            if (status.ResultLength is { } length)
            {
                return length;
            }
        }
    }
}
