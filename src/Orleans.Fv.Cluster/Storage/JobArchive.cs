using Orleans.Fv.Numerics;

namespace Orleans.Fv.Cluster;

/// <summary>Writes one job's records, for the one run that owns them.</summary>
internal sealed class JobArchive(IJobStore store, StateCodec codec, string id) : StoredJob(store, codec, id)
{
    private readonly StateCodec codec = codec;
    private readonly string id = id;
    private Task begun = Task.CompletedTask;

    /// <summary>Is awaited after each checkpoint.</summary>
    public Func<Task>? Advanced { get; init; }

    /// <summary>
    /// Stores an accepted job in place of any other, or only its new terms if it was opened here. The writes go on beside the first solves.
    /// </summary>
    public async Task BeginAsync(byte[] encodedJob, JobTerms terms, byte[] files)
    {
        var isNew = !Names.Contains(JobName);
        if (isNew)
        {
            // The job goes first: were the rest only partly removed, it would pass for that job's.
            await store.DeleteAsync(id, JobName);
            await store.ResetAsync(id);
        }
        else if (terms != Terms)
        {
            // The result goes first, since it would pass for one on the new terms.
            await store.DeleteAsync(id, ResultName);
            await store.WriteAsync(id, JobTerms.RecordName, codec.Encode(terms));
        }

        begun = WriteInputAsync();

        async Task WriteInputAsync()
        {
            await (isNew ? store.WriteAsync(id, JobName, encodedJob) : Task.CompletedTask);
            await KeepFilesAsync(files);
        }
    }

    /// <summary>Stores the files that the job was last read from, if it came with any.</summary>
    public Task KeepFilesAsync(byte[] files) => files.Length > 0 ? store.WriteAsync(id, Submission.FilesName, files) : Task.CompletedTask;

    public async Task AddCheckpointAsync<T>(T checkpoint)
        where T : class
    {
        var name = FormattableString.Invariant($"{CheckpointPrefix}{++LastNumber:D8}");
        await WriteAsync(name, checkpoint);
        Checkpoints.Add(name);
        await (Advanced?.Invoke() ?? Task.CompletedTask);
    }

    /// <summary>Removes the older checkpoints, any that were found damaged, and the blobs that no record names any more.</summary>
    public async Task KeepNewestCheckpointsAsync(int count)
    {
        for (; Damaged.Count > 0; Damaged.RemoveAt(0))
        {
            await store.DeleteAsync(id, Damaged[0]);
        }

        for (; Checkpoints.Count > count; Checkpoints.RemoveAt(0))
        {
            await store.DeleteAsync(id, Checkpoints[0]);
        }

        await SweepAsync();
    }

    /// <returns>The record, which only names its large arrays.</returns>
    public Task<byte[]> WriteResultAsync(JobResult result) => WriteAsync(ResultName, result);

    /// <summary>Ends when the job's own records are written or have failed, so that a next run cannot overtake them.</summary>
    public async Task SettleAsync() => await begun.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>The blobs go first, so a record that is there is whole.</summary>
    private async Task<byte[]> WriteAsync<T>(string name, T content)
        where T : class
    {
        var (record, blobs) = codec.EncodeApart(content);
        await begun;
        foreach (var (blob, numbers) in blobs)
        {
            for (int offset = 0, length; (length = Math.Min(codec.PieceBytes, Buffer.ByteLength(numbers) - offset)) > 0; offset += length)
            {
                if (blob.PieceAt(offset) is var piece && !Pieces.Contains(piece))
                {
                    LargeArray.CollectIfDue();
                    await store.WriteAsync(id, piece, StoredArrays.RawBytes(numbers).Slice(offset, length).ToArray());
                    Pieces.Add(piece);
                }
            }
        }

        await store.WriteAsync(id, name, record);
        return record;
    }

    /// <summary>It goes by what is stored, so it also finds what a run that was killed has left.</summary>
    private async Task SweepAsync()
    {
        var names = await store.ListAsync(id);
        var unnamed = names.Where(name => name.StartsWith(Blob.Prefix, StringComparison.Ordinal)).GroupBy(Blob.NameOf)
            .ToDictionary(pieces => pieces.Key);
        foreach (var name in unnamed.Count > 0 ? names.Intersect(Checkpoints.Append(ResultName)) : [])
        {
            try
            {
                StateCodec.BlobsIn(await store.ReadAsync(id, name)).ForEach(named => unnamed.Remove(named.Blob.Name));
            }
            catch (InvalidDataException)
            {
                // A damaged record has no use for its blobs.
            }
        }

        foreach (var piece in unnamed.Values.SelectMany(pieces => pieces))
        {
            Pieces.Remove(piece);
            await store.DeleteAsync(id, piece);
        }
    }
}
