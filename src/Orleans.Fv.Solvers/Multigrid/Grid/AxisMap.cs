using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Orleans.Fv.Solvers;

/// <summary>One entry of a sparse matrix that acts along an axis. As a class it lets queries use precompiled code.</summary>
internal sealed record AxisEntry(int From, int To, double Weight);

/// <summary>A sparse matrix applied along x or y, between two grids that differ only along that axis.</summary>
internal sealed unsafe class AxisMap
{
    private readonly SlabGrid from;
    private readonly SlabGrid to;
    private readonly AxisEntry[][]? ofSlab;
    private readonly Pass[] passes = [];

    public AxisMap(SlabGrid from, SlabGrid to, int axis, IEnumerable<AxisEntry> entries)
    {
        (this.from, this.to) = (from, to);
        if (axis == 0)
        {
            var byVector = entries.Where(entry => entry.From < from.Columns && entry.To < to.Columns)
                .ToLookup(entry => ((entry.To % 2 * to.Row) + (entry.To / 2)) / Vector<float>.Count);
            passes = [.. Enumerable.Range(0, 2 * to.Row / Vector<float>.Count).SelectMany(vector => Passes(vector, byVector[vector]))];
        }
        else
        {
            var bySlab = entries.ToLookup(entry => entry.To);
            ofSlab = [.. Enumerable.Range(0, to.Slabs).Select(slab => bySlab[slab].ToArray())];
        }
    }

    /// <summary>Adds to one slab of a real target.</summary>
    public void Add(float* source, float* target, int slab) => Write<RealKind>(source, target, slab, adds: true);

    /// <summary>
    /// Sets one slab of the target, or adds to it. Either side may be multiplied by real factors on its own grid; null stands for ones.
    /// </summary>
    public void Write<TKind>(float* source, float* target, int slab, bool adds, float* sourceFactors = null, float* targetFactors = null)
        where TKind : struct, INumberKind
    {
        var at = to.Index(0, slab, 0);
        if (ofSlab is null)
        {
            var start = from.Index(0, slab, 0);
            WriteAlongX<TKind>(source + start, target + at, adds, Moved(sourceFactors, start), Moved(targetFactors, at));
            return;
        }

        foreach (var entry in ofSlab[slab])
        {
            var start = from.Index(0, entry.From, 0);
            var factors = sourceFactors is null ? Moved(targetFactors, at) : sourceFactors + start;
            WriteScaled<TKind>(source + start, target + at, adds, (float)entry.Weight, factors);
            adds = true;
        }

        for (var part = 0; part < TKind.Parts && !adds; part++)
        {
            new Span<float>(target + at + (part * to.Length), to.Slab).Clear();
        }
    }

    private static float* Moved(float* values, nint distance) => values is null ? null : values + distance;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Pick(Vector<float> values, Vector<int> lanes) =>
        Vector<float>.Count == 16 ? Vector512.ShuffleNative(values.AsVector512(), lanes.AsVector512()).AsVector()
        : Vector<float>.Count == 8 ? Vector256.ShuffleNative(values.AsVector256(), lanes.AsVector256()).AsVector()
        : Vector128.ShuffleNative(values.AsVector128(), lanes.AsVector128()).AsVector();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes<TKind> Picked<TKind>(float* source, float* factors, nint at, nint part, Vector<int> lanes)
        where TKind : struct, INumberKind
    {
        var values = Lanes<TKind>.Load(source, at, at + part);
        if (factors is not null)
        {
            values = values.Times(Lanes<RealKind>.Load(factors, at, 0));
        }

        return new(Pick(values.Re, lanes), Pick(values.Im, lanes));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteScaled<TKind>(float* source, float* target, bool adds, float weight, float* factors)
        where TKind : struct, INumberKind
    {
        for (nint n = 0, count = to.Slab, sourcePart = from.Length, targetPart = to.Length; n < count; n += Vector<float>.Count)
        {
            var factor = factors is null ? new(weight) : weight * Vector.Load(factors + n);
            var sum = adds ? Lanes<TKind>.Load(target, n, n + targetPart) : default;
            sum.Plus(factor, Lanes<TKind>.Load(source, n, n + sourcePart)).Store(target, n, n + targetPart);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteAlongX<TKind>(float* source, float* target, bool adds, float* sourceFactors, float* targetFactors)
        where TKind : struct, INumberKind
    {
        nint sourcePart = from.Length, targetPart = to.Length, sourceRow = from.Row, targetRow = to.Row, length = to.RunLength;
        foreach (var pass in passes)
        {
            if (adds && pass.IsEmpty)
            {
                continue;
            }

            var (first, second, keeps) = (pass.First, pass.Second, adds || pass.IsFurther);
            var (firstLanes, firstWeights, secondLanes, secondWeights) = (first.Lanes, first.Weights, second.Lanes, second.Weights);
            for (nint a = first.From, b = second.From, write = pass.To, end = write + length; write < end;
                a += sourceRow, b += sourceRow, write += targetRow)
            {
                var sum = Picked<TKind>(source, sourceFactors, a, sourcePart, firstLanes).Times(new Lanes<RealKind>(firstWeights, default))
                    .Plus(secondWeights, Picked<TKind>(source, sourceFactors, b, sourcePart, secondLanes));
                if (targetFactors is not null)
                {
                    sum = sum.Times(Lanes<RealKind>.Load(targetFactors, write, 0));
                }

                if (keeps)
                {
                    sum += Lanes<TKind>.Load(target, write, write + targetPart);
                }

                sum.Store(target, write, write + targetPart);
            }
        }
    }

    /// <summary>Covers the entries of one vector in a level of the target, which are counted through the even run and the odd.</summary>
    private List<Pass> Passes(int vector, IEnumerable<AxisEntry> entries)
    {
        var (slot, passes) = (vector * Vector<float>.Count, new List<Pass>());
        var open = entries.OrderBy(entry => (int)from.Index(entry.From, 0, 0)).ToList();
        do
        {
            var isEmpty = open.Count == 0;
            passes.Add(new(slot < to.Row ? slot : to.RunLength + slot - to.Row, Take(open), Take(open), passes.Count > 0, isEmpty));
        }
        while (open.Count > 0);
        return passes;
    }

    /// <summary>Removes from a list the entries that the vector of the source at the first of them can serve.</summary>
    private Shuffle Take(List<AxisEntry> open)
    {
        var count = Vector<float>.Count;
        var (first, lanes, weights) = (open.Count == 0 ? 0 : open[0].From, new int[count], new float[count]);
        foreach (var entry in open.FindAll(entry => (entry.From - first) % 2 == 0 && entry.From - first < 2 * count))
        {
            var lane = (int)(to.Index(entry.To, 0, 0) % count);
            if (weights[lane] == 0)
            {
                (lanes[lane], weights[lane]) = ((entry.From - first) / 2, (float)entry.Weight);
                open.Remove(entry);
            }
        }

        return new(from.Index(first, 0, 0), new(lanes), new(weights));
    }

    private sealed record Shuffle(nint From, Vector<int> Lanes, Vector<float> Weights);

    /// <summary>Two shuffles, which stay in registers while one vector of the target is written on every level.</summary>
    private sealed record Pass(nint To, Shuffle First, Shuffle Second, bool IsFurther, bool IsEmpty);
}
