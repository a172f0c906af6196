using Orleans.Concurrency;

namespace Orleans.Fv.Cluster;

[Reentrant, GrainType("fv.coordinator")]
internal sealed class CoordinatorGrain(JobExecutor executor, StateCodec codec) : Grain, ICoordinatorGrain
{
    private byte[] upload = [];
    private Attempt? attempt;

    private bool IsRunning => attempt is { Outcome.IsCompleted: false };

    public Task<Failure?> SubmitAsync(Chunk job, bool restart)
    {
        if (IsRunning)
        {
            return Task.FromResult<Failure?>(new(FailureKind.Input, "A job is already running here. Wait for it to end, or cancel it."));
        }

        upload = job.Offset == 0 ? new byte[job.TotalLength] : upload;
        job.Bytes.CopyTo(upload.AsMemory(job.Offset));
        if (job.End == job.TotalLength)
        {
            var (id, encodedJob, board, stop) = (this.GetPrimaryKeyString(), upload, new ProgressBoard(), new CancellationTokenSource());
            upload = [];

            // Off the grain's scheduler, so that no status call ever waits for the job's own arithmetic.
            attempt = new(board, stop, Task.Run(() => executor.RunAsync(id, encodedJob, restart, board, stop.Token)));
            StayWhileRunningAsync(attempt.Outcome).Ignore();
        }

        return Task.FromResult<Failure?>(null);
    }

    public async Task<JobStatus> WatchAsync(TimeSpan patience)
    {
        if (attempt is not var (board, _, outcome))
        {
            return new([], null, new(FailureKind.Computation, "The job's coordinator was lost. Run the same command again to resume."));
        }

        await Task.WhenAny(outcome, Task.Delay(patience));
        try
        {
            int? resultLength = outcome.IsCompleted ? (await outcome).Length : null;
            return new(codec.Encode(board.Current), resultLength, null);
        }
        catch (Exception error)
        {
            return new([], null, Failure.Of(error, "The job"));
        }
    }

    public async Task<Chunk> ReadResultAsync(int offset) =>
        Chunk.Of(await (attempt?.Outcome ?? throw new InvalidOperationException("No job was submitted.")), offset);

    public async Task CancelAsync()
    {
        if (attempt is var (_, stop, outcome))
        {
            await stop.CancelAsync();
            await Task.WhenAny(outcome);
        }
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        CancelAsync().WaitAsync(cancellationToken);

    private async Task StayWhileRunningAsync(Task outcome)
    {
        DelayDeactivation(TimeSpan.FromDays(365));
        await Task.WhenAny(outcome);
        if (!IsRunning)
        {
            DelayDeactivation(TimeSpan.Zero);
        }
    }

    private sealed record Attempt(ProgressBoard Board, CancellationTokenSource Stop, Task<byte[]> Outcome);
}
