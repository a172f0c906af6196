using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;

namespace Orleans.Fv.Cluster;

/// <summary>A silo of a cluster whose membership, state and reminders live in Redis.</summary>
internal static class WorkerSilo
{
    private static readonly TimeSpan RejoinPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan HandOverTime = TimeSpan.FromSeconds(20);

    /// <summary>
    /// Works until it is told to stop. If the cluster takes it for dead, as after a freeze, or if Redis loses data,
    /// it joins again as a new silo.
    /// </summary>
    /// <exception cref="InputException">An option is wrong, or Redis cannot be reached.</exception>
    public static async Task RunAsync(SiloOptions options, TextWriter output, CancellationToken stop)
    {
        var (address, tls) = (options.Address(), ClusterTls.Load(options.Cluster.TlsFolder, isSilo: true));
        var port = SiloOptions.FreePort(address, options.Port, "--port");
        var gatewayPort = SiloOptions.FreePort(address, options.GatewayPort, "--gateway-port");
        using var metrics = new QueueMetrics();
        using var health = options.HealthPort is { } healthPort ? new HealthEndpoint(address, healthPort, metrics) : null;
        using var redis = await RedisLink.OpenAsync(options.Cluster, tls, new(options.Cluster), stop);
        using var logs = new SiloLog(output, redis.Redact, options.IsVerbose);
        var log = logs.CreateLogger(typeof(WorkerSilo).FullName!);
        var (watch, hasJoined) = (new RedisWatch(redis, log), false);
        while (!stop.IsCancellationRequested)
        {
            await watch.UntilWritableAsync(stop);
            var expulsion = new Expulsion(logs.CreateLogger(nameof(Expulsion)));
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
                var failure = $"The silo could not join the cluster at {redis.Place}: {redis.Redact(error.Message)} " +
                    "Check that it reaches the other silos, and that all use the same --tls authority.";

                // Options that have worked once are not at fault.
                log.InTrouble(hasJoined ? failure : throw new ComputationException(failure));
                await LeaveAsync(host, TimeSpan.Zero);
                await Task.Delay(RejoinPause, stop);
                continue;
            }

            hasJoined = true;
            var budget = options.Budget;
            health?.FindTrouble = () => watch.Trouble;
            log.Ready(new IPEndPoint(address, port), budget.Threads, (budget.MemoryBytes + budget.ReservedBytes) / 1e9);
            using var member = CancellationTokenSource.CreateLinkedTokenSource(stop);
            if (health is not null || metrics.AreExported)
            {
                metrics.FollowAsync(host.Services.GetRequiredService<IGrainFactory>(), member.Token).Ignore();
            }

            var forgotten = watch.UntilForgottenAsync(host.Services, member.Token);
            await Task.WhenAny(expulsion.Happened.WaitAsync(stop), forgotten);
            health?.FindTrouble = null;
            (stop.IsCancellationRequested ? log.Stopping : forgotten.IsCompletedSuccessfully ? log.Forgotten : (Action)log.Rejoining)();
            await member.CancelAsync();
            await LeaveAsync(host, stop.IsCancellationRequested ? HandOverTime : RejoinPause);
        }
    }

    private static async Task LeaveAsync(IHost host, TimeSpan grace)
    {
        using var handOver = new CancellationTokenSource(grace);
        await host.StopAsync(handOver.Token).WaitAsync(2 * HandOverTime, CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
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
            .Configure<ClusterOptions>(redis.Identify)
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

    /// <summary>Orleans would end the process. Its reason is logged with its other warnings.</summary>
    private sealed class Expulsion(ILogger log) : IFatalErrorHandler
    {
        private readonly TaskCompletionSource happened = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task Happened => happened.Task;

        public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
        {
            log.InTrouble($"{context} {exception?.Message}");
            happened.TrySetResult();
        }
    }
}
