using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>The coefficients on a <see cref="TreeGrid"/>, by the corner rule.</summary>
/// <param name="Admittances">Y of each edge.</param>
/// <param name="Leaks">The admittance from each node to infinity.</param>
/// <param name="Reluctances">W of each face; null for steady currents, which have only potentials.</param>
internal sealed record TreeNetwork(Phasor[] Admittances, Phasor[] Leaks, double[]? Reluctances)
{
    public static TreeNetwork On(TreeGrid grid, bool hasEdges) =>
        new(new Phasor[3 * grid.Count], new Phasor[grid.Count], hasEdges ? new double[3 * grid.Count] : null);

    /// <summary>What a cell adds to each of its edges along an axis, for a unit of admittivity.</summary>
    public static double OfEdge(Vector3D widths, int axis) => widths[(axis + 1) % 3] * widths[(axis + 2) % 3] / (4 * widths[axis]);

    /// <summary>What a cell adds to each of its faces across an axis, for a unit of reluctivity.</summary>
    public static double OfFace(Vector3D widths, int axis) => widths[axis] / (2 * widths[(axis + 1) % 3] * widths[(axis + 2) % 3]);
}

/// <summary>Values on the nodes of a <see cref="TreeGrid"/>, and on its edges unless the currents are steady.</summary>
internal sealed record TreeValues(Phasor[] Nodes, Phasor[]? Edges)
{
    public static TreeValues On(TreeGrid grid, bool hasEdges) => new(new Phasor[grid.Count], hasEdges ? new Phasor[3 * grid.Count] : null);

    public void Clear()
    {
        Nodes.AsSpan().Clear();
        Edges.AsSpan().Clear();
    }
}
