namespace Orleans.Fv.Meshes;

/// <summary>One block of a tensor mesh's values: its cells, its nodes, or its edges or faces of one direction.</summary>
/// <param name="Shape">The counts along the axes.</param>
/// <param name="First">The number of the block's first value among all those of its location.</param>
internal readonly record struct StaggeredGrid(GridShape Shape, int First)
{
    public int Index(int i, int j, int k) => First + Shape.Index(i, j, k);

    /// <summary>Whether the values lie on the nodes of an axis, rather than at its cell centres.</summary>
    public bool IsNodal(int axis, TensorMesh mesh) => Shape[axis] > mesh.Cells[axis];
}
