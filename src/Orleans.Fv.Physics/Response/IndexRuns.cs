using System.Runtime.CompilerServices;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>Some places in a long vector, as runs of neighbours. A packed vector has a value for each of them, in their order.</summary>
/// <param name="bounds">The first place of each run, and the place after its last. They ascend strictly.</param>
internal sealed class IndexRuns(int[] bounds)
{
    public static IndexRuns None { get; } = new([]);

    public int[] Bounds => bounds;

    public int Count { get; } = CountOf(bounds);

    public static IndexRuns Between(int start, int end) => start < end ? new([start, end]) : None;

    /// <param name="places">They ascend strictly.</param>
    public static IndexRuns Of(IEnumerable<int> places) => Of(places.Select(place => (place, 1)));

    /// <param name="runs">They ascend, and may touch.</param>
    public static IndexRuns Of(IEnumerable<(int Start, int Length)> runs)
    {
        var found = new List<int>();
        foreach (var (start, length) in runs)
        {
            if (found.Count > 0 && found[^1] == start)
            {
                found[^1] += length;
            }
            else
            {
                found.AddRange(start, start + length);
            }
        }

        return new([.. found]);
    }

    public static IndexRuns Union(params ReadOnlySpan<IndexRuns> sets) => sets switch
    {
        [] => None,
        [var only] => only,
        _ => Union(sets[..(sets.Length / 2)]).Merge(Union(sets[(sets.Length / 2)..]), (own, other) => own || other),
    };

    public IndexRuns Except(IndexRuns others) => Merge(others, (own, other) => own && !other);

    public IndexRuns Within(int start, int end) => Merge(Between(start, end), (own, other) => own && other);

    /// <summary>The same places in a vector that begins so many places later.</summary>
    public IndexRuns From(int origin) => new(Array.ConvertAll(bounds, bound => bound - origin));

    /// <summary>Some of these places, which are given as places in a packed vector.</summary>
    public IndexRuns At(IndexRuns inPacked)
    {
        IEnumerable<(int Start, int Length)> Pieces()
        {
            var (run, at) = (0, 0);
            for (var piece = 0; piece < inPacked.Bounds.Length; piece += 2)
            {
                for (int next = inPacked.Bounds[piece], end = inPacked.Bounds[piece + 1], length; next < end; next += length)
                {
                    for (; at + LengthOf(run) <= next; run += 2)
                    {
                        at += LengthOf(run);
                    }

                    length = Math.Min(end, at + LengthOf(run)) - next;
                    yield return (bounds[run] + next - at, length);
                }
            }
        }

        return Of(Pieces());
    }

    /// <summary>The packed form of a vector that is only read, which may be that vector itself.</summary>
    public double[] Gather(double[] whole) => Count == whole.Length ? whole : Pack<double>(whole);

    /// <summary>Packs the difference of two vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PackDifference(ReadOnlySpan<double> whole, ReadOnlySpan<double> less, Span<double> packed)
    {
        for (var (run, at) = (0, 0); run < bounds.Length; at += LengthOf(run), run += 2)
        {
            ShortRuns.Combine(whole[bounds[run]..], -1, less[bounds[run]..], packed.Slice(at, LengthOf(run)));
        }
    }

    /// <summary>Copies the values at these places into a packed vector. Each takes <paramref name="width"/> elements.</summary>
    public T[] Pack<T>(ReadOnlySpan<T> whole, int width = 1)
    {
        var packed = GC.AllocateUninitializedArray<T>(Count * width);
        Pack(whole, packed, width);
        return packed;
    }

    public void Pack<T>(ReadOnlySpan<T> whole, Span<T> packed, int width = 1)
    {
        for (var (run, at) = (0, 0); run < bounds.Length; at += width * LengthOf(run), run += 2)
        {
            whole.Slice(width * bounds[run], width * LengthOf(run)).CopyTo(packed[at..]);
        }
    }

    /// <summary>The reverse of packing.</summary>
    public void Unpack<T>(ReadOnlySpan<T> packed, Span<T> whole, int width = 1)
    {
        for (var (run, at) = (0, 0); run < bounds.Length; at += width * LengthOf(run), run += 2)
        {
            packed.Slice(at, width * LengthOf(run)).CopyTo(whole[(width * bounds[run])..]);
        }
    }

    /// <summary>Adds a packed vector to one that is packed at other places, which include all of these.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> packed, IndexRuns wider, Span<double> sums)
    {
        var (outer, outerAt) = (0, 0);
        for (var (run, at) = (0, 0); run < bounds.Length; at += LengthOf(run), run += 2)
        {
            for (; wider.Bounds[outer + 1] <= bounds[run]; outer += 2)
            {
                outerAt += wider.LengthOf(outer);
            }

            ShortRuns.AddScaled(sums.Slice(outerAt + bounds[run] - wider.Bounds[outer], LengthOf(run)), 1, packed[at..]);
        }
    }

    private static int CountOf(int[] bounds)
    {
        var count = 0;
        for (var run = 0; run < bounds.Length; run += 2)
        {
            count += bounds[run + 1] - bounds[run];
        }

        return count;
    }

    private int LengthOf(int run) => bounds[run + 1] - bounds[run];

    /// <summary>Sweeps over the bounds of both. A place is in a set if an odd number of its bounds have been passed.</summary>
    private IndexRuns Merge(IndexRuns set, Func<bool, bool, bool> keeps)
    {
        var (merged, others) = (new List<int>(), set.Bounds);
        for (var (i, j) = (0, 0); i < bounds.Length || j < others.Length;)
        {
            var (own, other) = (i < bounds.Length ? bounds[i] : int.MaxValue, j < others.Length ? others[j] : int.MaxValue);
            (i, j) = (own <= other ? i + 1 : i, other <= own ? j + 1 : j);
            if (keeps(int.IsOddInteger(i), int.IsOddInteger(j)) != int.IsOddInteger(merged.Count))
            {
                merged.Add(Math.Min(own, other));
            }
        }

        return new([.. merged]);
    }
}
