namespace Orleans.Fv.Cluster;

/// <summary>What a cluster's queue knows of a job. Times are in seconds since 1970.</summary>
internal sealed record QueueEntry(string Id, string Name, JobState State, long Submitted)
{
    public long Ended { get; init; }

    /// <summary>Whether its coordinator may still be at work, or hold its outcome.</summary>
    public bool HasCoordinator { get; init; }

    public Failure? Failure { get; init; }

    public JobProgress? Progress { get; init; }

    public bool HasEnded => State > JobState.Running;

    public JobInfo ToInfo() => new(Id, Name, State, DateTimeOffset.FromUnixTimeSeconds(Submitted), Progress, Failure?.Message);
}

/// <summary>Jobs in the order of their submission.</summary>
internal sealed record QueueState(QueueEntry[] Jobs);

/// <summary>The work before a cluster: its jobs, and the forecast core-seconds that the running ones have left.</summary>
[GenerateSerializer, Immutable, Alias("fv.load")]
internal sealed record QueueLoad(int Running, int Waiting, double CoreSeconds);

/// <summary>The rules of a cluster's queue.</summary>
internal sealed record QueueRules
{
    public const int MostJobs = 1000;

    /// <summary>More at once would only evict each other's solutions.</summary>
    public int MostRunning { get; init; } = 4;

    /// <summary>How long a job backs off when silos keep being lost under it. Further losses double it.</summary>
    public TimeSpan FirstPause { get; init; } = TimeSpan.FromSeconds(4);

    /// <summary>How long a job is kept after it has ended.</summary>
    public TimeSpan Expiry { get; init; } = TimeSpan.FromDays(7);
}
