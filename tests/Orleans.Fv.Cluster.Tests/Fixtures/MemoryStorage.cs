using Orleans.Storage;

namespace Orleans.Fv.Cluster.Tests;

/// <summary>A storage provider that checks ETags as Redis's does.</summary>
internal sealed class MemoryStorage : IGrainStorage
{
    private readonly Dictionary<string, (string Tag, object? State)> slots = [];

    public string[] Keys
    {
        get
        {
            lock (slots)
            {
                return [.. slots.Keys];
            }
        }
    }

    /// <summary>Is called before each write, and may throw.</summary>
    public Action<string>? BeforeWrite { get; set; }

    /// <summary>Is called once a write or a deletion has taken effect, and may throw.</summary>
    public Action? AfterChange { get; set; }

    /// <summary>Refuses writes in the words of Redis, and allows deletions.</summary>
    public bool IsFull { get; set; }

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        lock (slots)
        {
            grainState.RecordExists = slots.TryGetValue($"{grainId.Key}", out var slot);
            (grainState.ETag, grainState.State) = (slot.Tag, (T)slot.State!);
        }

        return Task.CompletedTask;
    }

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var tag = IsFull ? throw new OrleansException("OOM command not allowed when used memory > 'maxmemory'.") : $"{Guid.NewGuid()}";
        await Change($"{grainId.Key}", grainState.ETag, key => slots[key] = (tag, grainState.State));
        grainState.ETag = tag;
    }

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        Change($"{grainId.Key}", grainState.ETag, key => slots.Remove(key));

    private Task Change(string key, string? tag, Action<string> change)
    {
        BeforeWrite?.Invoke(key);
        lock (slots)
        {
            change(slots.GetValueOrDefault(key).Tag == tag ? key : throw new InconsistentStateException());
        }

        AfterChange?.Invoke();
        return Task.CompletedTask;
    }
}
