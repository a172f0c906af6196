using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>What a pass over the cells of an octree needs, whatever the model.</summary>
internal sealed class TreeCells
{
    private const int RunCells = 1024;

    private static readonly ConditionalWeakTable<TreeMesh, TreeCells> Known = [];

    private readonly TreeMesh mesh;

    // The first cells of runs. The runs of a group share no node, and so no edge.
    private readonly List<List<int>> groups = [];

    private TreeCells(TreeMesh mesh)
    {
        var isOuter = mesh.OnSurface(Location.Edges);
        (this.mesh, Edges, Nodes) = (mesh, new(mesh.Slots(Location.Edges)), new(mesh.Slots(Location.Nodes)));
        SurfaceEdges = [.. Enumerable.Range(0, isOuter.Length).Where(edge => isOuter[edge])];
        Widths = [.. Enumerable.Range(0, mesh.CellCount).Select(cell => TreeGrids.WidthsOf(mesh, cell))];
        Group();
    }

    public ComplexSlots Edges { get; }

    public ComplexSlots Nodes { get; }

    public int[] SurfaceEdges { get; }

    public Vector3D[] Widths { get; }

    public static TreeCells Of(TreeMesh mesh) => Known.GetValue(mesh, _ => new(mesh));

    /// <summary>Runs body(first cell, end cell) over all cells. It may add to their slots, and each sum keeps its order.</summary>
    public void ForRuns(Action<int, int> body)
    {
        foreach (var group in groups)
        {
            Workers.For(group.Count, i => body(group[i], Math.Min(group[i] + RunCells, mesh.CellCount)));
        }
    }

    /// <summary>Sets field to a + G ψ.</summary>
    public void Join(SplitField parts, double[] field) => Workers.ForChunks(mesh.EdgeCount, 12 * RunCells, (start, count) =>
    {
        parts.Edges.AsSpan(start, count).CopyTo(field.AsSpan(start));
        parts.Edges.AsSpan(mesh.EdgeCount + start, count).CopyTo(field.AsSpan(mesh.EdgeCount + start));
        for (var edge = start; edge < start + count; edge++)
        {
            var (cell, from, to, slope) = Ends(edge);
            (slope * (Nodes.Sum(cell, to, parts.Nodes) - Nodes.Sum(cell, from, parts.Nodes))).AddTo(field, edge);
        }
    });

    /// <summary>Sets divergence to Gᵀ b. Where only round-off is left of it, as for a loop, it is zero: air would magnify that.</summary>
    public void WriteDivergence(double[] source, double[] divergence)
    {
        const double RoundOff = 1e-14;
        var (nodes, sizes) = (mesh.Slots(Location.Nodes), new double[divergence.Length]);
        Vectors.Clear(divergence);
        for (var entry = 0; entry < source.Length; entry++)
        {
            if (source[entry] != 0)
            {
                var (part, edge) = Math.DivRem(entry, source.Length / 2);
                var (cell, from, to, slope) = Ends(edge);
                Add(nodes[cell, from], part * nodes.Count, -slope * source[entry]);
                Add(nodes[cell, to], part * nodes.Count, slope * source[entry]);
            }
        }

        for (var entry = 0; entry < divergence.Length; entry++)
        {
            divergence[entry] = Math.Abs(divergence[entry]) < RoundOff * sizes[entry] ? 0 : divergence[entry];
        }

        void Add(ReadOnlySpan<Term> terms, int offset, double flow)
        {
            foreach (var (node, weight) in terms)
            {
                divergence[offset + node] += weight * flow;
                sizes[offset + node] += Math.Abs(weight * flow);
            }
        }
    }

    /// <summary>An edge as two corners of a cell, with the inverse of its length.</summary>
    private (int Cell, int From, int To, double Slope) Ends(int edge)
    {
        var (cell, slot) = mesh.Slots(Location.Edges).Owner(edge);
        var (axis, corner, extent) = CellSlots.Describe(Location.Edges, 3, slot);
        return (cell, corner, corner + extent, 1 / Widths[cell][axis]);
    }

    /// <summary>Each run joins the first group that has none of its nodes. Past 64 groups, it is alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Group()
    {
        const int Bits = 64;
        var (nodes, groupsAt) = (mesh.Slots(Location.Nodes), new ulong[mesh.NodeCount]);
        for (var start = 0; start < mesh.CellCount; start += RunCells)
        {
            var terms = nodes.OfCells(start, Math.Min(start + RunCells, mesh.CellCount));
            var taken = 0UL;
            foreach (var term in terms)
            {
                taken |= groupsAt[term.Index];
            }

            var group = taken == ulong.MaxValue ? groups.Count : (int)ulong.TrailingZeroCount(~taken);
            foreach (var term in group < Bits ? terms : [])
            {
                groupsAt[term.Index] |= 1UL << group;
            }

            if (group == groups.Count)
            {
                groups.Add([]);
            }

            groups[group].Add(start);
        }
    }
}

/// <summary>Reads and adds to complex vectors through the slots of cells.</summary>
internal readonly struct ComplexSlots(CellSlots slots)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Phasor Sum(int cell, int slot, double[] vector)
    {
        var sum = default(Phasor);
        foreach (var (index, weight) in slots[cell, slot])
        {
            sum += weight * Phasor.At(vector, index);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(int cell, double[] vector, Span<Phasor> local)
    {
        for (var slot = 0; slot < local.Length; slot++)
        {
            local[slot] = Sum(cell, slot, vector);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scatter(int cell, ReadOnlySpan<Phasor> local, double[] vector)
    {
        for (var slot = 0; slot < local.Length; slot++)
        {
            foreach (var (index, weight) in slots[cell, slot])
            {
                (weight * local[slot]).AddTo(vector, index);
            }
        }
    }
}
