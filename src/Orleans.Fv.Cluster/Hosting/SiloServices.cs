using Microsoft.Extensions.DependencyInjection;

namespace Orleans.Fv.Cluster;

internal static class SiloServices
{
    /// <summary>Adds what the grains need on every silo, except the <see cref="IJobStore"/>.</summary>
    public static IServiceCollection AddJobServices(this IServiceCollection services, SiloBudget budget, StateCodec codec) => services
        .AddSingleton(budget)
        .AddSingleton(codec)
        .AddSingleton<SiloWorkshop>()
        .AddSingleton<Placement>()
        .AddSingleton<JobExecutor>();
}
