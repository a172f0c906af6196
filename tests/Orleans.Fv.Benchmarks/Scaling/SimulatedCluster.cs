using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Fv.Cluster;
using Orleans.Fv.Jobs;
using Orleans.Fv.Numerics;
using Orleans.TestingHost;

namespace Orleans.Fv.Benchmarks;

/// <summary>Silos of one thread each in this process. They have the real grains and serialise every message, but share one plan.</summary>
internal sealed class SimulatedCluster : IAsyncDisposable
{
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(200), Patience = TimeSpan.FromMinutes(5);

    private readonly InProcessTestCluster cluster;
    private JobPlan? shared;

    private SimulatedCluster(int silos)
    {
        var builder = new InProcessTestClusterBuilder((short)silos);
        (builder.Options.ConfigureFileLogging, builder.Options.InitializeClientOnDeploy) = (false, false);
        builder.ConfigureHost(host => host.Logging.ClearProviders());

        // What silos tell each other of their health would take the cores, which here they all share.
        builder.ConfigureSilo((_, silo) => silo
            .Configure<ClusterMembershipOptions>(options =>
                (options.LivenessEnabled, options.UseLivenessGossip, options.NumProbedSilos) = (false, false, 1))
            .Configure<DeploymentLoadPublisherOptions>(options => options.DeploymentLoadPublisherRefreshTime = TimeSpan.Zero)
            .Configure<SiloMessagingOptions>(options => options.ResponseTimeout = Patience)
            .Services.AddJobServices(Budget, new()).AddSingleton<PlanReader>(_ => shared!));
        cluster = builder.Build();
    }

    public static SiloBudget Budget { get; } = SiloBudget.Create(threads: 1);

    public SiloAddress Coordinator => cluster.Silos[0].SiloAddress;

    public WorkerPool Pool => First.GetRequiredService<SiloResources>().Pool;

    private IServiceProvider First => cluster.Silos[0].ServiceProvider;

    public static async Task<SimulatedCluster> StartAsync(int silos)
    {
        var started = new SimulatedCluster(silos);
        await started.cluster.DeployAsync();
        foreach (var services in started.cluster.Silos.Select(silo => silo.ServiceProvider))
        {
            while (services.GetRequiredService<Cluster.Placement>().ActiveSilos().Count() < silos)
            {
                await services.GetRequiredService<IClusterMembershipService>().Refresh().AsTask().WaitAsync(Patience);
                await Task.Delay(services.GetRequiredService<Cluster.Placement>().ActiveSilos().Count() < silos ? Moment : TimeSpan.Zero);
            }
        }

        // A run would begin without the silos that are slow to answer their first call.
        var placement = started.First.GetRequiredService<Cluster.Placement>();
        await Task.WhenAll(placement.ActiveSilos().Select(
            silo => Retry.ForAsync(Patience, () => placement.CallAsync(silo, grain => grain.GetBudgetAsync()), default)));
        return started;
    }

    public async Task<UnitFleet> OpenAsync(JobPlan plan)
    {
        var fleet = ActivatorUtilities.CreateInstance<UnitFleet>(First, shared = plan, new ProgressBoard());
        await fleet.OpenAsync("benchmark", [], CancellationToken.None);
        return fleet;
    }

    /// <summary>The fleet of a plan as these silos divide it. Every unit or piece is first put through <paramref name="wrap"/>.</summary>
    public async Task<DividedFleet> OpenDividedAsync(JobPlan plan, Func<JobPlan, JobPlan> wrap) => new(
        await OpenAsync(wrap(plan)), (pieces, _, _, _) => OpenAsync(wrap(pieces)), First.GetRequiredService<Cluster.Placement>(), Pool);

    /// <summary>An orderly stop would hand each silo's work on to the next, which takes longer than the measurement.</summary>
    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(cluster.Silos.ToArray().Select(cluster.KillSiloAsync));
        await cluster.DisposeAsync();
    }
}
