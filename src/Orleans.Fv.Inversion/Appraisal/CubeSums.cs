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

    private readonly double[][] edges;
    private readonly GridShape shape;
    private readonly int[] bins;
    private readonly Box[] cubes;

    public CubeSums(CellCubes cells)
    {
        (var centres, cubes) = cells;
        double[][] rows = [.. Enumerable.Range(0, 3).Select(axis => centres.Select(at => at[axis]).Distinct().Order().ToArray())];
        edges = Array.ConvertAll(rows, row => Edges(row, Array.Exists(rows, other => other.Length == 1) ? MostBinsInAPlane : MostBins));
        shape = new(edges[0].Length, edges[1].Length, edges[2].Length);
        bins = Array.ConvertAll(centres, at => shape.Index(Place(0, at.X).Bin + 1, Place(1, at.Y).Bin + 1, Place(2, at.Z).Bin + 1));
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

        Workers.ForChunks(sums.Length, 4096, (first, count) =>
        {
            var sides = new (int Bin, double Part)[6];
            for (var cell = first; cell < first + count; cell++)
            {
                for (var axis = 0; axis < 3; axis++)
                {
                    (sides[2 * axis], sides[(2 * axis) + 1]) = (Place(axis, cubes[cell][axis].Min), Place(axis, cubes[cell][axis].Max));
                }

                sums[cell] = Sum(table, sides, axis: 2, offset: 0);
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

    /// <summary>The difference of the interpolated sums at a cube's two sides, along one axis and those before it.</summary>
    private double Sum(double[] table, (int Bin, double Part)[] sides, int axis, int offset)
    {
        var (low, high) = (sides[2 * axis], sides[(2 * axis) + 1]);
        double At(int edge) => axis == 0 ? table[offset + edge] : Sum(table, sides, axis - 1, offset + (edge * shape.Stride(axis)));
        return double.Lerp(At(high.Bin), At(high.Bin + 1), high.Part) - double.Lerp(At(low.Bin), At(low.Bin + 1), low.Part);
    }

    private (int Bin, double Part) Place(int axis, double at)
    {
        var found = edges[axis].AsSpan().BinarySearch(at);
        var bin = Math.Clamp(found >= 0 ? found : ~found - 1, 0, edges[axis].Length - 2);
        return (bin, Math.Clamp((at - edges[axis][bin]) / (edges[axis][bin + 1] - edges[axis][bin]), 0, 1));
    }
}
