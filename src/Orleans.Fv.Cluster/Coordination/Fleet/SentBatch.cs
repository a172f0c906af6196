using Orleans.Fv.Numerics;

namespace Orleans.Fv.Cluster;

/// <summary>The coordinator's end of a batch: it starts the batch, follows it and fetches its answer.</summary>
internal sealed class SentBatch
{
    private readonly Placement placement;

    /// <param name="batch">The work.</param>
    /// <param name="silo">Where it goes.</param>
    /// <param name="placement">Reaches the silo.</param>
    /// <param name="before">Is awaited first.</param>
    /// <param name="isSuspect">Whether the batch is one unit that may have brought a silo down.</param>
    /// <param name="cancellation">Stops following it.</param>
    public SentBatch(Batch batch, Member silo, Placement placement, Task before, bool isSuspect, CancellationToken cancellation)
    {
        (Batch, Silo, this.placement, IsSuspect) = (batch, silo, placement, isSuspect);
        Outcome = FollowAsync(before, cancellation);
        Outcome.Ignore();
    }

    public Batch Batch { get; }

    public Member Silo { get; }

    public bool IsSuspect { get; }

    /// <summary>False if a suspect's silo was already gone, for which the unit is not to blame.</summary>
    public bool MayHaveStarted { get; private set; }

    public int UnitsDone { get; private set; }

    /// <summary>The <see cref="MemoryGauge.ScarceBytes"/> that the silo last reported.</summary>
    public long ScarceBytes { get; private set; }

    /// <summary>The answer with all its values, or null if the silo has left.</summary>
    public Task<BatchAnswer?> Outcome { get; }

    private async Task<BatchAnswer?> FollowAsync(Task before, CancellationToken cancellation)
    {
        await before;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var work = WorkAsync(stop.Token);
        work.Ignore();

        // A silo that is stopping cancels its work before the membership says why.
        if (await Task.WhenAny(work, Silo.Left) == work && (!work.IsCanceled || cancellation.IsCancellationRequested))
        {
            return await work;
        }

        await stop.CancelAsync();
        await Silo.Left.WaitAsync(TimeSpan.FromMinutes(1), cancellation);
        return null;
    }

    private async Task<BatchAnswer> WorkAsync(CancellationToken cancellation)
    {
        Task<T> Call<T>(Func<ISiloGrain, Task<T>> call) =>
            Retry.WhileAsync(() => true, () => placement.CallAsync(Silo.Address, call), cancellation);

        if (IsSuspect)
        {
            await Call(silo => silo.GetBudgetAsync());
        }

        MayHaveStarted = true;
        var (run, status) = (Batch.Run.Id, await Call(silo => silo.StartAsync(Batch)));
        while (status.Answer is null)
        {
            ScarceBytes = status.ScarceBytes;
            UnitsDone = status.Failure is { } failure ? throw failure.ToException() : status.UnitsDone;
            status = await Call(silo => silo.WatchAsync(run, Batch.Number));
        }

        var answer = status.Answer;
        Telemetry.BytesMoved.Add(
            Silo.Address.Equals(placement.Here) ? 0 : (sizeof(double) * (long)answer.Count) + (answer.Term?.Bytes ?? 0));
        return answer.Values is not null ? answer : answer with
        {
            Values = new(
                await Chunk.GatherAsync<double>(answer.Count, offset => Call(silo => silo.ReadAnswerAsync(run, Batch.Number, offset)))),
        };
    }
}
