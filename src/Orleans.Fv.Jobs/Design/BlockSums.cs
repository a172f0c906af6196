using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>Turns derivatives by an earth's cells into those by the blocks, each in standard deviations of its prior.</summary>
internal sealed class BlockSums(RegionBlocks blocks, ModelSpace space, double spread)
{
    private readonly Lazy<(int Block, double Share)[][]> shares = new(() => blocks.Shares(space));

    public int Count => blocks.Count;

    public void Add(double[] row, Span<double> sums)
    {
        var (ofCells, first) = (shares.Value, space.FindsChargeability ? space.FirstOfChargeability : 0);
        for (var cell = 0; cell < ofCells.Length; cell++)
        {
            foreach (var (block, share) in ofCells[cell])
            {
                sums[block] += spread * share * row[first + cell];
            }
        }
    }
}
