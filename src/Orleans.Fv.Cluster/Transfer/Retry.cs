using Orleans.Fv.Numerics;
using Orleans.Storage;

namespace Orleans.Fv.Cluster;

/// <summary>Repeats calls that fail while silos come and go, or while Redis restarts.</summary>
internal static class Retry
{
    public static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    /// <summary>Whether an error is of the cluster, and not of what was asked. A full Redis does not pass by itself.</summary>
    public static bool IsPassing(Exception error) => !FullStorage.IsCauseOf(error) &&
        (error is TimeoutException or (OrleansException and not InconsistentStateException) ||
            error.GetType().Name.StartsWith("Redis", StringComparison.Ordinal));

    public static Task<T> ForAsync<T>(TimeSpan patience, Func<Task<T>> call, CancellationToken cancellation)
    {
        var end = Environment.TickCount64 + patience.TotalMilliseconds;
        return WhileAsync(() => Environment.TickCount64 < end, call, cancellation);
    }

    public static async Task<T> WhileAsync<T>(Func<bool> hasHope, Func<Task<T>> call, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return await call().WaitAsync(cancellation);
            }
            catch (Exception error) when (IsPassing(error) && hasHope())
            {
                Telemetry.Retries.Add(1);
                await Task.Delay(Pause, cancellation);
            }
        }
    }
}
