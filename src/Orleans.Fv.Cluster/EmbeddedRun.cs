using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;

namespace Orleans.Fv.Cluster;

/// <summary>
/// The one job of a process, on an embedded silo. The silo starts when this is made, and the job is read and planned meanwhile.
/// It is never stopped: every record is stored when the run ends, and the end of the process unlocks the folder.
/// </summary>
internal sealed class EmbeddedRun
{
    private readonly StateCodec codec = new();
    private readonly EmbeddedOptions options;
    private readonly EmbeddedSilo silo;

    /// <exception cref="InputException">A limit is not positive.</exception>
    public EmbeddedRun(EmbeddedOptions options) => (this.options, silo) = (options, new(options, codec));

    /// <summary>Loads Orleans' assemblies on another thread, which needs no options and so need not wait for them.</summary>
    public static void Preload() => Task.Run(() => new ServiceCollection().AddSerializer()).Ignore();

    /// <param name="file">The job.</param>
    /// <param name="progress">Is told how it goes.</param>
    /// <param name="whenPlanned">Is called once the planning no longer needs a core.</param>
    /// <param name="cancellation">Stops the run.</param>
    public async Task<JobResult> RunAsync(JobFile file, IProgress<JobProgress> progress, Action whenPlanned, CancellationToken cancellation)
    {
        // An inversion keeps its files with its state, so that its results can be written from that alone at any time.
        var submission = new Submission("", codec.Encode(file.Job), file.Job is InversionJob ? codec.Encode(file.Bundle()) : []);
        var planning = IsPlannedAsGiven(file.Job) ? silo.EarlyPlanner.Begin(submission.Job, cancellation) : Task.CompletedTask;

        // On a thread of its own, since a small thread pool that lost one to it would hold up the grains.
        var apart = TaskContinuationOptions.OnlyOnRanToCompletion | TaskContinuationOptions.LongRunning;
        planning.ContinueWith(_ => whenPlanned(), cancellation, apart, TaskScheduler.Default).Ignore();
        return await JobRunner.ClientOf(await silo.GrainsAsync(), codec).RunAsync(submission, options.Restart, progress, cancellation);
    }

    /// <summary>A stored run may be finished or have a mesh of its own, and an inversion may first look for its start.</summary>
    private bool IsPlannedAsGiven(Job job) =>
        (options.Restart || !Directory.Exists(options.StateFolder)) && job is not InversionJob { Start: not null };
}
