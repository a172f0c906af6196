using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>A box of cells of a tensor mesh. A vector on it has every edge of those cells, numbered as on a mesh of its own.</summary>
internal readonly record struct CellRange(GridShape First, GridShape Cells)
{
    public int EdgeCount => FirstEdge(3);

    public static CellRange Whole(TensorMesh mesh) => new(default, mesh.Cells);

    /// <summary>From the first cell up to, but without, the end.</summary>
    public static CellRange Between(GridShape first, GridShape end) => new(first, new(end.X - first.X, end.Y - first.Y, end.Z - first.Z));

    public int End(int axis) => First[axis] + Cells[axis];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public GridShape Edges(int axis) => new(Cells.X + (axis == 0 ? 0 : 1), Cells.Y + (axis == 1 ? 0 : 1), Cells.Z + (axis == 2 ? 0 : 1));

    public int FirstEdge(int axis) => (axis > 0 ? Edges(0).Count : 0) + (axis > 1 ? Edges(1).Count : 0) + (axis > 2 ? Edges(2).Count : 0);

    /// <summary>The number of an edge that is given by its indices in the whole mesh.</summary>
    public int Edge(int axis, int i, int j, int k) => FirstEdge(axis) + Edges(axis).Index(i - First.X, j - First.Y, k - First.Z);

    public CellRange Union(CellRange? other) => other is not { } box ? this : Between(
        new(Math.Min(First.X, box.First.X), Math.Min(First.Y, box.First.Y), Math.Min(First.Z, box.First.Z)),
        new(Math.Max(End(0), box.End(0)), Math.Max(End(1), box.End(1)), Math.Max(End(2), box.End(2))));

    /// <summary>A cell that has a given edge of a whole mesh.</summary>
    public CellRange CellOfEdge(int edge)
    {
        var axis = edge < FirstEdge(1) ? 0 : edge < FirstEdge(2) ? 1 : 2;
        var (i, j, k) = Edges(axis).Position(edge - FirstEdge(axis));
        return new(new(Math.Min(i, Cells.X - 1), Math.Min(j, Cells.Y - 1), Math.Min(k, Cells.Z - 1)), new(1, 1, 1));
    }

    public TensorMesh Of(TensorMesh mesh)
    {
        var range = this;
        return new([.. mesh.Axes.Select((axis, index) => new Axis(axis.Nodes[range.First[index]..(range.End(index) + 1)]))]);
    }
}
