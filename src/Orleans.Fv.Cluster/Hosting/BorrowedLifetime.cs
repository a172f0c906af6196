using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Orleans.Fv.Cluster;

/// <summary>Leaves signals to the program.</summary>
internal sealed class BorrowedLifetime : IHostLifetime
{
    /// <summary>A host that reads no configuration, and logs only where it is told to.</summary>
    public static HostApplicationBuilder CreateBuilder(ILoggerFactory? logs = null)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { DisableDefaults = true });
        builder.Services.AddSingleton(logs ?? NullLoggerFactory.Instance).AddSingleton<IHostLifetime, BorrowedLifetime>();
        return builder;
    }

    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
