namespace Orleans.Fv.Cluster;

/// <summary>A client's view of the records that a cluster keeps of its jobs.</summary>
internal sealed class DeskRecords(IGrainFactory grains, CancellationToken cancellation) : IJobRecords
{
    public Task<string[]> ListAsync(string job) => JobCluster.CallAsync(grains.GetGrain<IJobDeskGrain>(job).ListAsync, cancellation);

    /// <returns>No bytes if there is no such record.</returns>
    public async Task<byte[]> ReadAsync(string job, string name)
    {
        var desk = grains.GetGrain<IJobDeskGrain>(job);
        var length = await JobCluster.CallAsync(() => desk.LengthAsync(name), cancellation).ConfigureAwait(false) ?? 0;
        return await Chunk.GatherAsync<byte>(length, ReadChunkAsync).ConfigureAwait(false);

        async Task<Chunk> ReadChunkAsync(int offset) =>
            await JobCluster.CallAsync(() => desk.ReadAsync(name, offset), cancellation).ConfigureAwait(false) is { } chunk &&
            chunk.TotalLength == length
                ? chunk
                : throw new InvalidDataException("a part of it is missing");
    }
}
