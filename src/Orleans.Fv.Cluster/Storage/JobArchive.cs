namespace Orleans.Fv.Cluster;

/// <summary>Writes one job's records, for the one run that owns them.</summary>
internal sealed class JobArchive(IJobStore store, StateCodec codec, string id) : StoredJob(store, codec, id)
{
    private readonly StateCodec codec = codec;
    private readonly string id = id;
    private Task begun = Task.CompletedTask;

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
        await WriteAsync(name, codec.Encode(checkpoint));
        Checkpoints.Add(name);
    }

    /// <summary>Removes the older checkpoints, and any that were found damaged.</summary>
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
    }

    public Task WriteResultAsync(byte[] encodedResult) => WriteAsync(ResultName, encodedResult);

    /// <summary>Ends when the job's own records are written or have failed, so that a next run cannot overtake them.</summary>
    public async Task SettleAsync() => await begun.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private async Task WriteAsync(string name, byte[] bytes)
    {
        await begun;
        await store.WriteAsync(id, name, bytes);
    }
}
