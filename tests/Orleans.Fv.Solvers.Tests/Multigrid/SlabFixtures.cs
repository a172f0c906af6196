using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;

namespace Orleans.Fv.Solvers.Tests;

/// <summary>
/// Carries values between slabs and plain arrays. A plain array holds one block of complex numbers for each component, in the
/// order of a mesh's nodes; an edge or a face goes by its lowest node.
/// </summary>
internal static unsafe class SlabFixtures
{
    /// <summary>The relative error that a few dozen steps in single precision may leave.</summary>
    public const double SinglePrecision = 3e-6;

    public static GridShape Nodes(this SlabGrid grid) => new(grid.Cells.X + 1, grid.Cells.Y + 1, grid.Cells.Z + 1);

    public static Complex[] Read(this SlabArrays arrays, int parts = 2) => [.. Slots(arrays, parts).Select(slot =>
        slot.Index < 0 ? 0 : new Complex(arrays[slot.Array][slot.Index], parts == 2 ? arrays[slot.Array + 1][slot.Index] : 0))];

    public static SlabArrays ToSlabs(this Complex[] values, SlabGrid grid, int parts = 2)
    {
        var arrays = new SlabArrays(grid, parts * values.Length / grid.Nodes().Count);
        arrays.Write(values, parts);
        return arrays;
    }

    /// <summary>Random values in the components and at the nodes that a rule picks, and zeros elsewhere.</summary>
    public static Complex[] RandomField(
        GridShape nodes, int components, int parts, int seed, Func<int, int, bool> isUsed, double least = -1)
    {
        var count = components * nodes.Count;
        var values = Samples.Random(2 * count, seed, least, 1);
        return [.. Enumerable.Range(0, count).Select(at =>
            isUsed(at / nodes.Count, at % nodes.Count) ? new Complex(values[at], parts == 2 ? values[count + at] : 0) : 0)];
    }

    /// <summary>Voltages on the inner edges, and after them, if there are four components, potentials on the inner nodes.</summary>
    public static Complex[] InnerField(GridShape nodes, int components, int seed) =>
        RandomField(nodes, components, parts: 2, seed, (component, node) => nodes.IsInner(node, along: component));

    /// <summary>A network with leaks, or else one whose surface is grounded.</summary>
    public static Conductances RandomNetwork(SlabGrid grid, int parts, int seed)
    {
        var (nodes, network) = (grid.Nodes(), new Conductances(grid, parts, grid.IsGrounded));
        bool IsUsed(int axis, int node) => axis == Conductances.Leaks ? !grid.IsGrounded : nodes.HasNext(axis, node);
        network.Arrays.Write(RandomField(nodes, 4, parts, seed, IsUsed, least: 0.1), parts);
        network.ClearSurface();
        return network;
    }

    /// <summary>G: the rise of a potential along each edge.</summary>
    public static Complex[] Gradient(GridShape nodes, Complex[] potentials)
    {
        var rises = new Complex[3 * nodes.Count];
        foreach (var (axis, node, next) in nodes.Links())
        {
            rises[(axis * nodes.Count) + node] = potentials[next] - potentials[node];
        }

        return rises;
    }

    /// <summary>Gᵀ: what the currents along the edges bring to each node.</summary>
    public static Complex[] Inflow(GridShape nodes, Complex[] currents)
    {
        var inflow = new Complex[nodes.Count];
        foreach (var (axis, node, next) in nodes.Links())
        {
            inflow[next] += currents[(axis * nodes.Count) + node];
            inflow[node] -= currents[(axis * nodes.Count) + node];
        }

        return inflow;
    }

    private static void Write(this SlabArrays arrays, Complex[] values, int parts)
    {
        foreach (var ((array, index), value) in Slots(arrays, parts).Zip(values).Where(pair => pair.First.Index >= 0))
        {
            arrays[array][index] = (float)value.Real;
            if (parts == 2)
            {
                arrays[array + 1][index] = (float)value.Imaginary;
            }
        }
    }

    /// <summary>A node without a slot has a negative index.</summary>
    private static IEnumerable<(int Array, nint Index)> Slots(SlabArrays arrays, int parts) =>
        from component in Enumerable.Range(0, arrays.Count / parts)
        from at in Enumerable.Range(0, arrays.Grid.Nodes().Count).Select(arrays.Grid.Nodes().Position)
        select (component * parts, at.I < arrays.Grid.Columns ? arrays.Grid.Index(at.I, at.J, at.K) : -1);
}
