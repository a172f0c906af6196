using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Joins pairs of cells along x or y. Relaxation smooths an error only along the direction in which a cell is narrowest, so cells
/// are joined only while they are narrow compared with the narrowest cells of the other axis. That suits any stretching and any
/// count. Levels along z are never joined, because vertical lines are solved exactly.
/// </summary>
internal sealed class Coarsening
{
    // In widths of the narrowest cells of the other axis. Less adds grids, and more adds iterations.
    private const double WidestPair = 4;

    private readonly double[] nodes;

    private Coarsening(SlabGrid fine, int axis, double[] nodes, int[] kept)
    {
        (Fine, Axis, this.nodes, Kept) = (fine, axis, nodes, kept);
        Coarse = new(fine.Cells.Grown(axis, kept.Length - nodes.Length), fine.IsGrounded);
        Lower = [.. Enumerable.Range(0, nodes.Length).Select(node => Array.BinarySearch(kept, node)).Select(at => at < 0 ? ~at - 1 : at)];
    }

    public SlabGrid Fine { get; }

    public SlabGrid Coarse { get; }

    public int Axis { get; }

    /// <summary>The fine node of each coarse one.</summary>
    public int[] Kept { get; }

    /// <summary>For each fine node, the coarse node on it or before it.</summary>
    public int[] Lower { get; }

    /// <summary>The steps from a mesh down to two cells along x and y. Each goes along x first, and then along y.</summary>
    public static List<(Coarsening X, Coarsening Y)> Plan(TensorMesh mesh, bool isGrounded = false)
    {
        double[] x = [.. mesh.Axes[0].Nodes], y = [.. mesh.Axes[1].Nodes];
        var (steps, grid) = (new List<(Coarsening, Coarsening)>(), new SlabGrid(mesh.Cells, isGrounded));
        while (x.Length > 3 || y.Length > 3)
        {
            var alongX = new Coarsening(grid, 0, x, Join(x, y));
            var alongY = new Coarsening(alongX.Coarse, 1, y, Join(y, x));
            steps.Add((alongX, alongY));
            (grid, x, y) = (alongY.Coarse, alongX.KeptNodes(), alongY.KeptNodes());
        }

        return steps;
    }

    public bool IsKept(int node) => Kept[Lower[node]] == node;

    /// <summary>The share of a fine cell in the width of its coarse one, to a power.</summary>
    public IEnumerable<AxisEntry> CellShares(int power) => Enumerable.Range(0, nodes.Length - 1).Select(cell =>
        new AxisEntry(cell, Lower[cell], Math.Pow((nodes[cell + 1] - nodes[cell]) / CoarseWidth(cell), power)));

    /// <summary>The weights of linear interpolation between coarse nodes.</summary>
    public IEnumerable<AxisEntry> NodeShares() => Enumerable.Range(0, nodes.Length).SelectMany<int, AxisEntry>(node => IsKept(node)
        ? [new(node, Lower[node], 1)]
        : [
            new(node, Lower[node], (nodes[node + 1] - nodes[node]) / CoarseWidth(node)),
            new(node, Lower[node] + 1, (nodes[node] - nodes[node - 1]) / CoarseWidth(node)),
        ]);

    /// <summary>The map from the fine grid to the coarse one.</summary>
    public AxisMap Down(IEnumerable<AxisEntry> entries) => new(Fine, Coarse, Axis, entries);

    /// <summary>The transpose of <see cref="Down"/>.</summary>
    public AxisMap Up(IEnumerable<AxisEntry> entries) =>
        new(Coarse, Fine, Axis, entries.Select(entry => new AxisEntry(entry.To, entry.From, entry.Weight)));

    private static int[] Join(double[] nodes, double[] otherAxis)
    {
        var widest = otherAxis.Length <= 3
            ? double.PositiveInfinity
            : WidestPair / 2 * otherAxis.Zip(otherAxis.Skip(2), (low, high) => high - low).Min();
        var kept = new List<int> { 0 };
        while (kept[^1] is var node && node < nodes.Length - 1)
        {
            kept.Add(node + (nodes.Length > 3 && node + 2 < nodes.Length && nodes[node + 2] - nodes[node] <= widest ? 2 : 1));
        }

        return [.. kept];
    }

    private double[] KeptNodes() => Array.ConvertAll(Kept, node => nodes[node]);

    private double CoarseWidth(int cell) => nodes[Kept[Lower[cell] + 1]] - nodes[Kept[Lower[cell]]];
}
