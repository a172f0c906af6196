using System.Net;
using Microsoft.Extensions.Logging;

namespace Orleans.Fv.Cluster;

/// <summary>The lines of a silo's log.</summary>
internal static partial class SiloEvents
{
    [LoggerMessage(LogLevel.Information, "ready on {Address} with {Threads} threads and {Gigabytes:0.0} GB")]
    public static partial void Ready(this ILogger log, IPEndPoint address, int threads, double gigabytes);

    [LoggerMessage(LogLevel.Warning, "the cluster has given this silo up; it joins anew")]
    public static partial void Rejoining(this ILogger log);

    [LoggerMessage(LogLevel.Warning, "Redis has lost data; this silo joins anew, and jobs go on from what is still stored")]
    public static partial void Forgotten(this ILogger log);

    [LoggerMessage(LogLevel.Warning, "{Trouble}")]
    public static partial void InTrouble(this ILogger log, string trouble);

    [LoggerMessage(LogLevel.Information, "Redis takes writes again")]
    public static partial void OutOfTrouble(this ILogger log);

    [LoggerMessage(LogLevel.Information, "stopping; the other silos take over")]
    public static partial void Stopping(this ILogger log);

    [LoggerMessage(LogLevel.Information, "job {Job}: coordinating")]
    public static partial void Coordinating(this ILogger log, string job);

    [LoggerMessage(LogLevel.Information, "job {Job}: solving units")]
    public static partial void Solving(this ILogger log, string job);

    [LoggerMessage(LogLevel.Information, "job {Job}: iteration {Number}, RMS {Rms:0.000}")]
    public static partial void Iterated(this ILogger log, string job, int number, double rms);

    [LoggerMessage(LogLevel.Warning, "job {Job}: moving {Units} units from {Silo}, which has left")]
    public static partial void Moving(this ILogger log, string job, int units, IPEndPoint silo);

    [LoggerMessage(LogLevel.Information, "job {Job}: {State}")]
    public static partial void Ended(this ILogger log, string job, JobState state);
}
