using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace Orleans.Fv.Cluster;

/// <summary>A cluster of one silo inside this process. It opens no socket, logs nothing and leaves signals to the program.</summary>
internal sealed class EmbeddedSilo(IHost host, FolderJobStore store) : IDisposable
{
    private readonly SiloResources resources = host.Services.GetRequiredService<SiloResources>();
    private bool disposed;

    public IGrainFactory Grains => host.Services.GetRequiredService<IGrainFactory>();

    public static async Task<EmbeddedSilo> StartAsync(
        SiloBudget budget, string stateFolder, StateCodec codec, CancellationToken cancellation)
    {
        var store = new FolderJobStore(stateFolder);
        var builder = BorrowedLifetime.CreateBuilder();
        builder.UseOrleans(ConfigureSilo);
        builder.Services.AddJobServices(budget, codec).AddSingleton<IJobStore>(store);
        foreach (var socket in builder.Services.Where(service => service.ServiceType == typeof(IConnectionListenerFactory)).ToArray())
        {
            builder.Services.Remove(socket);
            builder.Services.AddKeyedSingleton<IConnectionListenerFactory>(socket.ServiceKey, new SilentListener.Factory());
        }

        var silo = new EmbeddedSilo(builder.Build(), store);
        await silo.StartAsync(cancellation);
        return silo;
    }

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
            await host.StopAsync(new CancellationToken(canceled: true)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            host.Dispose();
        }).Ignore();
    }

    private static void ConfigureSilo(ISiloBuilder silo)
    {
        // The address only names the silo.
        var address = new IPEndPoint(IPAddress.Loopback, EndpointOptions.DEFAULT_SILO_PORT);
        silo.UseLocalhostClustering(address.Port, gatewayPort: 0, address);

        // A machine that sleeps, or a process that is suspended, must not fail the calls that were under way.
        silo.Configure<SiloMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromDays(7));
    }

    private async Task StartAsync(CancellationToken cancellation)
    {
        try
        {
            await host.StartAsync(CancellationToken.None);
            cancellation.ThrowIfCancellationRequested();
        }
        catch
        {
            Dispose();
            throw;
        }
    }
}
