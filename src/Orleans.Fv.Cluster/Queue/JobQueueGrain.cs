using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Storage;

namespace Orleans.Fv.Cluster;

/// <summary>The one list of a cluster's jobs. Entries travel as an encoded <see cref="QueueState"/>.</summary>
[Alias("fv.queue")]
internal interface IJobQueueGrain : IGrainWithIntegerKey
{
    /// <summary>Queues a stored job, or one that has failed or was cancelled. Any other stays, unless it has new terms.</summary>
    /// <returns>Why it is refused, or null.</returns>
    [Alias("enqueue")]
    Task<Failure?> EnqueueAsync(string id, string name, bool hasNewTerms);

    /// <summary>One job or none, or all without an id. It may wait a moment for a job to end.</summary>
    [Alias("list")]
    Task<byte[]> ListAsync(string? id, TimeSpan patience);

    [Alias("cancel")]
    Task CancelAsync(string id);

    /// <summary>Deletes all that is stored of a job, if it has ended and its coordinator has let go.</summary>
    [Alias("remove"), ResponseTimeout(Chunk.Timeout)]
    Task RemoveAsync(string id);

    [Alias("measure")]
    Task<QueueLoad> MeasureAsync();
}

/// <summary>
/// Starts jobs in their turn, and starts a running one again whenever its coordinator is gone. A reminder brings this grain back
/// when its own silo is lost, so no job needs a client.
/// </summary>
[Reentrant, GrainType("fv.queue")]
internal sealed class JobQueueGrain(
    IGrainStorage storage, StateCodec codec, QueueRules rules, Placement placement, SiloBudget budget, ILogger<JobQueueGrain> log)
    : Grain, IJobQueueGrain, IRemindable, IDisposable
{
    public static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    private readonly StoredSlot slot = new(storage, "queue");
    private readonly CoordinatorSeats seats = new(placement, budget);
    private readonly SemaphoreSlim turn = new(1);
    private readonly CancellationTokenSource leaving = new();
    private readonly Dictionary<string, Task> followers = [];
    private readonly Dictionary<string, JobProgress> progress = [];
    private readonly Dictionary<string, double> coreSecondsLeft = [];
    private TaskCompletionSource changed = new();
    private QueueEntry[] jobs = [];

    private static long Now => DateTimeOffset.UtcNow.ToUnixTimeSeconds();

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        jobs = await slot.ReadAsync() is { } bytes ? codec.Decode<QueueState>(bytes).Jobs : [];
        Follow();
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => leaving.CancelAsync();

    public async Task<Failure?> EnqueueAsync(string id, string name, bool hasNewTerms)
    {
        if (Find(id) is null && jobs.Count(job => !job.HasEnded) >= QueueRules.MostJobs)
        {
            return new(FailureKind.Input, $"The cluster has {QueueRules.MostJobs} jobs waiting. Let some end, or cancel some.");
        }

        await this.RegisterOrUpdateReminder("keep", Heartbeat, Heartbeat);
        await ChangeAsync(all => !hasNewTerms && Find(id) is { State: not (JobState.Failed or JobState.Cancelled) }
            ? all
            : Requeued(all, new(id, name, JobState.Queued, Now)));
        return null;
    }

    public async Task<byte[]> ListAsync(string? id, TimeSpan patience)
    {
        if (id is not null && Find(id) is { HasEnded: false })
        {
            await Task.WhenAny(changed.Task, Task.Delay(patience < Heartbeat ? patience : Heartbeat));
        }

        return codec.Encode(new QueueState(
            [.. jobs.Where(job => id is null || job.Id == id)
                .Select(job => job with { Progress = progress.GetValueOrDefault(job.Id, job.Progress!) })]));
    }

    public Task CancelAsync(string id) => ChangeAsync(id, job => job.HasEnded ? job : End(job, JobState.Cancelled));

    public Task RemoveAsync(string id) => Find(id) is { HasEnded: true, HasCoordinator: false } job ? RemoveAsync(job) : Task.CompletedTask;

    public Task<QueueLoad> MeasureAsync()
    {
        var running = Array.FindAll(jobs, job => job.State == JobState.Running);
        return Task.FromResult(new QueueLoad(
            running.Length,
            jobs.Count(job => job.State == JobState.Queued),
            running.Sum(job => coreSecondsLeft.GetValueOrDefault(job.Id))));
    }

    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        Follow();
        var ended = jobs.Where(job => job.HasEnded && !job.HasCoordinator).OrderBy(job => job.Ended).ToArray();
        if (ended is [var oldest, ..] && (Now - oldest.Ended >= rules.Expiry.TotalSeconds || ended.Length > QueueRules.MostJobs))
        {
            await RemoveAsync(oldest);
        }
    }

    public void Dispose() => leaving.Cancel();

    /// <summary>A job that has not ended keeps its turn.</summary>
    private static QueueEntry[] Requeued(QueueEntry[] all, QueueEntry entry)
    {
        var old = Array.Find(all, job => job.Id == entry.Id);
        entry = entry with { HasCoordinator = old?.HasCoordinator ?? false, Progress = old?.Progress };
        return old is { HasEnded: false }
            ? Array.ConvertAll(all, job => job.Id == entry.Id ? entry : job)
            : [.. all.Where(job => job.Id != entry.Id), entry];
    }

    private QueueEntry? Find(string id) => Array.Find(jobs, job => job.Id == id);

    private async Task RemoveAsync(QueueEntry ended)
    {
        try
        {
            await ChangeAsync(async all =>
            {
                if (all.Contains(ended))
                {
                    using var store = new ClusterJobStore(storage, codec, ended.Id);
                    using var amendments = new Amendments(storage, codec, ended.Id);
                    await amendments.Store.ResetAsync(ended.Id);
                    await store.ResetAsync(ended.Id);
                }

                return [.. all.Where(job => job != ended)];
            });
        }
        catch (Exception error) when (FullStorage.IsCauseOf(error))
        {
            // Its records are gone, and the shorter list is stored with the next change.
            jobs = [.. jobs.Where(job => job != ended)];
        }
    }

    private QueueEntry End(QueueEntry job, JobState state)
    {
        log.Ended(job.Id, state);
        return job with { State = state, Ended = Now, Progress = progress.Remove(job.Id, out var last) ? last : job.Progress };
    }

    private Task ChangeAsync(string id, Func<QueueEntry, QueueEntry> change) =>
        ChangeAsync(all => Array.ConvertAll(all, job => job.Id == id ? change(job) : job));

    private Task ChangeAsync(Func<QueueEntry[], QueueEntry[]> change) => ChangeAsync(all => Task.FromResult(change(all)));

    /// <summary>Nothing takes effect before it is stored. Waiting jobs start as soon as there is room.</summary>
    private async Task ChangeAsync(Func<QueueEntry[], Task<QueueEntry[]>> change)
    {
        await turn.WaitAsync();
        try
        {
            var next = await change(jobs);
            var room = rules.MostRunning - next.Count(job => job.State == JobState.Running);
            next = Array.ConvertAll(next, job => job.State == JobState.Queued && room-- > 0 && !job.HasCoordinator
                ? job with { State = JobState.Running, HasCoordinator = true }
                : job);
            await slot.WriteAsync(codec.Encode(new QueueState(next)));
            jobs = next;
        }
        catch (InconsistentStateException)
        {
            DeactivateOnIdle();
            throw new OrleansException("The queue was changed elsewhere.");
        }
        finally
        {
            turn.Release();
        }

        Interlocked.Exchange(ref changed, new()).SetResult();
        Follow();
    }

    private void Follow()
    {
        foreach (var job in jobs.Where(job => job.HasCoordinator && followers.GetValueOrDefault(job.Id) is not { IsCompleted: false }))
        {
            (followers[job.Id] = FollowAsync(job.Id)).Ignore();
        }
    }

    /// <summary>If a call fails, this ends, and the next reminder starts it again.</summary>
    private async Task FollowAsync(string id)
    {
        var coordinator = GrainFactory.GetGrain<ICoordinatorGrain>(id);
        while (Find(id) is { HasCoordinator: true } job)
        {
            leaving.Token.ThrowIfCancellationRequested();
            if (job.State != JobState.Running)
            {
                await coordinator.ReleaseAsync();
                seats.Free(id);
                await ChangeAsync(id, now => now with { HasCoordinator = false });
                continue;
            }

            var seat = await seats.FindAsync(id);
            var status = await Placement.CallAsync(seat, coordinator, grain => grain.WatchAsync(PollInterval));
            seats.Note(id, status.Silo ?? seat);
            if (status.Failure is { Kind: FailureKind.Cancelled })
            {
                await Task.WhenAll(coordinator.ResumeAsync(), Task.Delay(PollInterval));
                continue;
            }

            coreSecondsLeft[id] = status.CoreSecondsLeft ?? coreSecondsLeft.GetValueOrDefault(id);

            // A coordinator that has just started has not yet read its checkpoint.
            if (status.Progress.Length > 0 && codec.Decode<JobProgress>(status.Progress) is var shown && Find(id) is { HasEnded: false })
            {
                progress[id] = shown.Iterations.IsEmpty && progress.GetValueOrDefault(id, job.Progress!) is { } old
                    ? shown with { Iterations = old.Iterations }
                    : shown;
            }

            if (status.Failure is not null || status.ResultLength is not null)
            {
                await ChangeAsync(id, now => now.State == JobState.Running
                    ? End(now with { Failure = status.Failure }, status.Failure is null ? JobState.Finished : JobState.Failed)
                    : now);
            }
        }

        followers.Remove(id);
        coreSecondsLeft.Remove(id);
    }
}
