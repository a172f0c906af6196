using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Messaging;

namespace Orleans.Fv.Cluster;

/// <summary>An Orleans client of a cluster whose silos are listed in Redis.</summary>
internal sealed class GatewayClient(IHost host, RedisLink redis) : IAsyncDisposable
{
    // Long enough for silos that have just been started.
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(8);

    public IGrainFactory Grains => host.Services.GetRequiredService<IGrainFactory>();

    public static async Task<GatewayClient> ConnectAsync(ClusterConnection connection, CancellationToken cancellation)
    {
        var tls = ClusterTls.Load(connection.TlsFolder);
        var redis = await RedisLink.OpenAsync(connection, tls, TimeSpan.Zero, cancellation);
        var end = Environment.TickCount64 + ConnectTimeout.TotalMilliseconds;
        var builder = BorrowedLifetime.CreateBuilder();
        builder.UseOrleansClient(client =>
        {
            client.UseRedisClustering(options => (options.ConfigurationOptions, options.CreateMultiplexer) = (redis.Options, redis.Share))
                .Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = RedisLink.ClusterName)
                .Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2))
                .Configure<ConnectionOptions>(options => options.OpenConnectionTimeout = TimeSpan.FromSeconds(3))
                .Configure<ClientMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromSeconds(5))
                .UseConnectionRetryFilter(async (_, token) =>
                {
                    await Task.Delay(500, token);
                    return Environment.TickCount64 < end;
                });
            if (tls is not null)
            {
                client.UseTls(tls.Configure);
            }
        });

        var host = builder.Build();
        var opened = new GatewayClient(host, redis);
        try
        {
            await host.StartAsync(cancellation).WaitAsync(2 * ConnectTimeout, cancellation);
            return opened;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            var listed = await host.Services.GetRequiredService<IGatewayListProvider>().GetGateways();
            await opened.DisposeAsync();
            throw new InputException(
                listed.Count == 0
                    ? $"The cluster at {redis.Place} has no silo. Start one with 'fv silo --cluster {redis.Place}'."
                    : $"None of the {listed.Count} silos of the cluster at {redis.Place} accepts this client. " +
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
