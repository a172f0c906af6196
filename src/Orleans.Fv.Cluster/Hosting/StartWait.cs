using System.Diagnostics;

namespace Orleans.Fv.Cluster;

/// <summary>The one stretch of time for which a process waits for Redis and then for the silos.</summary>
internal sealed class StartWait(ClusterConnection cluster)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private string? announced;

    public TimeSpan Left => cluster.Patience > clock.Elapsed ? cluster.Patience - clock.Elapsed : TimeSpan.Zero;

    /// <summary>For the message that gives up.</summary>
    public string Spent => cluster.Patience == TimeSpan.Zero ? "" : $" after {cluster.Patience.TotalSeconds:0} s (--wait)";

    /// <returns>Whether there is time for another try.</returns>
    public async Task<bool> PauseAsync(string awaited, CancellationToken cancellation)
    {
        if (Left == TimeSpan.Zero)
        {
            return false;
        }

        if (announced != awaited)
        {
            cluster.Announce?.Invoke($"Waiting up to {Math.Ceiling(Left.TotalSeconds):0} s for {awaited}.");
            announced = awaited;
        }

        await Task.Delay(Pause, cancellation);
        return true;
    }
}
