namespace Orleans.Fv.Cluster;

internal enum ArrayRole
{
    PlanInput = 0,
    Model = 1,
    Direction = 2,
    DataVector = 3,
}

/// <summary>Stands for an array that never changes. A model's name is the hash of its content; a one-off vector's is a number.</summary>
[GenerateSerializer, Immutable, Alias("fv.array")]
internal sealed record ArrayHandle(ArrayRole Role, string Name, int Count);

/// <summary>
/// The large arrays of one run on one silo. The first unit that asks for one fetches it from the coordinator's silo, and the
/// others share it. A run does one thing at a time, so only the newest array of each role is kept.
/// </summary>
/// <param name="fetch">Reads the chunk at an offset from the coordinator's silo.</param>
internal sealed class SharedArrays(Func<ArrayHandle, int, Task<Chunk>> fetch)
{
    private readonly Dictionary<ArrayRole, (ArrayHandle Handle, Task<Array> Array)> newest = [];

    public ArrayHandle Publish(ArrayRole role, string name, Array array)
    {
        var handle = new ArrayHandle(role, name, array.Length);
        lock (newest)
        {
            newest[role] = (handle, Task.FromResult(array));
        }

        return handle;
    }

    public async Task<T[]> ResolveAsync<T>(ArrayHandle handle)
        where T : unmanaged
    {
        Task<Array>? array;
        lock (newest)
        {
            array = Find(handle);
            if (array is null)
            {
                newest[handle.Role] = (handle, array = FetchAsync());
            }
        }

        return (T[])await array;

        async Task<Array> FetchAsync() => await Chunk.GatherAsync<T>(handle.Count, offset => fetch(handle, offset));
    }

    public async Task<Chunk> ReadAsync(ArrayHandle handle, int offset) =>
        Chunk.CopiedFrom(await (Find(handle) ?? throw new OperationCanceledException()), offset);

    private Task<Array>? Find(ArrayHandle handle)
    {
        lock (newest)
        {
            return newest.TryGetValue(handle.Role, out var held) && held.Handle == handle && !held.Array.IsFaulted ? held.Array : null;
        }
    }
}
