using System.Runtime.CompilerServices;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Interpolates from a <see cref="TreeGrid"/> to the next finer one, and gathers by the transpose. Potentials are trilinear. A voltage
/// is shared out along its edge and bilinear across it, so that gradients stay gradients.
/// </summary>
internal sealed class TreeTransfer
{
    private readonly TreeGrid coarse;
    private readonly long[] keys;
    private readonly int[] parents;
    private readonly Shares[] along0, along1, along2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TreeTransfer(TreeGrid fine, TreeGrid coarse)
    {
        (this.coarse, keys, parents) = (coarse, fine.Keys, new int[fine.Count]);
        (along0, along1, along2) = (Along(0), Along(1), Along(2));
        for (var site = 1; site < fine.Count; site++)
        {
            var (x, y, z) = SharesOf(site);
            parents[site] = coarse.SiteOf((x.Below * TreeGrid.Step(0)) + (y.Below * TreeGrid.Step(1)) + z.Below);
        }

        Shares[] Along(int axis) => SharesAlong(fine.Nodes[axis], coarse.Nodes[axis]);
    }

    /// <summary>The coarse site at or below a fine one.</summary>
    public int ParentOf(int site) => parents[site];

    /// <summary>Adds the coarse field at a site to the fine one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Interpolate(int site, TreeValues from, TreeValues to)
    {
        var (x, y, z) = SharesOf(site);
        Phasor node = default, edge0 = default, edge1 = default, edge2 = default;
        var (nodes, edges, next) = (from.Nodes, from.Edges, coarse.Next);
        for (int i = 0, atX = parents[site]; i < x.Count; i++, atX = next[3 * atX])
        {
            for (int j = 0, atY = atX; j < y.Count; j++, atY = next[(3 * atY) + 1])
            {
                for (int k = 0, at = atY; k < z.Count; k++, at++)
                {
                    var (u, v, w) = (x.Node(i), y.Node(j), z.Node(k));
                    node += u * v * w * nodes[at];
                    if (edges is not null)
                    {
                        edge0 += x.Edge(i) * v * w * edges[3 * at];
                        edge1 += u * y.Edge(j) * w * edges[(3 * at) + 1];
                        edge2 += u * v * z.Edge(k) * edges[(3 * at) + 2];
                    }
                }
            }
        }

        to.Nodes[site] += node;
        if (to.Edges is { } fine)
        {
            fine[3 * site] += edge0;
            fine[(3 * site) + 1] += edge1;
            fine[(3 * site) + 2] += edge2;
        }
    }

    /// <summary>Adds the residuals of a fine site's node and edges to the coarse ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(int site, in Phasor node, ReadOnlySpan<Phasor> fineEdges, TreeValues to)
    {
        var (x, y, z) = SharesOf(site);
        var (nodes, edges, next) = (to.Nodes, to.Edges, coarse.Next);
        for (int i = 0, atX = parents[site]; i < x.Count; i++, atX = next[3 * atX])
        {
            for (int j = 0, atY = atX; j < y.Count; j++, atY = next[(3 * atY) + 1])
            {
                for (int k = 0, at = atY; k < z.Count; k++, at++)
                {
                    var (u, v, w) = (x.Node(i), y.Node(j), z.Node(k));
                    nodes[at] += u * v * w * node;
                    if (edges is not null)
                    {
                        edges[3 * at] += x.Edge(i) * v * w * fineEdges[0];
                        edges[(3 * at) + 1] += u * y.Edge(j) * w * fineEdges[1];
                        edges[(3 * at) + 2] += u * v * z.Edge(k) * fineEdges[2];
                    }
                }
            }
        }
    }

    /// <summary>Adds a fine network to the coarse one: Galerkin's products, with each row's sum put on its diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Coarsen(TreeNetwork from, TreeNetwork to)
    {
        var (sums, links) = (new TreeValues(to.Leaks, to.Admittances), new Phasor[3]);
        for (var site = 1; site < parents.Length; site++)
        {
            var (x, y, z) = SharesOf(site);
            ReadOnlySpan<Shares> shares = [x, y, z];
            for (var axis = 0; axis < 3; axis++)
            {
                links[axis] = shares[axis].Length * from.Admittances[(3 * site) + axis];
                var area = shares[(axis + 1) % 3].Length * shares[(axis + 2) % 3].Length;
                for (var side = 0; side < shares[axis].Count && from.Reluctances is { } faces; side++)
                {
                    to.Reluctances![(3 * coarse.Corner(parents[site], side << axis)) + axis] +=
                        shares[axis].Node(side) * area * area * faces[(3 * site) + axis];
                }
            }

            Gather(site, from.Leaks[site], links, sums);
        }
    }

    private static Shares[] SharesAlong(double[] fine, double[] coarse)
    {
        var shares = new Shares[fine.Length];
        for (var i = 0; i + 1 < fine.Length; i++)
        {
            var width = coarse[(i / 2) + 1] - coarse[i / 2];
            shares[i] = new(i / 2, 1 + (i % 2), (fine[i] - coarse[i / 2]) / width, (fine[i + 1] - fine[i]) / width);
        }

        shares[^1] = new(coarse.Length - 1, 1, 0, 0);
        return shares;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Shares X, Shares Y, Shares Z) SharesOf(int site) =>
        (along0[TreeGrid.IndexOf(keys[site], 0)], along1[TreeGrid.IndexOf(keys[site], 1)], along2[TreeGrid.IndexOf(keys[site], 2)]);

    /// <summary>A fine node along one axis.</summary>
    /// <param name="Below">The coarse node at or below it.</param>
    /// <param name="Count">1 if it is that node, and 2 if it lies between two.</param>
    /// <param name="Position">How far it is on the way to the next.</param>
    /// <param name="Length">The part of the coarse edge that the fine edge from it takes.</param>
    private readonly record struct Shares(int Below, int Count, double Position, double Length)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Node(int side) => side == 0 ? 1 - Position : Position;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Edge(int side) => side == 0 ? Length : 0;
    }
}
