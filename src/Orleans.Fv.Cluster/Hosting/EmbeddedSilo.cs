using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Orleans.Fv.Cluster;

/// <summary>A cluster of one silo inside this process. It opens no socket, logs nothing and leaves signals to the program.</summary>
internal sealed class EmbeddedSilo : IDisposable
{
    private readonly SiloResources resources;
    private readonly FolderJobStore store;
    private readonly Task<IHost> host;
    private bool disposed;

    /// <summary>Returns at once. The silo starts on another thread, and its worker threads can be used meanwhile.</summary>
    /// <exception cref="InputException">A limit is not positive.</exception>
    public EmbeddedSilo(EmbeddedOptions options, StateCodec codec)
    {
        resources = new(SiloBudget.Create(options.Threads, options.MemoryBytes, options.ReservedBytes));
        store = new(options.StateFolder);
        EarlyPlanner = new(resources.Pool, codec);
        host = Task.Run(() => StartAsync(codec));
    }

    public EarlyPlanner EarlyPlanner { get; }

    /// <summary>Waits until the silo has started.</summary>
    public async Task<IGrainFactory> GrainsAsync() => (await host.ConfigureAwait(false)).Services.GetRequiredService<IGrainFactory>();

    /// <summary>Frees the threads, the memory and the folder. What is left of the silo holds nothing, and stops by itself.</summary>
    public void Dispose()
    {
        if (Interlocked.Exchange(ref disposed, true))
        {
            return;
        }

        resources.Dispose();
        store.Dispose();
        Task.Run(async () =>
        {
            // There is no other silo to hand over to, and every checkpoint is already stored.
            using var started = await host;
            await started.StopAsync(new CancellationToken(canceled: true));
        }).Ignore();
    }

    private async Task<IHost> StartAsync(StateCodec codec)
    {
        var builder = BorrowedLifetime.CreateBuilder();
        builder.UseOrleans(LoneSilo.Configure);
        builder.Services.AddJobServices(resources.Budget, codec)
            .AddSingleton(resources).AddSingleton(EarlyPlanner).AddSingleton<IJobStore>(store);
        var built = builder.Build();
        await built.StartAsync(CancellationToken.None);
        return built;
    }
}
