using Orleans.Fv.Cluster;
using Orleans.Fv.Physics;

namespace Orleans.Fv;

/// <summary>Runs jobs on grains, one at a time.</summary>
public sealed class JobRunner : IAsyncDisposable
{
    /// <summary>A state folder holds one job, which therefore needs no id of its own.</summary>
    internal const string EmbeddedJobId = "current";

    private readonly EmbeddedSilo silo;
    private readonly IGrainFactory grains;
    private readonly StateCodec codec;
    private readonly bool restart;

    private JobRunner(EmbeddedSilo silo, IGrainFactory grains, StateCodec codec, bool restart) =>
        (this.silo, this.grains, this.codec, this.restart) = (silo, grains, codec, restart);

    /// <summary>Starts a silo inside this process. It listens on no port, and writes nothing until it accepts a job.</summary>
    /// <exception cref="InputException">A limit is not positive.</exception>
    public static Task<JobRunner> StartEmbeddedAsync(EmbeddedOptions options, CancellationToken cancellation = default) =>
        StartEmbeddedAsync(options, new StateCodec(), cancellation);

    /// <summary>
    /// Reads what the job in a state folder has to show, without disturbing a run there: its result if it has finished, or else the
    /// newest model of an inversion, marked as <see cref="Inversion.StopReason.Unfinished"/>.
    /// </summary>
    /// <exception cref="InputException">The folder has neither.</exception>
    public static Task<JobResult> LatestAsync(string stateFolder, CancellationToken cancellation = default) =>
        LatestResult.ReadAsync(new FolderRecords(stateFolder), new(), EmbeddedJobId, null, cancellation);

    /// <summary>
    /// Runs a job to its end. A job that the state folder holds resumes, or gives its result if it has finished. An inversion also goes
    /// on if its target, its iterations or its appraisal have changed.
    /// </summary>
    /// <exception cref="InputException">The job cannot be run, or the folder holds another job or is in use.</exception>
    /// <exception cref="ComputationException">A solve failed.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled; what it finished is stored.</exception>
    public Task<JobResult> RunAsync(Job job, IProgress<JobProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(job);
        return ClientOf(grains, codec).RunAsync(job, restart, progress, cancellation);
    }

    /// <summary>Gives a simulation's data and sensitivities for models of your own.</summary>
    /// <param name="simulation">The surveys, and the earth that the models start from.</param>
    /// <param name="region">The cells that a model may change; by default all the ground.</param>
    /// <exception cref="InputException">The simulation cannot be run.</exception>
    public ForwardOperator Open(Simulation simulation, FreeRegion? region = null) => new(grains, codec, simulation, region);

    /// <summary>The same for a job file, with its observations and what its <c>inversion</c> says, such as the region and mask.</summary>
    /// <exception cref="InputException">The job cannot be run.</exception>
    public ForwardOperator Open(JobFile file)
    {
        ArgumentNullException.ThrowIfNull(file);
        return new(grains, codec, file.Inversion);
    }

    /// <summary>Stops the silo and unlocks the state folder.</summary>
    public ValueTask DisposeAsync()
    {
        silo.Dispose();
        return ValueTask.CompletedTask;
    }

    internal static JobClient ClientOf(IGrainFactory grains, StateCodec codec) =>
        new(grains.GetGrain<ICoordinatorGrain>(EmbeddedJobId), codec);

    internal static async Task<JobRunner> StartEmbeddedAsync(EmbeddedOptions options, StateCodec codec, CancellationToken cancellation)
    {
        var silo = new EmbeddedSilo(options, codec);
        try
        {
            return new(silo, await silo.GrainsAsync().WaitAsync(cancellation).ConfigureAwait(false), codec, options.Restart);
        }
        catch
        {
            silo.Dispose();
            throw;
        }
    }
}
