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

    [Alias("list")]
    Task<string[]> ListAsync();

    [Alias("length")]
    Task<int?> LengthAsync(string record);

    /// <returns>Null if the record is gone.</returns>
    [Alias("read"), ResponseTimeout(Chunk.Timeout)]
    Task<Chunk?> ReadAsync(string record, int offset);
}

/// <summary>A job on its way to its coordinator.</summary>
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

    private IJobQueueGrain Queue => GrainFactory.GetGrain<IJobQueueGrain>(0);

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

        var job = codec.Decode<Submission>(bytes);
        using var store = new ClusterJobStore(storage, codec, Id, waitsForRoom: false);
        try
        {
            return await (await store.LengthAsync(StoredJob.JobName) is null ? AdmitAsync(job, store) : AmendAsync(job, store));
        }
        catch (InputException refusal)
        {
            return new(FailureKind.Input, refusal.Message);
        }
    }

    public async Task<string[]> ListAsync()
    {
        using var store = new ClusterJobStore(storage, codec, Id);
        return await store.ListAsync(Id);
    }

    public Task<int?> LengthAsync(string record) => UseAsync(record, store => store.LengthAsync(record));

    public async Task<Chunk?> ReadAsync(string record, int offset)
    {
        try
        {
            return await UseAsync(record, store => store.ReadChunkAsync(record, offset));
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private async Task<Failure?> AdmitAsync(Submission job, ClusterJobStore store)
    {
        Failure? refusal;
        try
        {
            await store.WriteAsync(Id, Submission.FilesName, job.Files);
            await store.WriteAsync(Id, StoredJob.JobName, job.Job);
            refusal = await Queue.EnqueueAsync(Id, job.ShownName, hasNewTerms: false);
        }
        catch (Exception error) when (FullStorage.IsCauseOf(error))
        {
            refusal = new(FailureKind.Computation, $"The job was not queued. {FullStorage.Advice}");
        }

        await (refusal is null ? Task.CompletedTask : store.ResetAsync(Id));
        return refusal;
    }

    private async Task<Failure?> AmendAsync(Submission submission, ClusterJobStore store)
    {
        var (job, stored) = (codec.Decode<Job>(submission.Job), new StoredJob(store, codec, Id));
        if (!stored.IsSame((await stored.OpenAsync(null))!, job))
        {
            return new(FailureKind.Input, $"Job {Id} is a different job. Submit this one anew. {JobTerms.Rule}");
        }

        // A coordinator may have started on the terms that were last asked for, and not yet have stored them.
        using var amendments = new Amendments(storage, codec, Id);
        var terms = JobTerms.Of(job);
        var areNew = terms != stored.Terms || terms != (await amendments.ReadTermsAsync() ?? terms);
        await amendments.WriteAsync(terms, submission.Files);
        return await Queue.EnqueueAsync(Id, submission.ShownName, areNew);
    }

    private async Task<T> UseAsync<T>(string record, Func<ClusterJobStore, Task<T>> use)
    {
        using var store = new ClusterJobStore(storage, codec, Id);
        using var amendments = new Amendments(storage, codec, Id);
        var isAmended = record == Submission.FilesName && await amendments.Store.LengthAsync(record) is not null;
        return await use(isAmended ? amendments.Store : store);
    }
}
