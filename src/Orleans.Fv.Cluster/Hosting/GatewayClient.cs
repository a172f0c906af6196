using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Messaging;

namespace Orleans.Fv.Cluster;

/// <summary>An Orleans client of a cluster whose silos are listed in Redis.</summary>
internal sealed class GatewayClient(IHost host, RedisLink redis) : IAsyncDisposable
{
    // What the last try may take beyond the time of waiting.
    private static readonly TimeSpan TryTimeout = TimeSpan.FromSeconds(16);

    // A timer cannot run much longer.
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(40);

    public RedisLink Redis => redis;

    public IGrainFactory Grains => host.Services.GetRequiredService<IGrainFactory>();

    public static async Task<GatewayClient> ConnectAsync(ClusterConnection connection, CancellationToken cancellation)
    {
        var (tls, wait) = (ClusterTls.Load(connection.TlsFolder, isSilo: false), new StartWait(connection));
        var redis = await RedisLink.OpenAsync(connection, tls, wait, cancellation);
        var (cluster, naming) = redis.Name == ClusterConnection.DefaultName
            ? ($"cluster at {redis.Place}", "")
            : ($"cluster '{redis.Name}' at {redis.Place}", $" --cluster-name {redis.Name}");
        var builder = BorrowedLifetime.CreateBuilder();
        builder.UseOrleansClient(client =>
        {
            client.UseRedisClustering(options => (options.ConfigurationOptions, options.CreateMultiplexer) = (redis.Options, redis.Share))
                .Configure<ClusterOptions>(redis.Identify)
                .Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = GatewayList.RefreshPeriod)
                .Configure<ConnectionOptions>(options => options.OpenConnectionTimeout = TimeSpan.FromSeconds(3))
                .Configure<ClientMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromSeconds(5))
                .UseConnectionRetryFilter((_, token) => wait.PauseAsync($"a silo of the {cluster}", token));
            client.Services.AddSingleton<IGatewayListProvider, GatewayList>();
            if (tls is not null)
            {
                client.UseTls(tls.Configure);
            }
        });

        var host = builder.Build();
        var opened = new GatewayClient(host, redis);
        try
        {
            await host.StartAsync(cancellation).WaitAsync((wait.Left < LongestWait ? wait.Left : LongestWait) + TryTimeout, cancellation);
            return opened;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            var listed = ((GatewayList)host.Services.GetRequiredService<IGatewayListProvider>()).Count;
            var trouble = await redis.FindTroubleAsync();
            await opened.DisposeAsync();
            throw new InputException(
                listed == 0
                    ? $"The {cluster} has no silo{wait.Spent}. {trouble ?? $"Start one with 'fv silo --cluster {redis.Place}{naming}'."}"
                    : $"None of the {listed} silos of the {cluster} accepts this client{wait.Spent}. " +
                        "Check that they run, and that --tls gives a certificate of their authority if, and only if, they use one.",
                error);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync(new CancellationToken(canceled: true)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        host.Dispose();
        redis.Dispose();
    }
}
