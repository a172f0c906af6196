using Microsoft.Extensions.DependencyInjection;
using Orleans.Concurrency;
using Orleans.Runtime.Placement;

namespace Orleans.Fv.Cluster;

[Reentrant, GrainType("fv.coordinator")]
internal sealed class CoordinatorGrain(JobExecutor executor, StateCodec codec) : Grain, ICoordinatorGrain
{
    private readonly Upload upload = new();
    private Attempt? attempt;
    private OperatorSession? session;

    private bool IsRunning => attempt is { Outcome.IsCompleted: false };

    public Task<Failure?> SubmitAsync(Chunk job, bool restart)
    {
        if (IsRunning)
        {
            return Task.FromResult<Failure?>(new(FailureKind.Input, "A job is already running here. Wait for it to end, or cancel it."));
        }

        // Only an embedded silo has a store of its own. A cluster's jobs come by way of its queue.
        if (ServiceProvider.GetService<IJobStore>() is not { } store)
        {
            return Task.FromResult<Failure?>(new(FailureKind.Input, "A cluster takes jobs only through its queue."));
        }

        if (upload.Add(job) is { } whole)
        {
            Start((id, board, stop) =>
            {
                var submission = codec.Decode<Submission>(whole);
                return executor.RunAsync(new(id, submission.Job, store, board) { Restart = restart, Files = submission.Files }, stop);
            });
        }

        return Task.FromResult<Failure?>(null);
    }

    public Task ResumeAsync()
    {
        if (!IsRunning)
        {
            Start(ServiceProvider.GetRequiredService<StoredJobRunner>().RunAsync);
        }

        return Task.CompletedTask;
    }

    public async Task AskAsync(Chunk request)
    {
        if (upload.Add(request) is { } whole)
        {
            await CancelAsync();
            var own = session ??= new(executor, codec);
            Start((id, _, stop) => own.AnswerAsync(id, whole, stop));
        }
    }

    public async Task<JobStatus> WatchAsync(TimeSpan patience)
    {
        if (attempt is not var (board, _, outcome))
        {
            return new([], null, new(FailureKind.Cancelled, "The job is not running."));
        }

        await Task.WhenAny(outcome, Task.Delay(patience));
        try
        {
            int? resultLength = outcome.IsCompleted ? (await outcome).Length : null;
            return new(codec.Encode(board.Current), resultLength, null)
            {
                Silo = GrainContext.Address.SiloAddress,
                CoreSecondsLeft = board.CoreSecondsLeft,
            };
        }
        catch (Exception error)
        {
            return new([], null, Failure.Of(error, "The job"));
        }
    }

    public async Task<Chunk> ReadResultAsync(int offset) =>
        Chunk.Of(await (attempt?.Outcome ?? throw new InvalidOperationException("No job was submitted.")), offset);

    public Task<byte[]> ReadPieceAsync(string name) =>
        ServiceProvider.GetRequiredService<IJobStore>().ReadAsync(this.GetPrimaryKeyString(), Path.GetFileName(name));

    public async Task CancelAsync()
    {
        if (attempt is var (_, stop, outcome))
        {
            await stop.CancelAsync();
            await Task.WhenAny(outcome);
        }
    }

    public async Task ReleaseAsync()
    {
        await CancelAsync();
        attempt = IsRunning ? attempt : null;
        if (Interlocked.Exchange(ref session, null) is { } ended)
        {
            await ended.DisposeAsync();
        }
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        (session is null ? CancelAsync() : ReleaseAsync()).WaitAsync(cancellationToken);

    /// <summary>Runs off the grain's scheduler, so that no status call ever waits for the job's own arithmetic.</summary>
    private void Start(Func<string, ProgressBoard, CancellationToken, Task<byte[]>> run)
    {
        var (id, board, stop) = (this.GetPrimaryKeyString(), new ProgressBoard(), new CancellationTokenSource());
        attempt = new(board, stop, Task.Run(() => run(id, board, stop.Token)));
        StayWhileRunningAsync(attempt.Outcome).Ignore();
    }

    private async Task StayWhileRunningAsync(Task outcome)
    {
        DelayDeactivation(TimeSpan.FromDays(365));
        try
        {
            await outcome;
        }
        catch (BetterSeatException better)
        {
            RequestContext.Set(IPlacementDirector.PlacementHintKey, better.Silo);
            MigrateOnIdle();
        }
        catch (Exception)
        {
            // Whoever watches the job is told.
        }

        if (!IsRunning)
        {
            DelayDeactivation(TimeSpan.Zero);
        }
    }

    private sealed record Attempt(ProgressBoard Board, CancellationTokenSource Stop, Task<byte[]> Outcome);
}
