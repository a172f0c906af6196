using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion;

/// <summary>
/// Sums the cells' values over a cube around each of them, on any mesh. The cells are put in a grid of bins by their centres, and a
/// cube takes its share of each bin from cumulative sums.
/// </summary>
internal sealed class CubeSums
{
    // Along one axis, of cells that fill a volume and of those that lie in a plane.
    private const int MostBins = 150, MostBinsInAPlane = 1500;
    private const int Chunk = 4096;

    private readonly double[][] edges;
    private readonly GridShape shape;
    private readonly int[] bins;

    // For each cell, the low and the high side of its cube along each axis in turn.
    private readonly Side[] sides;

    public CubeSums(CellCubes cells)
    {
        var (centres, cubes) = cells;
        var rows = new double[3][];
        Workers.For(3, axis => rows[axis] = [.. centres.Select(at => at[axis]).Distinct().Order()]);
        edges = Array.ConvertAll(rows, row => Edges(row, Array.Exists(rows, other => other.Length == 1) ? MostBinsInAPlane : MostBins));
        shape = new(edges[0].Length, edges[1].Length, edges[2].Length);
        (bins, sides) = (new int[centres.Length], new Side[6 * centres.Length]);
        Workers.ForChunks(centres.Length, Chunk, (first, count) =>
        {
            for (var cell = first; cell < first + count; cell++)
            {
                for (var axis = 0; axis < 3; axis++)
                {
                    bins[cell] += (Place(axis, centres[cell][axis]).Bin + 1) * shape.Stride(axis);
                    sides[(6 * cell) + (2 * axis)] = Place(axis, cubes[cell][axis].Min);
                    sides[(6 * cell) + (2 * axis) + 1] = Place(axis, cubes[cell][axis].Max);
                }
            }
        });
    }

    public double[] Sum(double[] values)
    {
        var (table, sums) = (new double[shape.Count], new double[bins.Length]);
        for (var cell = 0; cell < bins.Length; cell++)
        {
            table[bins[cell]] += values[cell];
        }

        for (var axis = 0; axis < 3; axis++)
        {
            var (stride, run) = (shape.Stride(axis), shape.Stride(axis) * shape[axis]);
            for (var start = 0; start < table.Length; start += run)
            {
                for (var i = start + stride; i < start + run; i++)
                {
                    table[i] += table[i - stride];
                }
            }
        }

        Workers.ForChunks(sums.Length, Chunk, (first, count) =>
        {
            for (var cell = first; cell < first + count; cell++)
            {
                sums[cell] = Sum(table, sides.AsSpan(6 * cell, 6));
            }
        });
        return sums;
    }

    /// <summary>Halfway between the centres. Along an axis with one centre, every cube holds the whole.</summary>
    private static double[] Edges(double[] centres, int most)
    {
        double[] some = [.. centres.Where((_, i) => i % (1 + (centres.Length / most)) == 0)];
        return some.Length == 1
            ? [some[0] - 1e-6, some[0] + 1e-6]
            : [(1.5 * some[0]) - (0.5 * some[1]), .. some.Zip(some.Skip(1), (one, next) => (one + next) / 2),
            (1.5 * centres[^1]) - (0.5 * centres[^2])];
    }

    /// <summary>One of the four edges of bins from which the difference between two sides is interpolated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Edge, double Weight) Tap(Side low, Side high, int tap) => tap switch
    {
        0 => (low.Bin, low.Part - 1),
        1 => (low.Bin + 1, -low.Part),
        2 => (high.Bin, 1 - high.Part),
        _ => (high.Bin + 1, high.Part),
    };

    /// <summary>The difference of the interpolated sums at a cube's two sides, along each axis in turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Sum(double[] table, ReadOnlySpan<Side> cube)
    {
        var (west, east, sum) = (cube[0], cube[1], 0.0);
        for (var up = 0; up < 4; up++)
        {
            var (k, ofLevel) = Tap(cube[4], cube[5], up);
            for (var north = 0; north < 4; north++)
            {
                var (j, ofRow) = Tap(cube[2], cube[3], north);
                var row = table.AsSpan(shape.Index(0, j, k));
                sum += ofLevel * ofRow *
                    (double.Lerp(row[east.Bin], row[east.Bin + 1], east.Part) - double.Lerp(row[west.Bin], row[west.Bin + 1], west.Part));
            }
        }

        return sum;
    }

    private Side Place(int axis, double at)
    {
        var found = edges[axis].AsSpan().BinarySearch(at);
        var bin = Math.Clamp(found >= 0 ? found : ~found - 1, 0, edges[axis].Length - 2);
        return new(bin, Math.Clamp((at - edges[axis][bin]) / (edges[axis][bin + 1] - edges[axis][bin]), 0, 1));
    }

    /// <summary>The bin that a cube's side passes through, and the part of it that lies before the side.</summary>
    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct Side(int Bin, double Part);
}
