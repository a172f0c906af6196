using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Fv.Physics;
using Orleans.TestingHost;

namespace Orleans.Fv.Cluster.Tests;

/// <summary>Two silos of one thread each and a client outside them, so that every message is serialised.</summary>
public sealed class TwoSilos : IAsyncLifetime
{
    private readonly StateFolder folder = new();
    private readonly FolderJobStore store;
    private readonly InProcessTestCluster cluster;

    public TwoSilos()
    {
        store = new(folder.Options.StateFolder);
        var builder = new InProcessTestClusterBuilder(initialSilosCount: 2);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureHost(host => host.Logging.ClearProviders());
        builder.ConfigureSilo((_, silo) =>
            silo.Services.AddJobServices(SiloBudget.Create(threads: 1), ToyJobs.Codec).AddSingleton<IJobStore>(store));
        cluster = builder.Build();
    }

    internal IServiceProvider FirstSilo => cluster.Silos[0].ServiceProvider;

    public async ValueTask InitializeAsync() => await cluster.DeployAsync();

    public async ValueTask DisposeAsync()
    {
        await cluster.DisposeAsync();
        store.Dispose();
        folder.Dispose();
    }

    internal ForwardOperator Open(Simulation simulation) => new JobCluster(cluster.Client, ToyJobs.Codec, null).Open(simulation);

    internal Task StoreAsync(string id, (string Name, byte[] Bytes)[] records) => StateFolder.StoreAsync(store, id, records);

    /// <summary>Ends every idle grain, as time would.</summary>
    internal Task ForgetAsync() => cluster.Client.GetGrain<IManagementGrain>(0).ForceActivationCollection(TimeSpan.Zero);

    internal Task<JobResult> RunAsync(Job job, string? id = null, CancellationToken? cancellation = null) =>
        new JobClient(cluster.Client.GetGrain<ICoordinatorGrain>(id ?? Guid.NewGuid().ToString()), ToyJobs.Codec)
            .RunAsync(job, restart: false, null, cancellation ?? ToyJobs.Token);
}
