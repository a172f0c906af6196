using System.Globalization;
using Orleans.Fv.Inversion;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster;

/// <summary>Reads one job's records: the job as it was begun, its latest terms, numbered checkpoints, and the result.</summary>
internal class StoredJob(IJobRecords records, StateCodec codec, string id)
{
    public const string JobName = "job";
    public const string ResultName = "result";
    public const string CheckpointPrefix = "checkpoint-";

    private readonly List<string> warnings = [];
    private bool isOfFormat1;

    /// <summary>The damage that was found.</summary>
    public IEnumerable<string> Warnings => warnings;

    /// <summary>The records that there were on opening, in order.</summary>
    public string[] Names { get; private set; } = [];

    /// <summary>The terms of the last run, and so of any result. Null if no job is stored, or they are damaged.</summary>
    public JobTerms? Terms { get; private set; }

    protected List<string> Checkpoints { get; } = [];

    protected List<string> Damaged { get; } = [];

    /// <summary>The pieces of blobs that are stored and not known to be damaged.</summary>
    protected HashSet<string> Pieces { get; } = [];

    protected int LastNumber { get; set; }

    /// <summary>Takes up what is stored.</summary>
    /// <param name="job">What it must be, but for its terms; or null for any job.</param>
    /// <returns>The job as given, or else as stored. Null if none is stored.</returns>
    /// <exception cref="InputException">Another job is stored.</exception>
    public async Task<Job?> OpenAsync(Job? job)
    {
        Names = [.. (await records.ListAsync(id)).Order(StringComparer.Ordinal)];
        if (!Names.Contains(JobName))
        {
            return null;
        }

        Pieces.UnionWith(Names.Where(name => name.StartsWith(Blob.Prefix, StringComparison.Ordinal)));
        var (stored, version) = await TryReadAsync<Job>(JobName)
            ?? throw new InputException("The job that is stored in the output folder is damaged. Use --restart to start afresh.");
        isOfFormat1 = version == 1;
        if (job is not null && !IsSame(stored, job))
        {
            throw new InputException(
                "The output folder holds the state of a different job. Use --restart to discard it, or choose another output folder. " +
                JobTerms.Rule);
        }

        Terms = Names.Contains(JobTerms.RecordName) ? await ReadAsync<JobTerms>(JobTerms.RecordName) : JobTerms.Of(stored);
        foreach (var name in Names)
        {
            if (name.StartsWith(CheckpointPrefix, StringComparison.Ordinal) &&
                int.TryParse(name.AsSpan(CheckpointPrefix.Length), CultureInfo.InvariantCulture, out var number))
            {
                Checkpoints.Add(name);
                LastNumber = number;
            }
        }

        return job ?? Terms?.ApplyTo(stored) ?? stored;
    }

    /// <summary>
    /// The job with which a resumed run goes on. One of format 1 keeps the kind of mesh and the surfaces that its release gave it,
    /// so that its data and its model's cells do not come from two kinds of ground.
    /// </summary>
    public Job AsBegun(Job job) => isOfFormat1 ? job with { Simulation = Format1Meshes.AsBegun(job.Simulation) } : job;

    /// <summary>Whether two jobs differ only in their terms. Both are encoded anew, so a property that was added does not count.</summary>
    public bool IsSame(Job stored, Job job) =>
        codec.Fingerprint(AsBegun(JobTerms.Of(job).ApplyTo(stored))) == codec.Fingerprint(AsBegun(job));

    /// <summary>The result, if the job has finished on its present terms.</summary>
    public async Task<JobResult?> ReadResultAsync(Job job) =>
        Terms?.Satisfy(JobTerms.Of(job)) == true ? await ReadAsync<JobResult>(ResultName) : null;

    /// <summary>The checkpoints that are whole, the newest first. Reading changes nothing in the store.</summary>
    public async IAsyncEnumerable<T> ReadCheckpointsAsync<T>(string? skippedKey = null)
        where T : class
    {
        for (var i = Checkpoints.Count - 1; i >= 0; i--)
        {
            if (await TryReadAsync<T>(Checkpoints[i], skippedKey) is var (checkpoint, _))
            {
                yield return checkpoint;
            }
            else
            {
                Damaged.Add(Checkpoints[i]);
                Checkpoints.RemoveAt(i);
            }
        }
    }

    /// <summary>An inversion's newest checkpoint. The pairs of L-BFGS are most of it, and only a next step needs them.</summary>
    public ValueTask<InversionCheckpoint?> ReadNewestAsync(bool withPairs, CancellationToken cancellation) =>
        ReadCheckpointsAsync<InversionCheckpoint>(withPairs ? null : nameof(QuasiNewtonMemory.Pairs)).FirstOrDefaultAsync(cancellation);

    /// <returns>Null if the record is missing or damaged.</returns>
    public async Task<T?> ReadAsync<T>(string name)
        where T : class => Names.Contains(name) ? (await TryReadAsync<T>(name))?.Content : null;

    private async Task<(T Content, int Version)?> TryReadAsync<T>(string name, string? skippedKey = null)
        where T : class
    {
        try
        {
            var bytes = await records.ReadAsync(id, name);
            return (await codec.DecodeAsync<T>(bytes, ReadAsync, skippedKey), StateCodec.VersionOf(bytes));
        }
        catch (InvalidDataException damage)
        {
            warnings.Add($"The stored {name} is damaged: {damage.Message}. The job went on from what was stored before it.");
            return null;
        }
    }

    private async Task<Array> ReadAsync(Blob blob)
    {
        try
        {
            return await blob.ReadAsync(async piece => Pieces.Contains(piece) ? await records.ReadAsync(id, piece) : []);
        }
        catch (InvalidDataException)
        {
            Pieces.RemoveWhere(piece => Blob.NameOf(piece) == blob.Name);
            throw;
        }
    }
}
