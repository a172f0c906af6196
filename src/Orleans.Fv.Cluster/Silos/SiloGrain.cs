using Orleans.Concurrency;

namespace Orleans.Fv.Cluster;

/// <summary>The door to one silo's <see cref="SiloWorkshop"/>. Reach it through <see cref="Placement"/>.</summary>
[Alias("fv.silo")]
internal interface ISiloGrain : IGrainWithStringKey
{
    [Alias("budget")]
    Task<SiloBudget> GetBudgetAsync();

    /// <summary>Fetches the job from the coordinator's silo and derives its plan.</summary>
    [Alias("open"), ResponseTimeout(Placement.LongCall)]
    Task<Failure?> OpenAsync(Guid run, SiloAddress home, ArrayHandle job);

    [Alias("read")]
    Task<Chunk> ReadAsync(Guid run, ArrayHandle array, int offset);

    [Alias("close")]
    Task CloseAsync(Guid run);
}

[Reentrant, GrainType("fv.silo")]
internal sealed class SiloGrain(SiloWorkshop workshop, StateCodec codec, Placement placement) : Grain, ISiloGrain
{
    public Task<SiloBudget> GetBudgetAsync() => Task.FromResult(workshop.Budget);

    public async Task<Failure?> OpenAsync(Guid run, SiloAddress home, ArrayHandle job)
    {
        try
        {
            var arrays = placement.ArraysFrom(home, run);
            var bytes = await arrays.ResolveAsync<byte>(job);
            workshop.Open(run, await workshop.Pool.RunAsync(() => codec.Decode<Job>(bytes).Plan()), arrays);
            return null;
        }
        catch (Exception error)
        {
            return Failure.Of(error, "Planning");
        }
    }

    public Task<Chunk> ReadAsync(Guid run, ArrayHandle array, int offset) => workshop[run].Arrays.ReadAsync(array, offset);

    public Task CloseAsync(Guid run)
    {
        workshop.Close(run);
        return Task.CompletedTask;
    }
}
