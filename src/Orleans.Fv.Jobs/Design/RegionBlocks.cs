using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>The parameters of a design: equal blocks of its region, each with an unknown change of its ground.</summary>
internal sealed class RegionBlocks
{
    // Scoring a choice takes the square of the count, and a few hundred blocks are more than most surveys resolve.
    private const double UsualCount = 500;

    private readonly Box region;
    private readonly GridShape shape;

    /// <exception cref="InputException">The counts do not suit the region.</exception>
    public RegionBlocks(Box region, IReadOnlyList<int> counts)
    {
        (this.region, counts) = (region, counts.Count > 0 ? counts : NearCubes(region));
        shape = counts is [> 0 and var x, > 0 and var y, > 0 and var z] && (double)x * y * z <= JobLimits.DesignBlocks &&
            Enumerable.Range(0, 3).All(axis => counts[axis] == 1 || double.IsFinite(region[axis].Length))
            ? new(x, y, z)
            : throw new InputException(
                $"design.blocks is [{string.Join(", ", counts)}]. Give three counts whose product is at most {JobLimits.DesignBlocks}, " +
                "with 1 for an axis on which design.region has no bounds.");
    }

    public int Count => shape.Count;

    /// <summary>For each free cell, the blocks that it lies in and its share in each.</summary>
    public (int Block, double Share)[][] Shares(ModelSpace space) => Array.ConvertAll(space.FreeCells, cell =>
    {
        var box = Box.Around(Enumerable.Range(0, 8).Select(corner => space.Mesh.Corner(cell, corner)));
        return (from x in Overlaps(0, box.X)
                from y in Overlaps(1, box.Y)
                from z in Overlaps(2, box.Z)
                select (shape.Index(x.Index, y.Index, z.Index), x.Share * y.Share * z.Share)).ToArray();
    });

    private static int[] NearCubes(Box region)
    {
        var (counts, left) = (new[] { 1, 1, 1 }, UsualCount);
        int[] axes = [.. Enumerable.Range(0, 3).Where(axis => double.IsFinite(region[axis].Length)).OrderBy(axis => region[axis].Length)];
        foreach (var (done, axis) in axes.Index())
        {
            var side = Math.Pow(
                axes.Skip(done).Aggregate(1.0, (volume, other) => volume * region[other].Length) / left, 1.0 / (axes.Length - done));
            left /= counts[axis] = Math.Max(1, (int)Math.Round(region[axis].Length / side));
        }

        return counts;
    }

    private IEnumerable<(int Index, double Share)> Overlaps(int axis, Interval cell)
    {
        double Place(double at) => Math.Clamp((at - region[axis].Min) / region[axis].Length * shape[axis], 0, shape[axis]);
        var span = shape[axis] == 1 ? default : new Interval(Place(cell.Min), Place(cell.Max));
        return span.Length == 0
            ? [(Math.Min((int)span.Min, shape[axis] - 1), 1)]
            : Enumerable.Range((int)span.Min, (int)Math.Ceiling(span.Max) - (int)span.Min)
            .Select(i => (i, span.Overlap(new(i, i + 1)) / span.Length));
    }
}
