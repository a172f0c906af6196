using Microsoft.Extensions.Hosting;

namespace Orleans.Fv.Cluster;

/// <summary>Closes the runs whose coordinator's silo has died, which frees their threads and memory for the run that takes over.</summary>
internal sealed class OrphanSweeper(SiloResources resources, Placement placement) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(500));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            resources.Close((_, run) => placement.StatusOf(run.Home) == SiloStatus.Dead);
        }
    }
}
