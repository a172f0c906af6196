using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Orleans.Fv.Solvers;

/// <summary>One entry of a sparse matrix that acts along an axis.</summary>
internal readonly record struct AxisEntry(int From, int To, double Weight);

/// <summary>A sparse matrix applied along x or y, between two grids that differ only along that axis.</summary>
internal sealed unsafe class AxisMap
{
    private readonly SlabGrid from;
    private readonly SlabGrid to;
    private readonly AxisEntry[][]? ofSlab;
    private readonly Shuffle[] shuffles = [];

    public AxisMap(SlabGrid from, SlabGrid to, int axis, IEnumerable<AxisEntry> entries)
    {
        (this.from, this.to) = (from, to);
        if (axis == 0)
        {
            shuffles = [.. entries.GroupBy(entry => to.Index(entry.To, 0, 0) / Vector<float>.Count).SelectMany(Shuffles)];
        }
        else
        {
            var bySlab = entries.ToLookup(entry => entry.To);
            ofSlab = [.. Enumerable.Range(0, to.Slabs).Select(slab => bySlab[slab].ToArray())];
        }
    }

    /// <summary>Adds to one slab of the target. Either side may be multiplied by factors on its own grid; null stands for ones.</summary>
    public void Add(float* source, float* target, int slab, float* sourceFactors = null, float* targetFactors = null)
    {
        var at = to.Index(0, slab, 0);
        if (ofSlab is null)
        {
            var start = from.Index(0, slab, 0);
            AddAlongX(source + start, target + at, Moved(sourceFactors, start), Moved(targetFactors, at));
            return;
        }

        foreach (var entry in ofSlab[slab])
        {
            var start = from.Index(0, entry.From, 0);
            var factors = sourceFactors is null ? Moved(targetFactors, at) : sourceFactors + start;
            AddScaled(source + start, target + at, (float)entry.Weight, factors, to.Slab);
        }
    }

    private static float* Moved(float* values, nint distance) => values is null ? null : values + distance;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddScaled(float* source, float* target, float weight, float* factors, nint count)
    {
        for (nint n = 0; n < count; n += Vector<float>.Count)
        {
            var factor = factors is null ? new(weight) : weight * Vector.Load(factors + n);
            Vector.MultiplyAddEstimate(factor, Vector.Load(source + n), Vector.Load(target + n)).Store(target + n);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Pick(Vector<float> values, Vector<int> lanes) =>
        Vector<float>.Count == 16 ? Vector512.ShuffleNative(values.AsVector512(), lanes.AsVector512()).AsVector()
        : Vector<float>.Count == 8 ? Vector256.ShuffleNative(values.AsVector256(), lanes.AsVector256()).AsVector()
        : Vector128.ShuffleNative(values.AsVector128(), lanes.AsVector128()).AsVector();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddAlongX(float* source, float* target, float* sourceFactors, float* targetFactors)
    {
        nint sourceRow = from.Row, targetRow = to.Row, length = to.RunLength;
        foreach (ref readonly var shuffle in shuffles.AsSpan())
        {
            var (lanes, weights) = (shuffle.Lanes, shuffle.Weights);
            for (nint read = shuffle.From, write = shuffle.To, end = write + length; write < end; read += sourceRow, write += targetRow)
            {
                var values = Vector.Load(source + read);
                values = Pick(sourceFactors is null ? values : values * Vector.Load(sourceFactors + read), lanes);
                var factor = targetFactors is null ? weights : weights * Vector.Load(targetFactors + write);
                Vector.MultiplyAddEstimate(factor, values, Vector.Load(target + write)).Store(target + write);
            }
        }
    }

    /// <summary>Covers the entries of one vector of the target with as few vectors of the source as a greedy choice finds.</summary>
    private IEnumerable<Shuffle> Shuffles(IGrouping<nint, AxisEntry> entries)
    {
        var count = Vector<float>.Count;
        var open = entries.OrderBy(entry => from.Index(entry.From, 0, 0)).ToList();
        while (open.Count > 0)
        {
            var (first, lanes, weights) = (open[0].From, new int[count], new float[count]);
            foreach (var entry in open.Where(entry => (entry.From - first) % 2 == 0 && entry.From - first < 2 * count).ToArray())
            {
                var lane = (int)(to.Index(entry.To, 0, 0) % count);
                if (weights[lane] == 0)
                {
                    (lanes[lane], weights[lane]) = ((entry.From - first) / 2, (float)entry.Weight);
                    open.Remove(entry);
                }
            }

            yield return new(from.Index(first, 0, 0), entries.Key * count, new(lanes), new(weights));
        }
    }

    private readonly record struct Shuffle(nint From, nint To, Vector<int> Lanes, Vector<float> Weights);
}
