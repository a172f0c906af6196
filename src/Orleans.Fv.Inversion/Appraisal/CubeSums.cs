using Orleans.Fv.Meshes;

namespace Orleans.Fv.Inversion;

/// <summary>Sums the cells' values over a cube around each of them, on any mesh, by cumulative sums on a grid of bins.</summary>
internal sealed class CubeSums
{
    private const int MostBins = 150;

    private readonly GridShape shape;
    private readonly int[] bins;
    private readonly (GridShape Low, GridShape High)[] cubes;
    private readonly double[] scales;

    /// <param name="centres">Of the cells.</param>
    /// <param name="reaches">Half the side of each cube.</param>
    /// <param name="volumes">Of the cells. A sum is scaled down where whole bins hold more than its cube.</param>
    public CubeSums(Vector3D[] centres, double[] reaches, double[] volumes)
    {
        double[][] starts = [.. Enumerable.Range(0, 3).Select(axis =>
        {
            double[] distinct = [.. centres.Select(at => at[axis]).Distinct().Order()];
            return distinct.Where((_, i) => i % (1 + (distinct.Length / MostBins)) == 0).ToArray();
        })];

        // Bins count from 1, and entry 0 of each axis stays empty.
        int Bin(int axis, double at)
        {
            var found = Array.BinarySearch(starts[axis], at);
            return found >= 0 ? found + 1 : ~found;
        }

        GridShape Bins(Vector3D at, double shift) => new(Bin(0, at.X + shift), Bin(1, at.Y + shift), Bin(2, at.Z + shift));
        shape = new(starts[0].Length + 1, starts[1].Length + 1, starts[2].Length + 1);
        var own = Array.ConvertAll(centres, at => Bins(at, 0));
        bins = Array.ConvertAll(own, bin => shape.Index(bin.X, bin.Y, bin.Z));
        cubes = [.. centres.Select((at, i) =>
        {
            var low = Bins(at, -reaches[i]);
            return (new GridShape(Math.Min(low.X, own[i].X - 1), Math.Min(low.Y, own[i].Y - 1), Math.Min(low.Z, own[i].Z - 1)), Bins(at, reaches[i]));
        })];
        scales = [.. volumes.Select(_ => 1.0)];
        scales = [.. Sum(volumes).Select((held, i) => Math.Min(1, Math.Max(volumes[i], Math.Pow(2 * reaches[i], 3)) / Math.Max(held, volumes[i])))];
    }

    public double[] Sum(double[] values)
    {
        var table = new double[shape.Count];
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

        return [.. cubes.Select((cube, cell) =>
        {
            var (low, high) = cube;
            double Strip(int j, int k) => table[shape.Index(high.X, j, k)] - table[shape.Index(low.X, j, k)];
            return scales[cell] * (Strip(high.Y, high.Z) - Strip(low.Y, high.Z) - Strip(high.Y, low.Z) + Strip(low.Y, low.Z));
        })];
    }
}
