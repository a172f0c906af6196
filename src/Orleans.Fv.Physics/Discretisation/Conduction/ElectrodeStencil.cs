using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>The weights with which an electrode reads the nodes of a tensor mesh, and with which its current enters them.</summary>
internal static class ElectrodeStencil
{
    public static SparseVector At(Vector3D point, TensorMesh mesh, CellProperties cells)
    {
        var host = Host(point, mesh, cells.Conductivity.Diagonal);
        var (i, j, k) = mesh.Cells.Position(host);
        Stencil[] lines = [.. mesh.Axes.Select((axis, along) =>
        {
            var (own, stride) = (new GridShape(i, j, k)[along], mesh.Cells.Stride(along));
            bool IsInterface(int node) => cells.Differ(host + ((node - own) * stride), host + ((node - own - 1) * stride));
            return new AxisStencils(axis, IsInterface).FromNodes(own, axis.Snapped(point[along]));
        })];
        return SparseVector.Sum(Stencil.Product(mesh.Nodes, lines[0], lines[1], lines[2]));
    }

    /// <summary>Of the cells that a point touches, the one that conducts best.</summary>
    public static int Host(Vector3D point, TensorMesh mesh, AxisValues conductivity)
    {
        int[] low = [.. mesh.Axes.Select((axis, a) => axis.CellAt(axis.Snapped(point[a])))];
        int[] high = [.. mesh.Axes.Select((axis, a) => axis.CellAt(Math.BitIncrement(axis.Snapped(point[a]))))];
        return Block(mesh.Cells, low, high).MaxBy(cell => LeastConductivity(conductivity, cell));
    }

    /// <summary>A cell that is partly air conducts along its ground but not across, and gives an electrode no contact.</summary>
    public static double LeastConductivity(AxisValues conductivity, int cell) =>
        Math.Min(conductivity.X[cell], Math.Min(conductivity.Y[cell], conductivity.Z[cell]));

    private static IEnumerable<int> Block(GridShape cells, int[] low, int[] high) =>
        from k in Enumerable.Range(low[2], high[2] - low[2] + 1)
        from j in Enumerable.Range(low[1], high[1] - low[1] + 1)
        from i in Enumerable.Range(low[0], high[0] - low[0] + 1)
        select cells.Index(i, j, k);
}
