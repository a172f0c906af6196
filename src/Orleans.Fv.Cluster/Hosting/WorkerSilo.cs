using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace Orleans.Fv.Cluster;

/// <summary>A silo of a cluster whose membership, state and reminders live in Redis.</summary>
internal static class WorkerSilo
{
    private static readonly TimeSpan RedisTimeout = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan HandOverTime = TimeSpan.FromSeconds(20);

    /// <summary>
    /// Works until it is told to stop. If the cluster takes it for dead, as after a freeze, it joins again as a new silo.
    /// </summary>
    /// <exception cref="InputException">An option is wrong, or Redis cannot be reached.</exception>
    public static async Task RunAsync(SiloOptions options, TextWriter output, CancellationToken stop)
    {
        var (address, tls) = (options.Address(), ClusterTls.Load(options.Cluster.TlsFolder));
        var port = SiloOptions.FreePort(address, options.Port, "--port");
        var gatewayPort = SiloOptions.FreePort(address, options.GatewayPort, "--gateway-port");
        using var health = options.HealthPort is { } healthPort ? new HealthEndpoint(address, healthPort) : null;
        using var redis = await RedisLink.OpenAsync(options.Cluster, tls, RedisTimeout, stop);
        using var logs = new SiloLog(output, redis.Redact, options.IsVerbose);
        var log = logs.CreateLogger(typeof(WorkerSilo).FullName!);
        while (!stop.IsCancellationRequested)
        {
            var expulsion = new Expulsion();
            var builder = BorrowedLifetime.CreateBuilder(logs);
            builder.UseOrleans(silo => Configure(silo.ConfigureEndpoints(address, port, gatewayPort), redis, tls));
            builder.Services.AddJobServices(options.Budget, options.Codec).AddQueueServices(options.Rules)
                .AddSingleton<IFatalErrorHandler>(expulsion);
            using var host = builder.Build();
            try
            {
                await host.StartAsync(stop);
            }
            catch (Exception error) when (!stop.IsCancellationRequested)
            {
                throw new ComputationException(
                    $"The silo could not join the cluster at {redis.Place}: {redis.Redact(error.Message)} " +
                    "Check that it reaches the other silos, and that all use the same --tls authority.");
            }

            var budget = options.Budget;
            log.Ready(new IPEndPoint(address, port), budget.Threads, (budget.MemoryBytes + budget.ReservedBytes) / 1e9);
            health?.IsReady = () => redis.IsConnected;
            await expulsion.Happened.WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            health?.IsReady = () => false;
            (stop.IsCancellationRequested ? (Action)log.Stopping : log.Rejoining)();

            using var handOver = new CancellationTokenSource(stop.IsCancellationRequested ? HandOverTime : TimeSpan.FromSeconds(1));
            await host.StopAsync(handOver.Token).WaitAsync(2 * HandOverTime, CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static void Configure(ISiloBuilder silo, RedisLink redis, ClusterTls? tls)
    {
        silo.UseRedisClustering(options => (options.ConfigurationOptions, options.CreateMultiplexer) = (redis.Options, redis.Share))
            .UseRedisReminderService(options => (options.ConfigurationOptions, options.CreateMultiplexer) = (redis.Options, redis.Share))
            .AddRedisGrainStorageAsDefault(options =>
            {
                (options.ConfigurationOptions, options.CreateMultiplexer) = (redis.Options, redis.Share);
                (options.DeleteStateOnClear, options.GrainStorageSerializer) = (true, new StoredSlot.Serializer());
            })
            .Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = RedisLink.ClusterName)
            .Configure<SiloMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromSeconds(10))
            .Configure<ConnectionOptions>(options => options.OpenConnectionTimeout = TimeSpan.FromSeconds(2))
            .Configure<ReminderOptions>(options =>
                (options.MinimumReminderPeriod, options.RefreshReminderListPeriod) = (JobQueueGrain.Heartbeat, TimeSpan.FromSeconds(5)))
            .Configure<ClusterMembershipOptions>(options =>
            {
                // A silo may stand still for three seconds, as in a garbage collection. One that is given up wrongly loses only its cache.
                (options.ProbeTimeout, options.NumMissedProbesLimit, options.NumProbedSilos) = (TimeSpan.FromSeconds(1), 3, 3);
                (options.NumVotesForDeathDeclaration, options.ExtendProbeTimeoutDuringDegradation) = (1, false);
                (options.IAmAliveTablePublishTimeout, options.NumMissedTableIAmAliveLimit) = (TimeSpan.FromSeconds(2), 3);
                (options.TableRefreshTimeout, options.MaxJoinAttemptTime) = (TimeSpan.FromSeconds(3), TimeSpan.FromMinutes(1));
                (options.DefunctSiloExpiration, options.EnableIndirectProbes) = (TimeSpan.FromHours(1), false);
            });
        if (tls is not null)
        {
            silo.UseTls(tls.Configure);
        }
    }

    /// <summary>Orleans would end the process.</summary>
    private sealed class Expulsion : IFatalErrorHandler
    {
        private readonly TaskCompletionSource happened = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task Happened => happened.Task;

        public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) => happened.TrySetResult();
    }
}
