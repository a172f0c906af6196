namespace Orleans.Fv.Cluster.Tests;

/// <summary>A path that does not exist yet, and is removed afterwards.</summary>
internal sealed class StateFolder : IDisposable
{
    private readonly DirectoryInfo parent = Directory.CreateTempSubdirectory("fv-state-");

    public EmbeddedOptions Options => new(Path.Combine(parent.FullName, "state")) { Threads = 2 };

    public string[] Records(string pattern) =>
        [.. Directory.GetFiles(Path.Combine(Options.StateFolder, JobRunner.EmbeddedJobId), pattern).Order(StringComparer.Ordinal)];

    /// <summary>Leaves records in a store, as an earlier run of a job would have.</summary>
    public static async Task StoreAsync(IJobStore store, string id, (string Name, byte[] Bytes)[] records)
    {
        await store.ResetAsync(id);
        foreach (var (name, bytes) in records)
        {
            await store.WriteAsync(id, name, bytes);
        }
    }

    public async Task StoreAsync(params (string Name, byte[] Bytes)[] records)
    {
        using var store = new FolderJobStore(Options.StateFolder);
        await StoreAsync(store, JobRunner.EmbeddedJobId, records);
    }

    public Task<JobRunner> StartAsync(EmbeddedOptions? options = null) =>
        JobRunner.StartEmbeddedAsync(options ?? Options, ToyJobs.Codec, ToyJobs.Token);

    /// <summary>Runs a job on a silo of its own, as one command would.</summary>
    public async Task<JobResult> RunAsync(Job job, EmbeddedOptions? options = null, CancellationToken? cancellation = null)
    {
        await using var runner = await StartAsync(options);
        return await runner.RunAsync(job, null, cancellation ?? ToyJobs.Token);
    }

    public void Dispose() => parent.Delete(recursive: true);
}
