using System.Runtime.CompilerServices;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The cells of one size in an octree, split or not: a part of a tensor grid, in which nothing hangs. Their corners are its sites,
/// which are sorted with axis 2 fastest. A site also stands for the three edges and the three faces that start at it, as the
/// entries 3 × site + axis. Site 0 stands for all that are missing.
/// </summary>
internal sealed class TreeGrid
{
    public const int KeyBits = 21;

    private const int LeastBandSites = 4096;

    private readonly List<int> bands = [0];

    /// <param name="nodes">The nodes of the whole tensor grid along each axis.</param>
    /// <param name="cells">The keys of the cells' lowest corners, sorted.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TreeGrid(double[][] nodes, long[] cells)
    {
        (Nodes, Keys) = (nodes, [-1, .. WithShifted(WithShifted(WithShifted(cells, Step(0)), Step(1)), Step(2))]);
        (Next, Previous, CellsAround) = (new int[3 * Count], new int[3 * Count], new byte[Count]);
        for (var axis = 0; axis < 3; axis++)
        {
            for (int site = 1, other = 1; site < Count && other < Count;)
            {
                var gap = Keys[other] - Keys[site] - Step(axis);
                if (gap == 0)
                {
                    (Next[(3 * site) + axis], Previous[(3 * other) + axis]) = (other, site);
                }

                (site, other) = gap < 0 ? (site, other + 1) : (site + 1, other);
            }
        }

        var lowest = 0;
        foreach (var cell in cells)
        {
            while (Keys[lowest] < cell)
            {
                lowest++;
            }

            for (var corner = 0; corner < 8; corner++)
            {
                CellsAround[Corner(lowest, corner)] |= (byte)(1 << corner);
            }
        }

        Columns = FindColumns();
    }

    public double[][] Nodes { get; }

    /// <summary>The three indices of each site, packed.</summary>
    public long[] Keys { get; }

    public int Count => Keys.Length;

    /// <summary>The neighbouring sites along each axis.</summary>
    public int[] Next { get; }

    /// <inheritdoc cref="Next"/>
    public int[] Previous { get; }

    /// <summary>For each site, bit c is set if it is the corner c of a cell.</summary>
    public byte[] CellsAround { get; }

    /// <summary>The first site of each line along axis 2, and then the count.</summary>
    public int[] Columns { get; }

    public static long Step(int axis) => 1L << (KeyBits * (2 - axis));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int IndexOf(long key, int axis) => (int)(key >> (KeyBits * (2 - axis))) & ((1 << KeyBits) - 1);

    public int SiteOf(long key) => Keys.AsSpan().BinarySearch(key);

    /// <summary>The site one step on along the axes whose bits are set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Corner(int site, int axes)
    {
        site = (axes & 1) == 0 ? site : Next[3 * site];
        site = (axes & 2) == 0 ? site : Next[(3 * site) + 1];
        return (axes & 4) == 0 ? site : Next[(3 * site) + 2];
    }

    /// <summary>Whether all four cells around an edge are there.</summary>
    public bool SurroundsEdge(int site, int axis) => (CellsAround[site] | UpperCorners(axis)) == byte.MaxValue;

    /// <summary>Whether all cells around a site are there: eight, or if the mesh's surface is free, those inside the mesh.</summary>
    public bool SurroundsNode(int site, bool isSurfaceFree)
    {
        int cells = CellsAround[site];
        for (var axis = 0; axis < 3 && isSurfaceFree; axis++)
        {
            var index = IndexOf(Keys[site], axis);
            cells |= index == 0 ? UpperCorners(axis) : index == Nodes[axis].Length - 1 ? byte.MaxValue - UpperCorners(axis) : 0;
        }

        return cells == byte.MaxValue;
    }

    /// <summary>
    /// Runs body(first column, end column) on every other band of columns at once, and then on the rest. Bands that run together
    /// share no neighbour here or on the next grid, so the result does not depend on the threads.
    /// </summary>
    public void ForBands(bool isReversed, Action<int, int> body)
    {
        foreach (var parity in (ReadOnlySpan<int>)(isReversed ? [1, 0] : [0, 1]))
        {
            Workers.For((bands.Count - parity) / 2, i => body(bands[(2 * i) + parity], bands[(2 * i) + parity + 1]));
        }
    }

    private static int UpperCorners(int axis) => axis switch { 0 => 0b10101010, 1 => 0b11001100, _ => 0b11110000 };

    /// <summary>The sorted union of some sorted keys with the same keys a step on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long[] WithShifted(long[] keys, long step)
    {
        var (union, count, plain) = (new long[2 * keys.Length], 0, 0);
        foreach (var key in keys)
        {
            for (; plain < keys.Length && keys[plain] <= key + step; plain++)
            {
                union[count] = keys[plain];
                count += keys[plain] < key + step ? 1 : 0;
            }

            union[count++] = key + step;
        }

        return union[..count];
    }

    private int[] FindColumns()
    {
        List<int> columns = [1];
        for (var site = 2; site < Count; site++)
        {
            if (Keys[site] == Keys[site - 1] + 1)
            {
                continue;
            }

            if (IndexOf(Keys[site], 0) / 2 > IndexOf(Keys[site - 1], 0) / 2 && site - columns[bands[^1]] >= LeastBandSites)
            {
                bands.Add(columns.Count);
            }

            columns.Add(site);
        }

        bands.Add(columns.Count);
        return [.. columns, Count];
    }
}
