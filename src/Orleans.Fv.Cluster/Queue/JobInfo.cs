namespace Orleans.Fv;

/// <summary>Where a job on a cluster stands.</summary>
public enum JobState
{
    /// <summary>It waits for earlier jobs to end.</summary>
    Queued = 0,

    /// <summary>It is being worked on, or will be as soon as there is a silo.</summary>
    Running = 1,

    /// <summary>It has a result.</summary>
    Finished = 2,

    /// <summary>It ended without a result.</summary>
    Failed = 3,

    /// <summary>It was stopped. Its checkpoints are kept.</summary>
    Cancelled = 4,
}

/// <summary>A job on a cluster.</summary>
/// <param name="Id">What finds it.</param>
/// <param name="Name">What it was submitted as.</param>
/// <param name="State">Where it stands.</param>
/// <param name="Submitted">When it was last submitted.</param>
/// <param name="Progress">How far it has come, if that is known.</param>
/// <param name="Error">Why it failed.</param>
public sealed record JobInfo(string Id, string Name, JobState State, DateTimeOffset Submitted, JobProgress? Progress, string? Error);
