using Orleans.Storage;

namespace Orleans.Fv.Cluster;

/// <summary>Where a record's chunks are.</summary>
internal sealed record StoredRecord(string Name, string Key, int Length);

/// <summary>A job's records, and the chunks that are not, or no longer, part of one.</summary>
internal sealed record RecordIndex(StoredRecord[] Records, StoredRecord[] Unused);

/// <summary>
/// One job's records in the cluster's storage, as chunks and an index. A record takes effect when the index names it. A coordinator
/// that was given up for lost finds the index changed, and can write no more.
/// A coordinator waits for room in a full Redis, so as to keep its work; whoever has a client to answer does not.
/// </summary>
internal sealed class ClusterJobStore(IGrainStorage storage, StateCodec codec, string id, bool waitsForRoom = true) : IJobStore, IDisposable
{
    private readonly StoredSlot slot = new(storage, id) { WaitsForRoom = waitsForRoom };
    private readonly SemaphoreSlim turn = new(1);
    private RecordIndex? index;

    public async Task<string[]> ListAsync(string job) => Array.ConvertAll((await IndexAsync()).Records, record => record.Name);

    /// <summary>The length of a record, if there is one.</summary>
    public async Task<int?> LengthAsync(string name) => (await FindAsync(name))?.Length;

    public async Task<byte[]> ReadAsync(string job, string name) =>
        await Chunk.GatherAsync<byte>(await LengthAsync(name) ?? 0, offset => ReadChunkAsync(name, offset));

    /// <exception cref="InvalidDataException">It is missing.</exception>
    public async Task<Chunk> ReadChunkAsync(string name, int offset) =>
        await FindAsync(name) is { } record && await SlotOf(record, offset).ReadAsync() is { } bytes
            ? new(offset, record.Length, bytes)
            : throw new InvalidDataException("a part of it is missing");

    public Task WriteAsync(string job, string name, byte[] bytes) => ChangeAsync(async now =>
    {
        // It counts as unused until it is whole, so that a write that is cut short leaves nothing for good.
        var record = new StoredRecord(name, Guid.NewGuid().ToString("N"), bytes.Length);
        await SaveAsync(now with { Unused = [.. now.Unused, record] });
        for (var offset = 0; offset < bytes.Length; offset += Chunk.MaxLength)
        {
            await SlotOf(record, offset).WriteAsync(Chunk.Of(bytes, offset).Bytes.ToArray());
        }

        var rest = Without(now, old => old.Name == name);
        return rest with { Records = [.. rest.Records, record] };
    });

    public Task DeleteAsync(string job, string name) => ChangeAsync(now => Task.FromResult(Without(now, old => old.Name == name)));

    /// <summary>It only deletes, which a full Redis allows. The index goes last, so that another try finds what is left.</summary>
    public Task ResetAsync(string job) => InTurnAsync(async () =>
    {
        await DeleteChunksAsync(Without(await IndexAsync(), _ => true).Unused);
        await slot.DeleteAsync();
        index = new([], []);
    });

    public void Dispose() => turn.Dispose();

    private static RecordIndex Without(RecordIndex now, Func<StoredRecord, bool> goes) =>
        new([.. now.Records.Where(record => !goes(record))], [.. now.Unused, .. now.Records.Where(goes)]);

    private async Task<StoredRecord?> FindAsync(string name) => Array.Find((await IndexAsync()).Records, record => record.Name == name);

    private async Task<RecordIndex> IndexAsync() =>
        index ??= await slot.ReadAsync() is { } bytes ? codec.Decode<RecordIndex>(bytes) : new([], []);

    private StoredSlot SlotOf(StoredRecord record, int offset) =>
        new(storage, $"{id}/{record.Key}/{offset / Chunk.MaxLength}") { WaitsForRoom = waitsForRoom };

    private async Task SaveAsync(RecordIndex changed)
    {
        await slot.WriteAsync(codec.Encode(changed));
        index = changed;
    }

    private async Task DeleteChunksAsync(StoredRecord[] records)
    {
        foreach (var record in records)
        {
            for (var offset = 0; offset < record.Length; offset += Chunk.MaxLength)
            {
                await SlotOf(record, offset).DeleteAsync();
            }
        }
    }

    private Task ChangeAsync(Func<RecordIndex, Task<RecordIndex>> change) => InTurnAsync(async () =>
    {
        var changed = await change(await IndexAsync());
        await SaveAsync(changed);
        await DeleteChunksAsync(changed.Unused);
        index = changed with { Unused = [] };
    });

    private async Task InTurnAsync(Func<Task> act)
    {
        await turn.WaitAsync();
        try
        {
            await act();
        }
        finally
        {
            turn.Release();
        }
    }
}
