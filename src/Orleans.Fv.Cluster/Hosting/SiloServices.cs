using Microsoft.Extensions.DependencyInjection;

namespace Orleans.Fv.Cluster;

internal static class SiloServices
{
    /// <summary>Adds what the grains need on every silo.</summary>
    public static IServiceCollection AddJobServices(this IServiceCollection services, SiloBudget budget, StateCodec codec) => services
        .AddSingleton(budget)
        .AddSingleton(codec)
        .AddSingleton<PlanReader>(input => codec.Decode<PlanInput>(input).Plan())
        .AddSingleton<SiloResources>()
        .AddSingleton<Placement>()
        .AddSingleton<JobExecutor>();

    /// <summary>Adds what a cluster's silos need besides a default storage provider and reminders.</summary>
    public static IServiceCollection AddQueueServices(this IServiceCollection services, QueueRules rules) => services
        .AddSingleton(rules)
        .AddSingleton<StoredJobRunner>()
        .AddHostedService<OrphanSweeper>();
}
