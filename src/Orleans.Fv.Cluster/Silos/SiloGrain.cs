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

    /// <summary>Gives an array's values at some places, after fetching what it lacks of them from the silos above it.</summary>
    [Alias("read"), ResponseTimeout(Chunk.Timeout)]
    Task<Chunk> ReadAsync(RunHandle run, ArrayHandle array, int[] bounds, SiloAddress[] above);

    /// <summary>Adds a slice of the terms that it and the silos below it hold.</summary>
    [Alias("sum"), ResponseTimeout(Chunk.Timeout)]
    Task<Patch> SumAsync(Guid run, SumBranch branch, Slice slice);

    [Alias("close")]
    Task CloseAsync(Guid run);
}

[Reentrant, GrainType("fv.silo")]
internal sealed class SiloGrain(SiloResources resources, PlanReader readPlan, Placement placement, ILogger<SiloGrain> log)
    : Grain, ISiloGrain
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
        var (run, source) = (Open(handle), placement.SourceOf(handle, batch.Above));
        run.Start(batch, PlanAsync, () => new(batch, run, source, resources, grains));
        if (announced.Add(handle.Id))
        {
            log.Solving(handle.JobId);
        }

        return await WatchAsync(handle.Id, batch.Number);

        Task<JobPlan> PlanAsync() => Task.Run(async () =>
        {
            var bytes = await run.Arrays.ResolveAsync<byte>(handle.Input, source);
            return await resources.Pool.RunAsync(() => readPlan(bytes));
        });
    }

    public async Task<BatchStatus> WatchAsync(Guid run, long batch)
    {
        var (home, work) = (resources[run].Home, resources[run].Batch(batch));
        await ((Task)work.Outcome).WaitAsync(LongestWatch)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        var status = work.Outcome.IsCompleted ? await work.Outcome : new(work.UnitsDone) { ScarceBytes = MemoryGauge.ScarceBytes };
        return status.Answer is { Count: > Chunk.MaxLength / sizeof(double) } answer && !home.Equals(placement.Here)
            ? status with { Answer = answer with { Values = null } }
            : status;
    }

    public async Task<Chunk> ReadAnswerAsync(Guid run, long batch, int offset) =>
        Chunk.CopiedFrom((await resources[run].Batch(batch).Outcome).Answer!.Values!.Values, offset);

    // Long vectors are copied and added off the grain's one thread.
    public Task<Chunk> ReadAsync(RunHandle run, ArrayHandle array, int[] bounds, SiloAddress[] above) =>
        Task.Run(() => Open(run).Arrays.ReadAsync(array, new(bounds), placement.SourceOf(run, above)));

    public Task<Patch> SumAsync(Guid run, SumBranch branch, Slice slice) => Task.Run(async () =>
    {
        var below = await placement.SumsAsync(run, branch.Below, slice);
        return Patch.Sum([.. branch.Batches.Select(batch => resources[run].Batch(batch).Term!.In(slice)), .. below]);
    });

    public Task CloseAsync(Guid run)
    {
        announced.Remove(run);
        resources.Close(run);
        return Task.CompletedTask;
    }

    private SiloRun Open(RunHandle run) => resources.Open(run.Id, () => new(run.Home));
}
