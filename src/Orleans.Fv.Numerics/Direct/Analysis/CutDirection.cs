using System.Runtime.CompilerServices;

namespace Orleans.Fv.Numerics;

/// <summary>
/// A family of parallel cuts. Each unknown has a level along the direction, counted in ranks of its coordinates so that stretching
/// changes nothing. The cut at level t is the unknowns at or above t that have a neighbour below it.
/// </summary>
internal sealed class CutDirection
{
    // A diagonal cut through a 7-point grid holds fewer nodes for its area than a cut along the grid.
    private static readonly (int X, int Y, int Z)[] Normals =
    [
        (1, 0, 0), (0, 1, 0), (0, 0, 1),
        (1, 1, 1), (1, 1, -1), (1, -1, 1), (1, -1, -1),
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private CutDirection(SymmetricPattern pattern, int[][] ranks, (int X, int Y, int Z) normal)
    {
        var (x, y, z) = (ranks[0], ranks[1], ranks[2]);
        var reaches = Reaches = new Reach[pattern.Size];
        for (var i = 0; i < reaches.Length; i++)
        {
            reaches[i].Level = (normal.X * x[i]) + (normal.Y * y[i]) + (normal.Z * z[i]);
        }

        for (var i = 0; i < reaches.Length; i++)
        {
            var lowest = reaches[i].Level;
            foreach (var neighbour in pattern.Neighbours(i))
            {
                lowest = Math.Min(lowest, reaches[neighbour].Level);
            }

            reaches[i].LowestNeighbour = lowest;
        }
    }

    public Reach[] Reaches { get; }

    /// <summary>The three axes, then the diagonals.</summary>
    public static CutDirection[] All(SymmetricPattern pattern, double[] coordinates)
    {
        var ranks = new int[3][];
        Workers.For(3, axis => ranks[axis] = Ranks(coordinates, axis, pattern.Size));
        var directions = new CutDirection[Normals.Length];
        Workers.For(directions.Length, i => directions[i] = new CutDirection(pattern, ranks, Normals[i]));
        return directions;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Lowest, int Highest) Extent(ReadOnlySpan<int> unknowns)
    {
        var (reaches, lowest, highest) = (Reaches, int.MaxValue, int.MinValue);
        foreach (var unknown in unknowns)
        {
            lowest = Math.Min(lowest, reaches[unknown].Level);
            highest = Math.Max(highest, reaches[unknown].Level);
        }

        return (lowest, highest);
    }

    /// <summary>The cut that is smallest for the product of the parts it leaves. Its cost is infinite if none leaves two parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Level, double Cost) BestCut(ReadOnlySpan<int> unknowns)
    {
        var (lowest, highest) = Extent(unknowns);

        // Scattered points have as many levels as the whole matrix has unknowns; a small part tries only some of them.
        var shift = 0;
        while ((highest - lowest) >> shift > Math.Max(unknowns.Length, 255))
        {
            shift++;
        }

        var bins = ((highest - lowest) >> shift) + 1;
        var counts = bins <= 512 ? stackalloc int[2 * bins] : new int[2 * bins];
        var reaches = Reaches;
        foreach (var unknown in unknowns)
        {
            var reach = reaches[unknown];
            counts[2 * ((reach.Level - lowest) >> shift)]++;
            counts[(2 * (Math.Max(reach.LowestNeighbour - lowest, 0) >> shift)) + 1]++;
        }

        var best = (Level: 0, Cost: double.PositiveInfinity);
        for (int bin = 1, below = 0, reachingBelow = 0; bin < bins; bin++)
        {
            below += counts[(2 * bin) - 2];
            reachingBelow += counts[(2 * bin) - 1];
            var pairs = (double)below * (unknowns.Length - reachingBelow);
            var cost = (reachingBelow - below + 1) / pairs;
            if (cost < best.Cost)
            {
                best = (lowest + (bin << shift), cost);
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Ranks(double[] coordinates, int axis, int size)
    {
        var rankOf = new Dictionary<long, int>();
        for (var i = 0; i < size; i++)
        {
            rankOf[Key(coordinates[(3 * i) + axis])] = 0;
        }

        var keys = new long[rankOf.Count];
        rankOf.Keys.CopyTo(keys, 0);
        Array.Sort(keys);
        for (var rank = 0; rank < keys.Length; rank++)
        {
            rankOf[keys[rank]] = rank;
        }

        var ranks = new int[size];
        for (var i = 0; i < size; i++)
        {
            ranks[i] = rankOf[Key(coordinates[(3 * i) + axis])];
        }

        return ranks;

        // Integers in the order of the numbers, which hash and sort faster than they do.
        static long Key(double value) => value < 0 ? -BitConverter.DoubleToInt64Bits(-value) : BitConverter.DoubleToInt64Bits(value + 0.0);
    }

    public record struct Reach(int Level, int LowestNeighbour);
}
