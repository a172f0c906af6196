using Orleans.Storage;

namespace Orleans.Fv.Cluster;

/// <summary>Takes in the records of one job before it is queued, and hands out what is stored of it. The key is the job's id.</summary>
[Alias("fv.desk")]
internal interface IJobDeskGrain : IGrainWithStringKey
{
    /// <summary>Takes an encoded <see cref="Submission"/> in order. The last chunk stores and queues it.</summary>
    /// <returns>Why it is refused, or null.</returns>
    [Alias("submit"), ResponseTimeout("00:05:00")]
    Task<Failure?> SubmitAsync(Chunk submission);

    [Alias("length")]
    Task<int?> LengthAsync(string record);

    [Alias("read"), ResponseTimeout(Chunk.Timeout)]
    Task<Chunk> ReadAsync(string record, int offset);
}

/// <summary>A job on its way to a cluster.</summary>
/// <param name="Name">What lists show.</param>
/// <param name="Job">The encoded job, which names no file.</param>
/// <param name="Files">The encoded <see cref="Formats.InputBundle"/>, or nothing. A silo only keeps it for whoever fetches the
/// results.</param>
internal sealed record Submission(string Name, byte[] Job, byte[] Files)
{
    public const string FilesName = "files";
    private const int LongestName = 200;

    public string ShownName => string.Concat(Name.Take(LongestName).Select(letter => char.IsControl(letter) ? '?' : letter));

    public static bool IsId(string id) => id.Length == 12 && id.All(char.IsAsciiHexDigitLower);
}

[GrainType("fv.desk")]
internal sealed class JobDeskGrain(IGrainStorage storage, StateCodec codec) : Grain, IJobDeskGrain
{
    private readonly Upload upload = new();

    private string Id => this.GetPrimaryKeyString();

    public async Task<Failure?> SubmitAsync(Chunk submission)
    {
        if (!Submission.IsId(Id))
        {
            return new(FailureKind.Input, "A job's id is 12 hexadecimal digits.");
        }

        if (upload.Add(submission) is not { } bytes)
        {
            return null;
        }

        var (job, queue) = (codec.Decode<Submission>(bytes), GrainFactory.GetGrain<IJobQueueGrain>(0));
        using var store = new ClusterJobStore(storage, codec, Id);
        var isNew = await store.LengthAsync(JobArchive.JobName) is null;
        if (isNew)
        {
            await store.WriteAsync(Id, Submission.FilesName, job.Files);
            await store.WriteAsync(Id, JobArchive.JobName, job.Job);
        }

        var refusal = await queue.EnqueueAsync(Id, job.ShownName);
        await (refusal is not null && isNew ? store.ResetAsync(Id) : Task.CompletedTask);
        return refusal;
    }

    public async Task<int?> LengthAsync(string record)
    {
        using var store = new ClusterJobStore(storage, codec, Id);
        return await store.LengthAsync(record);
    }

    public async Task<Chunk> ReadAsync(string record, int offset)
    {
        using var store = new ClusterJobStore(storage, codec, Id);
        return await store.ReadChunkAsync(record, offset);
    }
}
