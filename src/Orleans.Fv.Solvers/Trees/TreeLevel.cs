using System.Runtime.CompilerServices;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The equations Cᵀ W C a + j = b and Gᵀ j = d on one <see cref="TreeGrid"/>, with the currents j = Y (a + G ψ). They are relaxed in
/// turn (Hiptmair's smoothing), by Gauss and Seidel on whole lines across the flat cells. Values on the rim belong to coarser grids.
/// </summary>
internal sealed class TreeLevel
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly TreeGrid grid;
    private readonly int[] next, previous;
    private readonly Phasor[] admittances, leaks, potentials, voltages;
    private readonly double[] reluctances;
    private readonly bool hasEdges;
    private readonly int longestColumn;

    // The inverse pivots of the lines; zero on the rim.
    private readonly TreeValues pivots;

    public TreeLevel(TreeGrid grid, TreeNetwork network)
    {
        (this.grid, next, previous, hasEdges) = (grid, grid.Next, grid.Previous, network.Reluctances is not null);
        (admittances, leaks, reluctances) = (network.Admittances, network.Leaks, network.Reluctances ?? []);
        (Field, Source, pivots) = (TreeValues.On(grid, hasEdges), TreeValues.On(grid, hasEdges), TreeValues.On(grid, hasEdges));
        (potentials, voltages) = (Field.Nodes, Field.Edges ?? []);
        longestColumn = grid.Columns.Zip(grid.Columns.Skip(1), (start, end) => end - start).Max();
        Factorise();
    }

    /// <summary>ψ and a.</summary>
    public TreeValues Field { get; }

    /// <summary>d and b.</summary>
    public TreeValues Source { get; }

    /// <summary>Whether a site's potential is relaxed on this grid.</summary>
    public bool HasNode(int site) => !pivots.Nodes[site].IsZero;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Phasor NodeDiagonal(int site)
    {
        var diagonal = leaks[site];
        for (var axis = 0; axis < 3; axis++)
        {
            diagonal += admittances[(3 * site) + axis] + admittances[(3 * previous[(3 * site) + axis]) + axis];
        }

        return diagonal;
    }

    /// <summary>One sweep. The reversed one is its transpose.</summary>
    public void Relax(bool isReversed) => grid.ForBands(isReversed, (first, end) => Relax(first, end, isReversed));

    /// <summary>Adds the residual to the source of the next grid.</summary>
    public void Restrict(TreeTransfer transfer, TreeLevel coarse) =>
        grid.ForBands(isReversed: false, (first, end) => Restrict(grid.Columns[first], grid.Columns[end], transfer, coarse.Source));

    /// <summary>Adds the field of the next grid.</summary>
    public void Correct(TreeTransfer transfer, TreeLevel coarse) => grid.ForBands(isReversed: false, (first, end) =>
    {
        for (int site = grid.Columns[first], last = grid.Columns[end]; site < last; site++)
        {
            transfer.Interpolate(site, coarse.Field, Field);
        }
    });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factorise()
    {
        for (var site = 1; site < grid.Count; site++)
        {
            for (var axis = 0; axis < 3 && hasEdges; axis++)
            {
                if (grid.SurroundsEdge(site, axis))
                {
                    var (entry, one, other) = ((3 * site) + axis, (axis + 1) % 3, (axis + 2) % 3);
                    var faces = reluctances[(3 * site) + one] + reluctances[(3 * previous[(3 * site) + other]) + one] +
                        reluctances[(3 * site) + other] + reluctances[(3 * previous[(3 * site) + one]) + other];
                    var face = axis == 2 ? 0 : LinkAbove(site - 1, axis);
                    var pivot = admittances[entry] + new Phasor(faces, 0) - (face * face * pivots.Edges![entry - 3]);
                    pivots.Edges[entry] = pivot.Reciprocal();
                }
            }

            if (grid.SurroundsNode(site, isSurfaceFree: !hasEdges))
            {
                var link = admittances[(3 * site) - 1];
                pivots.Nodes[site] = (NodeDiagonal(site) - (link * (link * pivots.Nodes[site - 1]))).Reciprocal();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relax(int first, int end, bool isReversed)
    {
        var line = new Phasor[longestColumn];
        for (var i = first; i < end; i++)
        {
            var column = isReversed ? first + end - 1 - i : i;
            var start = grid.Columns[column];
            var steps = line.AsSpan(0, grid.Columns[column + 1] - start);
            for (var part = 0; part < (hasEdges ? 4 : 1); part++)
            {
                switch (isReversed && hasEdges ? 3 - part : part)
                {
                    case 0:
                        RelaxPotentials(start, steps);
                        break;
                    case 3:
                        RelaxAlong(start, steps.Length);
                        break;
                    case var across:
                        RelaxAcross(start, steps, axis: across - 1);
                        break;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RelaxPotentials(int start, Span<Phasor> steps)
    {
        var (inverse, step) = (pivots.Nodes, default(Phasor));
        for (int k = 0, site = start; k < steps.Length; k++, site++)
        {
            steps[k] = step = inverse[site].IsZero ? default : inverse[site] * (NodeResidual(site) + (admittances[(3 * site) - 1] * step));
        }

        step = default;
        for (int k = steps.Length - 1, site = start + k; k >= 0; k--, site--)
        {
            step = steps[k] + (inverse[site] * admittances[(3 * site) + 2] * step);
            potentials[site] += step;
        }
    }

    /// <summary>The edges across a line are coupled through the faces between them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RelaxAcross(int start, Span<Phasor> steps, int axis)
    {
        var (inverse, step) = (pivots.Edges!, default(Phasor));
        for (int k = 0, site = start; k < steps.Length; k++, site++)
        {
            var pivot = inverse[(3 * site) + axis];
            steps[k] = step = pivot.IsZero ? default : pivot * (EdgeResidual(site, axis, 1 - axis, 2) + (LinkAbove(site - 1, axis) * step));
        }

        step = default;
        for (int k = steps.Length - 1, site = start + k; k >= 0; k--, site--)
        {
            step = steps[k] + (LinkAbove(site, axis) * inverse[(3 * site) + axis] * step);
            voltages[(3 * site) + axis] += step;
        }
    }

    /// <summary>The edges along a line share no face.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RelaxAlong(int start, int count)
    {
        for (var site = start; site < start + count; site++)
        {
            if (pivots.Edges![(3 * site) + 2] is { IsZero: false } pivot)
            {
                voltages[(3 * site) + 2] += pivot * EdgeResidual(site, 2, 0, 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Restrict(int start, int end, TreeTransfer transfer, TreeValues coarse)
    {
        Span<Phasor> edges = [default, default, default];
        for (var site = start; site < end; site++)
        {
            for (var axis = 0; axis < 3 && hasEdges; axis++)
            {
                edges[axis] = EdgeResidual(site, axis, axis == 0 ? 1 : 0, axis == 2 ? 1 : 2);
            }

            transfer.Gather(site, NodeResidual(site), edges, coarse);
        }
    }

    /// <summary>The reluctance of the face between an edge across a line and the next one.</summary>
    [MethodImpl(Inline)]
    private double LinkAbove(int site, int axis) => reluctances[(3 * site) + 1 - axis];

    [MethodImpl(Inline)]
    private Phasor Current(int entry, int from, int to) =>
        admittances[entry] * (hasEdges ? potentials[to] - potentials[from] + voltages[entry] : potentials[to] - potentials[from]);

    [MethodImpl(Inline)]
    private Phasor NodeResidual(int site)
    {
        var residual = Source.Nodes[site] - (leaks[site] * potentials[site]);
        for (var axis = 0; axis < 3; axis++)
        {
            var (entry, behind) = ((3 * site) + axis, previous[(3 * site) + axis]);
            residual += Current(entry, site, next[entry]) - Current((3 * behind) + axis, behind, site);
        }

        return residual;
    }

    [MethodImpl(Inline)]
    private Phasor EdgeResidual(int site, int axis, int one, int other)
    {
        var entry = (3 * site) + axis;
        var end = next[entry];
        return Source.Edges![entry] - Current(entry, site, end) - Faces(site, end, axis, one, other) - Faces(site, end, axis, other, one);
    }

    /// <summary>W times the circulation, for the two faces that lie on either side of an edge along a second axis.</summary>
    [MethodImpl(Inline)]
    private Phasor Faces(int site, int end, int axis, int side, int normal)
    {
        var (a, here) = (voltages, 3 * site);
        var (ahead, behind, behindEnd) = (3 * next[here + side], 3 * previous[here + side], 3 * previous[(3 * end) + side]);
        return (reluctances[here + normal] * (a[here + axis] - a[ahead + axis] + (a[(3 * end) + side] - a[here + side]))) +
            (reluctances[behind + normal] * (a[here + axis] - a[behind + axis] + (a[behind + side] - a[behindEnd + side])));
    }
}
