using Orleans.Storage;

namespace Orleans.Fv.Cluster;

/// <summary>
/// The terms and the files with which a stored job was last submitted again. They have an index of their own, since a write to the
/// job's would shut out its coordinator.
/// </summary>
internal sealed class Amendments(IGrainStorage storage, StateCodec codec, string id) : IDisposable
{
    public ClusterJobStore Store { get; } = new(storage, codec, $"{id}/amendments", waitsForRoom: false);

    /// <returns>Null if the job was submitted only once.</returns>
    public async Task<JobTerms?> ReadTermsAsync() => await Store.LengthAsync(JobTerms.RecordName) is null
        ? null
        : codec.Decode<JobTerms>(await Store.ReadAsync(id, JobTerms.RecordName));

    public async Task WriteAsync(JobTerms terms, byte[] files)
    {
        await Store.WriteAsync(id, Submission.FilesName, files);
        await Store.WriteAsync(id, JobTerms.RecordName, codec.Encode(terms));
    }

    public void Dispose() => Store.Dispose();
}
