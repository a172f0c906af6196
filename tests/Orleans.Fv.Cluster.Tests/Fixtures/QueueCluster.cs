using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Fv.Numerics;
using Orleans.Storage;
using Orleans.TestingHost;

namespace Orleans.Fv.Cluster.Tests;

/// <summary>Silos in this process, of one thread unless told, with the queue of a real cluster and its state in memory.</summary>
internal sealed class QueueCluster : IAsyncDisposable
{
    private readonly InProcessTestCluster cluster;
    private readonly Queue<long> memories;

    private QueueCluster(QueueRules rules, int threads, long[] memories)
    {
        this.memories = new(memories);
        var builder = new InProcessTestClusterBuilder((short)memories.Length);
        builder.Options.ConfigureFileLogging = false;
        builder.Options.InitializeClientOnDeploy = false;
        builder.ConfigureHost(host => host.Logging.ClearProviders());
        builder.ConfigureSilo((_, silo) => silo.UseInMemoryReminderService()
            .Configure<ReminderOptions>(options => options.MinimumReminderPeriod = JobQueueGrain.Heartbeat)
            .Services.AddJobServices(new(threads, NextMemory()), ToyJobs.Codec).AddQueueServices(rules)
            .AddSingleton<IGrainStorage>(Storage));
        cluster = builder.Build();
    }

    public MemoryStorage Storage { get; } = new();

    public IGrainFactory Grains => Smallest.GetRequiredService<IGrainFactory>();

    public JobCluster Client => new(Grains, ToyJobs.Codec, null);

    private IServiceProvider Smallest => cluster.Silos.Where(silo => silo.IsActive).Select(silo => silo.ServiceProvider)
        .MinBy(silo => silo.GetRequiredService<SiloBudget>().MemoryBytes)!;

    public static Task<QueueCluster> StartAsync(QueueRules rules, params long[] memories) => StartWithThreadsAsync(1, rules, memories);

    public static async Task<QueueCluster> StartWithThreadsAsync(int threads, QueueRules rules, params long[] memories)
    {
        var started = new QueueCluster(rules, threads, memories);
        await started.cluster.DeployAsync();
        return started;
    }

    public async Task<JobResult> RunAsync(Job job) => await Client.WaitAsync(await Client.SubmitAsync(job, "test"), null, ToyJobs.Token);

    /// <summary>Coordinates a job on the silo with the least memory.</summary>
    public Task RunOnSmallestAsync(Job job)
    {
        var order = new JobOrder("job", ToyJobs.Codec.Encode(job), new ClusterJobStore(Storage, ToyJobs.Codec, "job"), new())
        {
            Losses = new(TimeSpan.FromMilliseconds(10)),
        };
        return Smallest.GetRequiredService<JobExecutor>().RunAsync(order, ToyJobs.Token);
    }

    /// <summary>Opens the units of a job from the first silo.</summary>
    public Task<DividedFleet> OpenAsync(Job job) =>
        cluster.Silos[0].ServiceProvider.GetRequiredService<JobExecutor>().OpenAsync("job", ToyJobs.Codec.Encode(job), ToyJobs.Token);

    public async Task UntilAsync(Func<IJobQueueGrain, Task<bool>> holds)
    {
        var queue = cluster.Silos[0].ServiceProvider.GetRequiredService<IGrainFactory>().GetGrain<IJobQueueGrain>(0);
        for (var tries = 0; !await holds(queue); await Task.Delay(50, ToyJobs.Token))
        {
            Assert.True(++tries < 600, "The queue never came to that.");
        }
    }

    public Task AddSiloAsync() => cluster.StartAdditionalSiloAsync();

    public Task KillAsync(WorkerPool pool) => cluster.KillSiloAsync(cluster.Silos.Single(silo => silo.IsActive && PoolOf(silo) == pool));

    public ValueTask DisposeAsync() => cluster.DisposeAsync();

    private static WorkerPool PoolOf(InProcessSiloHandle silo) => silo.ServiceProvider.GetRequiredService<SiloResources>().Pool;

    private long NextMemory()
    {
        lock (memories)
        {
            return memories.Count > 1 ? memories.Dequeue() : memories.Peek();
        }
    }
}
