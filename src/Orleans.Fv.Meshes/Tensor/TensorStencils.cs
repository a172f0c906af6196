using CSparse.Double;

namespace Orleans.Fv.Meshes;

/// <summary>The differences and the linear interpolation of a tensor mesh, as sparse matrices.</summary>
internal static class TensorStencils
{
    public static SparseMatrix Gradient(TensorMesh mesh)
    {
        var matrix = new SparseBuilder(mesh.EdgeCount, mesh.NodeCount);
        for (var axis = 0; axis < mesh.Dimension; axis++)
        {
            AddDifference(matrix, mesh, axis, mesh.Grid(Location.Nodes), mesh.Grid(Location.Edges, axis), 1);
        }

        return matrix.Build();
    }

    public static SparseMatrix Divergence(TensorMesh mesh)
    {
        var matrix = new SparseBuilder(mesh.CellCount, mesh.FaceCount);
        for (var axis = 0; axis < mesh.Dimension; axis++)
        {
            AddDifference(matrix, mesh, axis, mesh.Grid(Location.Faces, axis), mesh.Grid(Location.Cells), 1);
        }

        return matrix.Build();
    }

    /// <summary>(∇ × e)ₐ = ∂e_c/∂b − ∂e_b/∂c, with a, b, c in cyclic order.</summary>
    public static SparseMatrix Curl(TensorMesh mesh)
    {
        int[] normals = mesh.Dimension switch { 3 => [0, 1, 2], 2 => [2], _ => [] };
        var matrix = new SparseBuilder(mesh.Dimension switch { 3 => mesh.FaceCount, 2 => mesh.CellCount, _ => 0 }, mesh.EdgeCount);
        foreach (var a in normals)
        {
            var (b, c) = ((a + 1) % 3, (a + 2) % 3);
            var target = mesh.Grid(mesh.Dimension == 3 ? Location.Faces : Location.Cells, a);
            AddDifference(matrix, mesh, b, mesh.Grid(Location.Edges, c), target, 1);
            AddDifference(matrix, mesh, c, mesh.Grid(Location.Edges, b), target, -1);
        }

        return matrix.Build();
    }

    public static SparseMatrix Interpolation(TensorMesh mesh, Location location, IReadOnlyList<Vector3D> points, Vector3D direction)
    {
        var matrix = new SparseBuilder(points.Count, mesh.Count(location));
        var isVector = location is Location.Edges or Location.Faces;
        for (var row = 0; row < points.Count; row++)
        {
            var point = points[row];
            RequireInside(mesh, point, row);
            for (var block = 0; block < (isVector ? mesh.Dimension : 1); block++)
            {
                var grid = mesh.Grid(location, block);
                var (x, y, z) = (Bracket(mesh, grid, 0, point), Bracket(mesh, grid, 1, point), Bracket(mesh, grid, 2, point));
                for (var corner = 0; corner < 8; corner++)
                {
                    var (i, j, k) = (corner & 1, (corner >> 1) & 1, corner >> 2);
                    var weight = (i == 1 ? x.Part : 1 - x.Part) * (j == 1 ? y.Part : 1 - y.Part) * (k == 1 ? z.Part : 1 - z.Part);
                    if (weight != 0)
                    {
                        matrix.Add(row, grid.Index(x.Low + i, y.Low + j, z.Low + k), isVector ? weight * direction[block] : weight);
                    }
                }
            }
        }

        return matrix.Build();
    }

    /// <summary>The derivative along an axis, from a grid on its nodes to the grid at its cell centres.</summary>
    private static void AddDifference(SparseBuilder matrix, TensorMesh mesh, int axis, StaggeredGrid from, StaggeredGrid to, int sign)
    {
        for (var index = 0; index < to.Shape.Count; index++)
        {
            var (i, j, k) = to.Shape.Position(index);
            var weight = sign / mesh.Axes[axis].Widths[axis switch { 0 => i, 1 => j, _ => k }];
            matrix.Add(to.First + index, from.Index(i, j, k), -weight);
            matrix.Add(to.First + index, from.Index(i, j, k) + from.Shape.Stride(axis), weight);
        }
    }

    /// <summary>The lower of the two values around a point, and how far the point is towards the upper one.</summary>
    private static (int Low, double Part) Bracket(TensorMesh mesh, StaggeredGrid grid, int axis, Vector3D point)
    {
        if (grid.Shape[axis] == 1)
        {
            return (0, 0);
        }

        var positions = grid.IsNodal(axis, mesh) ? mesh.Axes[axis].Nodes : mesh.Axes[axis].Centres;
        var found = positions.AsSpan().BinarySearch(point[axis]);
        var low = Math.Clamp(found >= 0 ? found : ~found - 1, 0, positions.Length - 2);
        return (low, (point[axis] - positions[low]) / (positions[low + 1] - positions[low]));
    }

    private static void RequireInside(TensorMesh mesh, Vector3D point, int row)
    {
        for (var axis = 0; axis < mesh.Dimension; axis++)
        {
            if (!mesh.Axes[axis].Extent.Contains(mesh.Axes[axis].Snapped(point[axis])))
            {
                throw new InputException($"Point {row + 1} at {point} lies outside the mesh ({mesh.Bounds}). Move it, or widen the mesh.");
            }
        }
    }
}
