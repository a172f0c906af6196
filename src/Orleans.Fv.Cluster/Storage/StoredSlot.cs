using Orleans.Storage;

namespace Orleans.Fv.Cluster;

/// <summary>Bytes under one key of the cluster's storage provider. A write fails if another has written since this one last read.</summary>
internal sealed class StoredSlot(IGrainStorage storage, string key)
{
    // Longer than a restart of Redis. After it, the job stops and is started anew.
    private static readonly TimeSpan LongestOutage = TimeSpan.FromMinutes(2);

    private readonly GrainState<Content> state = new(new());

    /// <returns>Null if nothing is stored.</returns>
    public async Task<byte[]?> ReadAsync()
    {
        await CallAsync(storage.ReadStateAsync);
        return state.RecordExists ? state.State!.Bytes : null;
    }

    /// <exception cref="InconsistentStateException">Another has written.</exception>
    public Task WriteAsync(byte[] bytes)
    {
        state.State = new() { Bytes = bytes };
        return CallAsync(storage.WriteStateAsync);
    }

    public async Task DeleteAsync()
    {
        if (await ReadAsync() is not null)
        {
            await CallAsync(storage.ClearStateAsync);
            state.ETag = null;
        }
    }

    private Task<bool> CallAsync(Func<string, GrainId, IGrainState<Content>, Task> call) => Retry.ForAsync(
        LongestOutage,
        async () =>
        {
            await call("bytes", GrainId.Create("fv", key), state);
            return true;
        },
        CancellationToken.None);

    [GenerateSerializer, Alias("fv.content")]
    internal sealed class Content
    {
        [Id(0)]
        public byte[] Bytes { get; init; } = [];
    }

    /// <summary>The bytes are in the product's own stored format already.</summary>
    internal sealed class Serializer : IGrainStorageSerializer
    {
        public BinaryData Serialize<T>(T? input) => new(((Content)(object)input!).Bytes);

        public T Deserialize<T>(BinaryData input) => (T)(object)new Content { Bytes = input.ToArray() };
    }
}
