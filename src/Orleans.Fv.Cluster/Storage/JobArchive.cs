using System.Globalization;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster;

/// <summary>One job's stored records: the job itself, numbered checkpoints, and the result.</summary>
internal sealed class JobArchive(IJobStore store, StateCodec codec, string id)
{
    public const string JobName = "job";
    public const string ResultName = "result";
    public const string CheckpointPrefix = "checkpoint-";

    private readonly List<string> checkpoints = [];
    private readonly List<string> damaged = [];
    private readonly List<string> warnings = [];
    private bool resumed;
    private bool isOfFormat1;
    private int lastNumber;
    private Task jobWritten = Task.CompletedTask;

    /// <summary>The damage that was found.</summary>
    public IEnumerable<string> Warnings => warnings;

    /// <summary>Takes up what is stored of the job, and returns its encoded result if it has finished.</summary>
    /// <exception cref="InputException">Another job is stored.</exception>
    public async Task<byte[]?> ResumeAsync(Job job)
    {
        var names = await store.ListAsync(id);
        resumed = names.Contains(JobName);
        if (!resumed)
        {
            return null;
        }

        var (stored, version) = await TryReadAsync<Job>(JobName)
            ?? throw new InputException("The job that is stored in the output folder is damaged. Use --restart to start afresh.");
        isOfFormat1 = version == 1;

        // Both are encoded by this release, so a property that it has added makes no difference.
        if (codec.Fingerprint(AsBegun(stored)) != codec.Fingerprint(AsBegun(job)))
        {
            throw new InputException(
                "The output folder holds the state of a different job. Use --restart to discard it, or choose another output folder.");
        }

        foreach (var name in names.Order(StringComparer.Ordinal))
        {
            if (name.StartsWith(CheckpointPrefix, StringComparison.Ordinal) &&
                int.TryParse(name.AsSpan(CheckpointPrefix.Length), CultureInfo.InvariantCulture, out var number))
            {
                checkpoints.Add(name);
                lastNumber = number;
            }
        }

        return names.Contains(ResultName) && await TryReadAsync<JobResult>(ResultName) is var (result, _) ? codec.Encode(result) : null;
    }

    /// <summary>
    /// The job with which a resumed run goes on. One of format 1 keeps the kind of mesh and the surfaces that its release gave it,
    /// so that its data and its model's cells do not come from two kinds of ground.
    /// </summary>
    public Job AsBegun(Job job) => isOfFormat1 ? job with { Simulation = Format1Meshes.AsBegun(job.Simulation) } : job;

    /// <summary>Stores an accepted job in place of any other. The write goes on beside the first solves.</summary>
    public async Task BeginAsync(byte[] encodedJob)
    {
        if (!resumed)
        {
            // The job goes first: were the rest only partly removed, it would pass for that job's.
            await store.DeleteAsync(id, JobName);
            await store.ResetAsync(id);
            jobWritten = store.WriteAsync(id, JobName, encodedJob);
        }
    }

    /// <summary>The checkpoints that are whole, the newest first. Reading changes nothing in the store.</summary>
    public async IAsyncEnumerable<T> ReadCheckpointsAsync<T>()
        where T : class
    {
        for (var i = checkpoints.Count - 1; i >= 0; i--)
        {
            if (await TryReadAsync<T>(checkpoints[i]) is var (checkpoint, _))
            {
                yield return checkpoint;
            }
            else
            {
                damaged.Add(checkpoints[i]);
                checkpoints.RemoveAt(i);
            }
        }
    }

    public async Task AddCheckpointAsync<T>(T checkpoint)
        where T : class
    {
        var name = FormattableString.Invariant($"{CheckpointPrefix}{++lastNumber:D8}");
        await WriteAsync(name, codec.Encode(checkpoint));
        checkpoints.Add(name);
    }

    /// <summary>Removes the older checkpoints, and any that were found damaged.</summary>
    public async Task KeepNewestCheckpointsAsync(int count)
    {
        for (; damaged.Count > 0; damaged.RemoveAt(0))
        {
            await store.DeleteAsync(id, damaged[0]);
        }

        for (; checkpoints.Count > count; checkpoints.RemoveAt(0))
        {
            await store.DeleteAsync(id, checkpoints[0]);
        }
    }

    public Task WriteResultAsync(byte[] encodedResult) => WriteAsync(ResultName, encodedResult);

    /// <summary>Ends when the job's own record is written or has failed, so that a next run cannot overtake it.</summary>
    public async Task SettleAsync() => await jobWritten.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private async Task WriteAsync(string name, byte[] bytes)
    {
        await jobWritten;
        await store.WriteAsync(id, name, bytes);
    }

    private async Task<(T Content, int Version)?> TryReadAsync<T>(string name)
        where T : class
    {
        try
        {
            var bytes = await store.ReadAsync(id, name);
            return (codec.Decode<T>(bytes), StateCodec.VersionOf(bytes));
        }
        catch (InvalidDataException damage)
        {
            warnings.Add($"The stored {name} is damaged: {damage.Message}. The job went on from what was stored before it.");
            return null;
        }
    }
}
