using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Runs several stages over the slabs of a grid in one pass, so that a slab is fetched from memory once. A stage may read the
/// slabs beside its own, and sees them as if each stage had finished before the next began, whatever the number of threads.
/// </summary>
internal static class Wavefront
{
    // Below this many slots, waking a thread costs more than it saves.
    private const int LeastSlotsInBlock = 12_000;

    public static void Run(SlabGrid grid, Action<int> stage) => Run(grid, 1, (_, slab, _) => stage(slab));

    /// <summary>
    /// Calls work(stage, slab, spare). No other thread is given the same spare slab meanwhile, so scratch that is kept there stays
    /// in the cache.
    /// </summary>
    public static void Run(SlabGrid grid, int stages, Action<int, int, int> work)
    {
        var slabs = grid.Slabs;
        var most = (int)Math.Min(slabs / (2 * stages), grid.Length / LeastSlotsInBlock);
        var blocks = Math.Clamp(Workers.Pool?.ThreadCount ?? 1, 1, Math.Max(most, 1));
        int Border(int block) => slabs * block / blocks;

        // Each stage stops one slab further from a block's inner borders, and the seams are filled afterwards.
        Workers.For(blocks, block =>
        {
            var (first, end) = (Border(block), Border(block + 1));
            for (var front = first; front < end + stages - 1; front++)
            {
                for (var stage = 0; stage < stages; stage++)
                {
                    var slab = front - stage;
                    if (slab >= first + (block == 0 ? 0 : stage) && slab < end - (block == blocks - 1 ? 0 : stage))
                    {
                        work(stage, slab, first);
                    }
                }
            }
        });
        Workers.For(blocks - 1, seam =>
        {
            for (var stage = 1; stage < stages; stage++)
            {
                for (var slab = Border(seam + 1) - stage; slab < Border(seam + 1) + stage; slab++)
                {
                    work(stage, slab, seam);
                }
            }
        });
    }

    /// <summary>Adds a term for each slab in a fixed order.</summary>
    public static T Sum<T>(SlabGrid grid, Func<int, T> term)
        where T : System.Numerics.INumberBase<T>
    {
        var terms = new T[grid.Slabs];
        Run(grid, slab => terms[slab] = term(slab));
        return terms.Aggregate((sum, value) => sum + value);
    }
}
