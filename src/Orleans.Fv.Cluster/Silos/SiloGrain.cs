using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Fv.Jobs;

namespace Orleans.Fv.Cluster;

/// <summary>
/// The door to one silo's <see cref="SiloResources"/>; reach it through <see cref="Placement"/>. Every call is short and may be
/// repeated, so a lost message costs no more than its timeout.
/// </summary>
[Alias("fv.silo")]
internal interface ISiloGrain : IGrainWithStringKey
{
    [Alias("budget")]
    Task<SiloBudget> GetBudgetAsync();

    /// <summary>
    /// Starts a batch, and then answers like <see cref="WatchAsync"/>. The first batch of a run fetches and plans the job.
    /// </summary>
    [Alias("start")]
    Task<BatchStatus> StartAsync(Batch batch);

    /// <summary>Answers as soon as a batch ends, or else after a moment.</summary>
    [Alias("watch")]
    Task<BatchStatus> WatchAsync(Guid run, long batch);

    [Alias("read-answer"), ResponseTimeout(Chunk.Timeout)]
    Task<Chunk> ReadAnswerAsync(Guid run, long batch, int offset);

    [Alias("read"), ResponseTimeout(Chunk.Timeout)]
    Task<Chunk> ReadAsync(Guid run, ArrayHandle array, int offset);

    [Alias("close")]
    Task CloseAsync(Guid run);
}

[Reentrant, GrainType("fv.silo")]
internal sealed class SiloGrain(SiloResources resources, StateCodec codec, Placement placement, ILogger<SiloGrain> log) : Grain, ISiloGrain
{
    private static readonly TimeSpan LongestWatch = TimeSpan.FromMilliseconds(250);

    private readonly HashSet<Guid> announced = [];

    /// <summary>Orleans starts a grain elsewhere if its silo is gone, or not yet known.</summary>
    public override Task OnActivateAsync(CancellationToken cancellationToken) =>
        this.GetPrimaryKeyString() == placement.Here.ToParsableString() ? Task.CompletedTask : throw new SiloUnavailableException();

    public Task<SiloBudget> GetBudgetAsync() => Task.FromResult(resources.Budget);

    public async Task<BatchStatus> StartAsync(Batch batch)
    {
        var (handle, grains) = (batch.Run, GrainFactory);
        var run = resources.Open(handle.Id, () => new(handle.Home, placement.ArraysFrom(handle.Home, handle.Id), PlanAsync));
        run.Start(batch, () => new(batch, run, resources.Budget.Threads, grains));
        if (announced.Add(handle.Id))
        {
            log.Solving(handle.JobId);
        }

        return await WatchAsync(handle.Id, batch.Number);

        Task<JobPlan> PlanAsync(SharedArrays arrays) => Task.Run(async () =>
        {
            var bytes = await arrays.ResolveAsync<byte>(handle.Input);
            return await resources.Pool.RunAsync(() => codec.Decode<PlanInput>(bytes).Plan());
        });
    }

    public async Task<BatchStatus> WatchAsync(Guid run, long batch)
    {
        var (home, work) = (resources[run].Home, resources[run].Batch(batch));
        await ((Task)work.Outcome).WaitAsync(LongestWatch)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        var status = work.Outcome.IsCompleted ? await work.Outcome : new(work.UnitsDone);
        return status.Answer is { Count: > Chunk.MaxLength / sizeof(double) } answer && !home.Equals(placement.Here)
            ? status with { Answer = answer with { Values = null } }
            : status;
    }

    public async Task<Chunk> ReadAnswerAsync(Guid run, long batch, int offset) =>
        Chunk.CopiedFrom((await resources[run].Batch(batch).Outcome).Answer!.Values!.Values, offset);

    public Task<Chunk> ReadAsync(Guid run, ArrayHandle array, int offset) => resources[run].Arrays.ReadAsync(array, offset);

    public Task CloseAsync(Guid run)
    {
        announced.Remove(run);
        resources.Close(run);
        return Task.CompletedTask;
    }
}
