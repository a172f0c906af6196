using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster;

internal enum ArrayRole
{
    PlanInput = 0,
    Model = 1,
    Direction = 2,
    DataVector = 3,
}

/// <summary>Stands for an array that never changes. Its name is the hash of its content, or a number if it is used only once.</summary>
[GenerateSerializer, Immutable, Alias("fv.array")]
internal sealed record ArrayHandle(ArrayRole Role, string Name, int Count)
{
    /// <summary>The bytes of one element.</summary>
    public int Width => Role == ArrayRole.PlanInput ? sizeof(byte) : sizeof(double);

    public long Bytes => (long)Width * Count;
}

/// <summary>Reads the packed values at some places, all in one <see cref="Slice"/>, from a silo nearer to the coordinator.</summary>
internal delegate Task<Chunk> ArraySource(ArrayHandle array, IndexRuns places);

/// <summary>
/// The large arrays of one run on one silo. Each is filled in only where the silo's units, or the silos below it, have asked, and no
/// value is fetched twice. A run does one thing at a time, so only the newest array of each role is kept.
/// </summary>
internal sealed class SharedArrays
{
    private readonly Dictionary<ArrayRole, Copy> newest = [];

    public ArrayHandle Publish(ArrayRole role, string name, Array array)
    {
        var handle = new ArrayHandle(role, name, array.Length);
        lock (newest)
        {
            newest[role] = new(handle, array, isWhole: true);
        }

        return handle;
    }

    /// <summary>The array, with its true values at least at the wanted places.</summary>
    /// <param name="handle">The array.</param>
    /// <param name="source">Null on the coordinator's silo.</param>
    /// <param name="wanted">Is asked only if the array is not all here. Null stands for all places.</param>
    public async Task<T[]> ResolveAsync<T>(ArrayHandle handle, ArraySource? source, Func<Task<IndexRuns>>? wanted = null)
    {
        var copy = Open(handle, source);
        if (!copy.IsWhole)
        {
            var places = wanted is null ? IndexRuns.Between(0, handle.Count) : await wanted();
            await Slice.ForEachAsync(
                handle.Count, slice => copy.FillAsync(places.Within(slice.Start, slice.End), source!), CancellationToken.None);
        }

        return (T[])copy.Values;
    }

    /// <summary>Serves as the <see cref="ArraySource"/> of another silo.</summary>
    public async Task<Chunk> ReadAsync(ArrayHandle handle, IndexRuns places, ArraySource? source)
    {
        var copy = Open(handle, source);
        await (copy.IsWhole ? Task.CompletedTask : copy.FillAsync(places, source!));
        return Chunk.Of(places.Pack<byte>(StoredArrays.RawBytes(copy.Values), handle.Width), 0);
    }

    /// <summary>The values of an array that was published here.</summary>
    public double[] ValuesOf(ArrayHandle handle) => (double[])Open(handle, null).Values;

    /// <exception cref="OperationCanceledException">The coordinator has gone on to another array.</exception>
    private Copy Open(ArrayHandle handle, ArraySource? source)
    {
        lock (newest)
        {
            return newest.TryGetValue(handle.Role, out var held) && held.Handle == handle ? held
                : source is null ? throw new OperationCanceledException()
                : newest[handle.Role] = new(handle, handle.Width == 1 ? new byte[handle.Count] : new double[handle.Count], isWhole: false);
        }
    }

    private sealed class Copy(ArrayHandle handle, Array values, bool isWhole)
    {
        // For each slice, what has arrived, and the last of the fetches, which take turns.
        private readonly IndexRuns[] filled = [.. Enumerable.Repeat(IndexRuns.None, Slice.CountIn(handle.Count))];
        private readonly Task[] turns = [.. Enumerable.Repeat(Task.CompletedTask, Slice.CountIn(handle.Count))];

        public ArrayHandle Handle => handle;

        public Array Values => values;

        public bool IsWhole => isWhole;

        public Task FillAsync(IndexRuns places, ArraySource source)
        {
            if (places.Count == 0)
            {
                return Task.CompletedTask;
            }

            var slice = places.Bounds[0] / Slice.MaxLength;
            lock (turns)
            {
                return turns[slice] = FetchAsync(turns[slice]);
            }

            async Task FetchAsync(Task before)
            {
                await before.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
                if (places.Except(filled[slice]) is { Count: > 0 } missing)
                {
                    var chunk = await source(handle, missing);
                    missing.Unpack(chunk.Bytes.Span, StoredArrays.RawBytes(values), handle.Width);
                    filled[slice] = IndexRuns.Union(filled[slice], missing);
                }
            }
        }
    }
}
