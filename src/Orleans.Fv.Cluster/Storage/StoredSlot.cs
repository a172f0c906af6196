using Orleans.Storage;

namespace Orleans.Fv.Cluster;

/// <summary>Bytes under one key of the cluster's storage provider. A write fails if another has written since this one last read.</summary>
internal sealed class StoredSlot(IGrainStorage storage, string key)
{
    // Longer than a restart of Redis. After it, the job stops and is started anew.
    private static readonly TimeSpan LongestOutage = TimeSpan.FromMinutes(2);

    private readonly GrainState<Content> state = new(new());

    private delegate Task Call(string name, GrainId grain, IGrainState<Content> state);

    /// <summary>Whether a write waits for as long as Redis is full. Otherwise it fails at once.</summary>
    public bool WaitsForRoom { get; init; }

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
        return ChangeAsync(storage.WriteStateAsync, bytes);
    }

    public async Task DeleteAsync()
    {
        if (await ReadAsync() is not null)
        {
            await ChangeAsync(storage.ClearStateAsync, null);
            state.ETag = null;
        }
    }

    private async Task ChangeAsync(Call change, byte[]? wanted)
    {
        var tries = 0;
        try
        {
            await CallAsync((name, grain, changed) =>
            {
                tries++;
                return change(name, grain, changed);
            });
        }
        catch (InconsistentStateException) when (tries > 1)
        {
            // A try whose answer was lost may have taken effect. Another's ETag is never taken over, so this one stays shut out.
            var look = new StoredSlot(storage, key);
            if (await look.ReadAsync() is { } found ? wanted is null || !found.AsSpan().SequenceEqual(wanted) : wanted is not null)
            {
                throw;
            }

            state.ETag = look.state.ETag;
        }
    }

    private async Task CallAsync(Call call)
    {
        for (; ; await Task.Delay(Retry.Pause))
        {
            try
            {
                await Retry.ForAsync(
                    LongestOutage,
                    async () =>
                    {
                        await call("bytes", GrainId.Create("fv", key), state);
                        return true;
                    },
                    CancellationToken.None);
                return;
            }
            catch (Exception error) when (FullStorage.IsCauseOf(error))
            {
                if (!WaitsForRoom)
                {
                    throw new OrleansException(FullStorage.Advice);
                }
            }
        }
    }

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
