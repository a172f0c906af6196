using System.Runtime.CompilerServices;

namespace Orleans.Fv.Numerics;

/// <summary>A part of the elimination order: its two halves, if it has any, and then its own unknowns from Start to End.</summary>
internal sealed record Region(int Start, int End, Region[] Halves);

/// <summary>Orders the unknowns by cutting space in two, again and again, and numbering each cut after the halves that it parts.</summary>
internal sealed class NestedDissection
{
    private const int LeafSize = 32;
    private const int PatchSize = 12;
    private const int SizeWorthSharing = 2000;

    private readonly SymmetricPattern pattern;
    private readonly CutDirection[] directions;
    private readonly int[] order;
    private readonly int[] spare;
    private readonly bool[] isInCut;

    private NestedDissection(SymmetricPattern pattern, double[] coordinates)
    {
        this.pattern = pattern;
        directions = CutDirection.All(pattern, coordinates);
        order = [.. Enumerable.Range(0, pattern.Size)];
        spare = new int[pattern.Size];
        isInCut = new bool[pattern.Size];
    }

    /// <summary>The unknowns in the order of their elimination, and the tree of regions over that order.</summary>
    public static (int[] Order, Region Root) Order(SymmetricPattern pattern, double[] coordinates)
    {
        var dissection = new NestedDissection(pattern, coordinates);
        return (dissection.order, dissection.Dissect(0, pattern.Size));
    }

    private Region Dissect(int start, int end)
    {
        var (direction, level) = end - start > LeafSize ? BestCut(order.AsSpan(start..end)) : default;
        if (direction is null)
        {
            return new Region(start, end, []);
        }

        var (middle, cut) = Split(start, end, direction.Reaches, level);
        GroupIntoPatches(order.AsSpan(cut..end));
        var halves = new Region[2];
        if (end - start >= SizeWorthSharing)
        {
            Workers.For(2, DissectHalf);
        }
        else
        {
            DissectHalf(0);
            DissectHalf(1);
        }

        return new Region(cut, end, halves);

        void DissectHalf(int half) => halves[half] = half == 0 ? Dissect(start, middle) : Dissect(middle, cut);
    }

    private (CutDirection? Direction, int Level) BestCut(ReadOnlySpan<int> unknowns)
    {
        (CutDirection? Direction, int Level, double Cost) best = (null, 0, double.PositiveInfinity);
        foreach (var direction in directions)
        {
            var (level, cost) = direction.BestCut(unknowns);
            if (cost < best.Cost)
            {
                best = (direction, level, cost);
            }
        }

        return (best.Direction, best.Level);
    }

    /// <summary>Rearranges a range as the lower half, the upper half from Middle, and the cut from Cut.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Middle, int Cut) Split(int start, int end, CutDirection.Reach[] reaches, int level)
    {
        int middle = start, upperEnd = start, cut = end;
        for (var i = start; i < end; i++)
        {
            var unknown = order[i];
            if (reaches[unknown].Level < level)
            {
                order[middle++] = unknown;
            }
            else if (reaches[unknown].LowestNeighbour < level && TouchesLowerHalf(unknown, reaches, level))
            {
                spare[--cut] = unknown;
                isInCut[unknown] = true;
            }
            else
            {
                spare[upperEnd++] = unknown;
            }
        }

        Array.Copy(spare, start, order, middle, upperEnd - start);
        Array.Copy(spare, cut, order, cut, end - cut);
        return (middle, cut);
    }

    // A neighbour outside the region lies in an earlier cut, and parts nothing here.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TouchesLowerHalf(int unknown, CutDirection.Reach[] reaches, int level)
    {
        foreach (var neighbour in pattern.Neighbours(unknown))
        {
            if (reaches[neighbour].Level < level && !isInCut[neighbour])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Orders a cut in compact patches, so that a region beside it meets few panels, and those in long runs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GroupIntoPatches(Span<int> unknowns)
    {
        if (unknowns.Length <= PatchSize)
        {
            return;
        }

        var (reaches, lowest, highest) = (directions[0].Reaches, 0, 0);
        foreach (var axis in directions.AsSpan(0, 3))
        {
            var extent = axis.Extent(unknowns);
            if (extent.Highest - extent.Lowest > highest - lowest)
            {
                (reaches, lowest, highest) = (axis.Reaches, extent.Lowest, extent.Highest);
            }
        }

        if (highest == lowest)
        {
            return;
        }

        var split = 0;
        for (var i = 0; i < unknowns.Length; i++)
        {
            if (reaches[unknowns[i]].Level <= (lowest + highest) >> 1)
            {
                (unknowns[split], unknowns[i]) = (unknowns[i], unknowns[split]);
                split++;
            }
        }

        GroupIntoPatches(unknowns[..split]);
        GroupIntoPatches(unknowns[split..]);
    }
}
