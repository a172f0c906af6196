using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers.Tests;

/// <summary>The neighbours in an array of nodes, for plain twins.</summary>
internal static class GridWalks
{
    public static int Along(this GridShape nodes, int axis, int node) => node / nodes.Stride(axis) % nodes[axis];

    public static bool HasNext(this GridShape nodes, int axis, int node) => nodes.Along(axis, node) < nodes[axis] - 1;

    /// <summary>Every pair of neighbours, in the order of a tensor mesh's edges.</summary>
    public static IEnumerable<(int Axis, int Node, int Next)> Links(this GridShape nodes) =>
        from axis in Enumerable.Range(0, 3)
        from node in Enumerable.Range(0, nodes.Count)
        where nodes.HasNext(axis, node)
        select (axis, node, node + nodes.Stride(axis));

    /// <summary>Whether a node, or the edge from it along an axis, is clear of the surface.</summary>
    public static bool IsInner(this GridShape nodes, int node, int? along = null) =>
        Enumerable.Range(0, 3).All(axis => nodes.HasNext(axis, node) && (axis == along || nodes.Along(axis, node) > 0));
}
