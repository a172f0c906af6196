using System.Diagnostics;
using System.Security.Cryptography;
using Orleans.Fv.Cluster;
using Orleans.Fv.Formats;
using Orleans.Fv.Physics;

namespace Orleans.Fv;

/// <summary>Submits jobs to a cluster of silos and looks after them. A job goes on when its client is gone.</summary>
public sealed class JobCluster : IAsyncDisposable
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    private readonly IGrainFactory grains;
    private readonly StateCodec codec;
    private readonly GatewayClient? connection;

    internal JobCluster(IGrainFactory grains, StateCodec codec, GatewayClient? connection) =>
        (this.grains, this.codec, this.connection) = (grains, codec, connection);

    private IJobQueueGrain Queue => grains.GetGrain<IJobQueueGrain>(0);

    /// <summary>Finds the cluster's silos in Redis and connects to them.</summary>
    /// <exception cref="InputException">Redis or the silos cannot be reached, or they refuse this client.</exception>
    public static async Task<JobCluster> ConnectAsync(ClusterConnection connection, CancellationToken cancellation = default)
    {
        var client = await GatewayClient.ConnectAsync(connection, cancellation).ConfigureAwait(false);
        return new(client.Grains, new(), client);
    }

    /// <summary>Stores a job in the cluster and queues it.</summary>
    /// <returns>The job's id.</returns>
    /// <exception cref="InputException">The job is too large.</exception>
    public async Task<string> SubmitAsync(Job job, string name, CancellationToken cancellation = default)
    {
        var id = NewId();
        await SubmitAsync(id, new(name, codec.Encode(job), []), cancellation).ConfigureAwait(false);
        return id;
    }

    /// <summary>
    /// Lets a job go on from its checkpoint: one that has failed or was cancelled, or an inversion in any state whose target, iterations
    /// or appraisal have changed.
    /// </summary>
    /// <exception cref="InputException">There is no such job, or it differs from this one in more than that.</exception>
    public async Task ResumeAsync(string id, Job job, CancellationToken cancellation = default)
    {
        var known = await StatusAsync(id, cancellation).ConfigureAwait(false);
        await SubmitAsync(id, new(known.Name, codec.Encode(job), []), cancellation).ConfigureAwait(false);
    }

    /// <summary>
    /// Reads what a job has to show, without waiting for it or disturbing it: its result if it has finished, or else the newest model
    /// of an inversion, marked as <see cref="Inversion.StopReason.Unfinished"/>.
    /// </summary>
    /// <exception cref="InputException">There is no such job, or it has neither.</exception>
    public Task<JobResult> LatestAsync(string id, CancellationToken cancellation = default) => LatestAsync(id, null, cancellation);

    /// <summary>All jobs that have not expired, the oldest first.</summary>
    public async Task<IReadOnlyList<JobInfo>> ListAsync(CancellationToken cancellation = default) => Array.ConvertAll(
        codec.Decode<QueueState>(await CallAsync(() => Queue.ListAsync(null, default), cancellation).ConfigureAwait(false)).Jobs,
        job => job.ToInfo());

    /// <summary>Where a job stands.</summary>
    /// <exception cref="InputException">There is no such job.</exception>
    public async Task<JobInfo> StatusAsync(string id, CancellationToken cancellation = default) =>
        Entry(id, await CallAsync(() => Queue.ListAsync(id, default), cancellation).ConfigureAwait(false)).ToInfo();

    /// <summary>Stops a job, unless it has ended.</summary>
    /// <exception cref="InputException">There is no such job.</exception>
    public async Task<JobInfo> CancelAsync(string id, CancellationToken cancellation = default)
    {
        await CallAsync(() => Queue.CancelAsync(id), cancellation).ConfigureAwait(false);
        return await StatusAsync(id, cancellation).ConfigureAwait(false);
    }

    /// <summary>Deletes a job that has ended, with its result and its checkpoints. This works even if Redis is full.</summary>
    /// <exception cref="InputException">There is no such job, or it has not ended.</exception>
    public async Task RemoveAsync(string id, CancellationToken cancellation = default)
    {
        // The coordinator of a job that has just ended may still be storing.
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(PollInterval, cancellation).ConfigureAwait(false))
        {
            var job = Entry(id, await CallAsync(() => Queue.ListAsync(id, default), cancellation).ConfigureAwait(false));
            if (!job.HasEnded)
            {
                throw new InputException($"Job {id} is {Spelling.Of(job.State)}. Stop it first with 'fv cancel {id}'.");
            }

            if (!job.HasCoordinator)
            {
                await CallAsync(() => Queue.RemoveAsync(id), cancellation).ConfigureAwait(false);
                return;
            }

            if (clock.Elapsed > LongestSilence)
            {
                throw new ComputationException($"Job {id} is still stopping. Try again later.");
            }
        }
    }

    /// <summary>Waits for a job's result, through any outage of the cluster. Cancelling ends the wait and not the job.</summary>
    /// <exception cref="InputException">There is no such job, or it cannot be run.</exception>
    /// <exception cref="ComputationException">The job failed or was cancelled.</exception>
    public async Task<JobResult> WaitAsync(string id, IProgress<JobProgress>? progress = null, CancellationToken cancellation = default)
    {
        while (true)
        {
            var listed = await Retry.WhileAsync(() => true, () => Queue.ListAsync(id, PollInterval), cancellation).ConfigureAwait(false);
            var job = Entry(id, listed);
            progress?.Report(job.Progress ?? new(job.State == JobState.Queued ? "queued" : "planning", 0, 0, []));
            if (job.HasEnded)
            {
                return job.State == JobState.Finished
                    ? await ReadResultAsync(id, cancellation).ConfigureAwait(false)
                    : throw job.Failure?.ToException()
                    ?? new ComputationException($"Job {id} was cancelled. Submit it again to resume it.");
            }
        }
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

    /// <summary>Disconnects. The jobs go on.</summary>
    public ValueTask DisposeAsync() => connection?.DisposeAsync() ?? ValueTask.CompletedTask;

    internal static string NewId() => RandomNumberGenerator.GetHexString(12, lowercase: true);

    /// <inheritdoc cref="RedisLink.FindTroubleAsync"/>
    internal Task<string?> FindTroubleAsync() => connection?.Redis.FindTroubleAsync() ?? Task.FromResult<string?>(null);

    internal async Task<JobResult> LatestAsync(string id, Job? job, CancellationToken cancellation)
    {
        await StatusAsync(id, cancellation).ConfigureAwait(false);
        return await LatestResult.ReadAsync(new DeskRecords(grains, cancellation), codec, id, job, cancellation).ConfigureAwait(false);
    }

    /// <summary>Under the id of a stored job, this queues that job again if it has failed, was cancelled or has new terms.</summary>
    internal async Task SubmitAsync(string id, Submission submission, CancellationToken cancellation)
    {
        var size = (long)submission.Job.Length + submission.Files.Length;
        if (size > Upload.MostBytes - 10_000)
        {
            throw new InputException(FormattableString.Invariant(
                $"The job and its files take {size / 1e9:0.0} GB, but a cluster takes {Upload.MostBytes / 1e9} GB. Use a coarser model, or run it without --cluster."));
        }

        var (bytes, desk) = (codec.Encode(submission), grains.GetGrain<IJobDeskGrain>(id));
        var refusal = await CallAsync(
            async () =>
            {
                Failure? failure = null;
                for (var offset = 0; offset < bytes.Length && failure is null; offset += Chunk.MaxLength)
                {
                    failure = await desk.SubmitAsync(Chunk.Of(bytes, offset)).ConfigureAwait(false);
                }

                return failure;
            },
            cancellation).ConfigureAwait(false);
        if (refusal is not null)
        {
            throw refusal.ToException();
        }
    }

    /// <summary>The files that a job was read from.</summary>
    internal async Task<InputBundle> FilesAsync(string id, CancellationToken cancellation) =>
        await ReadAsync(id, Submission.FilesName, cancellation).ConfigureAwait(false) is { Length: > 0 } bytes
            ? codec.Decode<InputBundle>(bytes)
            : throw new InputException($"Job {id} was submitted by a program, without files. Fetch its result with JobCluster.WaitAsync.");

    internal static async Task<T> CallAsync<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        try
        {
            return await Retry.ForAsync(LongestSilence, call, cancellation).ConfigureAwait(false);
        }
        catch (Exception error) when (FullStorage.IsCauseOf(error))
        {
            throw new ComputationException(FullStorage.Advice, error);
        }
        catch (Exception error) when (Retry.IsPassing(error) || error is InvalidDataException)
        {
            throw new ComputationException("The cluster does not answer. Check that Redis and a silo are running, and try again.", error);
        }
    }

    private static Task<bool> CallAsync(Func<Task> call, CancellationToken cancellation) => CallAsync(
        async () =>
        {
            await call().ConfigureAwait(false);
            return true;
        },
        cancellation);

    private QueueEntry Entry(string id, byte[] listed) => codec.Decode<QueueState>(listed).Jobs is [var job]
        ? job
        : throw new InputException($"The cluster has no job '{id}'. 'fv jobs' lists those that have not expired or been removed.");

    private async Task<JobResult> ReadResultAsync(string id, CancellationToken cancellation) => await codec.DecodeAsync<JobResult>(
        await ReadAsync(id, StoredJob.ResultName, cancellation).ConfigureAwait(false) is { Length: > 0 } bytes
            ? bytes
            : throw new ComputationException($"Redis no longer has the result of job {id}. Run the job again with --restart."),
        blob => blob.ReadAsync(piece => ReadAsync(id, piece, cancellation))).ConfigureAwait(false);

    private async Task<byte[]> ReadAsync(string id, string record, CancellationToken cancellation)
    {
        try
        {
            return await new DeskRecords(grains, cancellation).ReadAsync(id, record).ConfigureAwait(false);
        }
        catch (InvalidDataException error)
        {
            throw new ComputationException($"The {record} of job {id} changed while it was read. Try again.", error);
        }
    }
}
