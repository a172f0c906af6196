using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// The weights with which an electrode reads the nodes, and with which its current enters them. They interpolate with
/// cubics inside a block of like cells, since the potential has a kink at every interface.
/// </summary>
internal static class ElectrodeStencil
{
    private const int MostCells = 3;
    private const double LikeRatio = 1.2;

    public static SparseVector At(Vector3D point, TensorMesh mesh, AxisValues conductivity)
    {
        double[] at = [.. mesh.Axes.Select((axis, a) => axis.Snapped(point[a]))];
        var host = Host(point, mesh, conductivity);
        var (i, j, k) = mesh.Cells.Position(host);
        int[] middle = [i, j, k], low = [i, j, k], high = [i, j, k];
        bool IsLike(int cell) =>
            Enumerable.Range(0, 3).All(a => conductivity[a][cell] / conductivity[a][host] is < LikeRatio and > 1 / LikeRatio);
        bool TryGrow(int axis, int[] side, int by)
        {
            side[axis] += by;
            var grown = low[axis] >= 0 && high[axis] < mesh.Cells[axis] && Block(mesh.Cells, low, high).All(IsLike);
            side[axis] -= grown ? 0 : by;
            return grown;
        }

        var lines = new (int Node, double Weight)[3][];
        for (var axis = 0; axis < 3; axis++)
        {
            var nodes = mesh.Axes[axis].Nodes;
            var grows = !nodes.Contains(at[axis]);
            while (grows && high[axis] - low[axis] + 1 < MostCells)
            {
                // A centred stencil first; at an interface it leans to the other side.
                grows = high[axis] > middle[axis]
                    ? TryGrow(axis, low, -1) || TryGrow(axis, high, 1)
                    : TryGrow(axis, high, 1) || TryGrow(axis, low, -1);
            }

            int[] used = [.. Enumerable.Range(low[axis], high[axis] - low[axis] + 2)];
            lines[axis] = Array.ConvertAll(used, node => (node, used.Where(other => other != node)
                .Aggregate(1.0, (weight, other) => weight * (at[axis] - nodes[other]) / (nodes[node] - nodes[other]))));
        }

        return SparseVector.From((
            from x in lines[0]
            from y in lines[1]
            from z in lines[2]
            select (mesh.Nodes.Index(x.Node, y.Node, z.Node), x.Weight * y.Weight * z.Weight)).ToDictionary());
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
