using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;
using Orleans.Configuration;
using Orleans.Serialization.Configuration;
using Orleans.Statistics;
using Polly;
using Polly.Registry;

namespace Orleans.Fv.Cluster;

/// <summary>A silo that never meets another goes without what only serves a cluster, since all of that slows its start.</summary>
internal static class LoneSilo
{
    public static void Configure(ISiloBuilder silo)
    {
        // The address only names the silo.
        var address = new IPEndPoint(IPAddress.Loopback, EndpointOptions.DEFAULT_SILO_PORT);
        silo.UseLocalhostClustering(address.Port, gatewayPort: 0, address);
        foreach (var socket in silo.Services.Where(service => service.ServiceType == typeof(IConnectionListenerFactory)).ToArray())
        {
            silo.Services.Remove(socket);
            silo.Services.AddKeyedSingleton<IConnectionListenerFactory>(socket.ServiceKey, new SilentListener.Factory());
        }

        // A machine that sleeps, or a process that is suspended, must not fail the calls that were under way.
        silo.Configure<SiloMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromDays(7));

        // The directory is here, and its cache would begin with room for a million grains.
        silo.Configure<GrainDirectoryOptions>(options => options.CachingStrategy = GrainDirectoryOptions.CachingStrategyType.None);
        silo.Configure<ConsistentRingOptions>(options => options.UseVirtualBucketsConsistentRing = false);
        silo.Services
            .AddSingleton<PlacementStrategy, RandomPlacement>()
            .AddSingleton<IEnvironmentStatisticsProvider, NoStatistics>()
            .AddSingleton<ResiliencePipelineProvider<string>, NoRetries>();

        // The options are these constants, and there is no log to list them in.
        silo.Services.RemoveAll<IConfigurationValidator>().RemoveAll<IOptionFormatter>();
        KeepOnlyLocalTypes(silo.Services);
    }

    /// <summary>Orleans loads and names every type in its manifest. Here nothing has storage or reminders, or is serialised.</summary>
    private static void KeepOnlyLocalTypes(IServiceCollection services)
    {
        static bool IsOfACluster(Type? manifest) =>
            manifest?.Assembly.GetName().Name?.Split('.') is ["Orleans", "Reminders" or "Persistence" or "Clustering", ..];
        foreach (var manifest in services.Where(
            service => service.ServiceType == typeof(IConfigureOptions<TypeManifestOptions>) && IsOfACluster(service.ImplementationType))
            .ToArray())
        {
            services.Remove(manifest);
        }

        services.PostConfigure<TypeManifestOptions>(
            types => types.Serializers.RemoveWhere(codec => codec.Assembly != typeof(TypeManifestOptions).Assembly));
    }

    /// <summary>Orleans measures the load only to choose among silos.</summary>
    private sealed class NoStatistics : IEnvironmentStatisticsProvider
    {
        public EnvironmentStatistics GetEnvironmentStatistics() => default;
    }

    /// <summary>Orleans tries to place a grain again only because another silo may have gone.</summary>
    private sealed class NoRetries : ResiliencePipelineProvider<string>
    {
        public override bool TryGetPipeline(string key, out ResiliencePipeline pipeline)
        {
            pipeline = ResiliencePipeline.Empty;
            return true;
        }

        public override bool TryGetPipeline<TResult>(string key, out ResiliencePipeline<TResult> pipeline)
        {
            pipeline = ResiliencePipeline<TResult>.Empty;
            return true;
        }
    }
}
