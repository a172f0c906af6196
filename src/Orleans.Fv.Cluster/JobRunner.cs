namespace Orleans.Fv;

/// <summary>Runs jobs on grains.</summary>
public sealed class JobRunner : IAsyncDisposable
{
    private readonly EmbeddedOptions options;

    private JobRunner(EmbeddedOptions options) => this.options = options;

    /// <summary>Starts a silo inside this process. It listens on no port, and writes nothing until it runs a job.</summary>
    public static Task<JobRunner> StartEmbeddedAsync(EmbeddedOptions options, CancellationToken cancellation = default) =>
        Task.FromResult(new JobRunner(options));

    /// <summary>Runs a job to its end.</summary>
    public Task<JobResult> RunAsync(Job job, IProgress<JobProgress>? progress = null, CancellationToken cancellation = default) =>
        throw new ComputationException($"The grains are not built yet ({options.StateFolder}).");

    /// <summary>Stops the silo.</summary>
    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
