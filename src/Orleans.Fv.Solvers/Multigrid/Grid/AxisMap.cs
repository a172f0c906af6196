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
    private static void Put(Vector<float> values, float* target, bool adds) => (adds ? values + Vector.Load(target) : values).Store(target);

    // These loops hold plain vectors, since the compiler keeps a pair that depends on a branch on the stack.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteScaled<TKind>(float* source, float* target, bool adds, float weight, float* factors)
        where TKind : struct, INumberKind
    {
        var scale = new Vector<float>(weight);
        for (nint n = 0, count = to.Slab, sourcePart = from.Length, targetPart = to.Length; n < count; n += Vector<float>.Count)
        {
            var factor = factors is null ? scale : scale * Vector.Load(factors + n);
            Put(factor * Vector.Load(source + n), target + n, adds);
            if (TKind.Parts == 2)
            {
                Put(factor * Vector.Load(source + sourcePart + n), target + targetPart + n, adds);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteAlongX<TKind>(float* source, float* target, bool adds, float* sourceFactors, float* targetFactors)
        where TKind : struct, INumberKind
    {
        foreach (var pass in passes)
        {
            if (!adds || !pass.IsEmpty)
            {
                WritePass<TKind>(pass, source, target + pass.To, adds || pass.IsFurther, sourceFactors, Moved(targetFactors, pass.To));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void WritePass<TKind>(Pass pass, float* source, float* target, bool adds, float* sourceFactors, float* targetFactors)
        where TKind : struct, INumberKind
    {
        nint sourcePart = from.Length, targetPart = to.Length, sourceRow = from.Row, targetRow = to.Row;
        Vector<int> firstLanes = pass.First.Lanes, secondLanes = pass.Second.Lanes;
        Vector<float> firstWeights = pass.First.Weights, secondWeights = pass.Second.Weights;
        nint a = pass.First.From, b = pass.Second.From;
        for (nint n = 0, end = to.RunLength; n < end; a += sourceRow, b += sourceRow, n += targetRow)
        {
            Vector<float> first = firstWeights, second = secondWeights;
            if (sourceFactors is not null)
            {
                first *= Pick(Vector.Load(sourceFactors + a), firstLanes);
                second *= Pick(Vector.Load(sourceFactors + b), secondLanes);
            }

            if (targetFactors is not null)
            {
                first *= Vector.Load(targetFactors + n);
                second *= Vector.Load(targetFactors + n);
            }

            var real = (first * Pick(Vector.Load(source + a), firstLanes)) + (second * Pick(Vector.Load(source + b), secondLanes));
            Put(real, target + n, adds);
            if (TKind.Parts == 2)
            {
                var other = source + sourcePart;
                var imaginary = (first * Pick(Vector.Load(other + a), firstLanes)) + (second * Pick(Vector.Load(other + b), secondLanes));
                Put(imaginary, target + targetPart + n, adds);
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
