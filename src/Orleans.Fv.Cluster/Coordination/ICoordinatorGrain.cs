namespace Orleans.Fv.Cluster;

/// <summary>Owns one job; the key is the job's id. The job runs detached from these calls, so a client may come and go.</summary>
[Alias("fv.coordinator")]
internal interface ICoordinatorGrain : IGrainWithStringKey
{
    /// <summary>Takes a <see cref="Submission"/> in order. The last chunk starts it, from its stored state unless it restarts.</summary>
    /// <returns>Why it is refused, or null.</returns>
    [Alias("submit")]
    Task<Failure?> SubmitAsync(Chunk job, bool restart);

    /// <summary>Starts the job that a cluster has stored under this id, unless it is running.</summary>
    [Alias("resume")]
    Task ResumeAsync();

    /// <summary>Takes an encoded <see cref="OperatorRequest"/> in order. The last chunk starts it in place of any other.</summary>
    [Alias("ask"), ResponseTimeout(Chunk.Timeout)]
    Task AskAsync(Chunk request);

    /// <summary>Answers as soon as the job ends, or else after the given time.</summary>
    [Alias("watch")]
    Task<JobStatus> WatchAsync(TimeSpan patience);

    [Alias("result")]
    Task<Chunk> ReadResultAsync(int offset);

    /// <summary>A piece of a <see cref="Blob"/> that the result of a submitted job names.</summary>
    [Alias("piece"), ResponseTimeout(Chunk.Timeout)]
    Task<byte[]> ReadPieceAsync(string name);

    /// <summary>Stops the job, and answers when its last checkpoint is stored.</summary>
    [Alias("cancel")]
    Task CancelAsync();

    /// <summary>Stops the job, and frees its outcome.</summary>
    [Alias("release")]
    Task ReleaseAsync();
}

/// <summary>A job is running until it has a result or a failure.</summary>
/// <param name="Progress">The encoded <see cref="JobProgress"/>.</param>
/// <param name="ResultLength">The size of the encoded <see cref="JobResult"/>, once there is one.</param>
/// <param name="Failure">Why it ended without one.</param>
[GenerateSerializer, Immutable, Alias("fv.status")]
internal sealed record JobStatus(byte[] Progress, int? ResultLength, Failure? Failure)
{
    /// <summary>Where the coordinator is, if it is at work.</summary>
    [Id(0)]
    public SiloAddress? Silo { get; init; }

    /// <inheritdoc cref="ProgressBoard.CoreSecondsLeft"/>
    [Id(1)]
    public double? CoreSecondsLeft { get; init; }
}
