using CSparse.Double;

namespace Orleans.Fv.Meshes.Tests;

/// <summary>Meshes of one box, and smooth fields on them.</summary>
internal static class Fixtures
{
    public static readonly Interval[] Extents = [new(0.2, 1.5), new(-0.4, 0.5), new(0.3, 1.1)];

    public static readonly int[] Sizes = [8, 16, 32];

    public static TensorMesh Make(int dimension, int size, bool stretched = true) =>
        new([.. Enumerable.Range(0, dimension).Select(axis => MakeAxis(Extents[axis], size * (4 - axis) / 4, stretched))]);

    /// <summary>The wave vector of one component of <see cref="Field"/>, within the mesh's dimensions.</summary>
    public static Vector3D Wave(int component, int dimension) =>
        new(0.7 + (0.4 * component), dimension > 1 ? 1.3 - (0.9 * component) : 0, dimension > 2 ? -0.6 - (0.3 * component) : 0);

    public static double Field(int component, int dimension, Vector3D at) => Math.Exp(Wave(component, dimension).Dot(at));

    public static Vector3D Gradient(int component, int dimension, Vector3D at) =>
        Field(component, dimension, at) * Wave(component, dimension);

    public static Vector3D Vector(int dimension, Vector3D at) =>
        new(Field(0, dimension, at), dimension > 1 ? Field(1, dimension, at) : 0, dimension > 2 ? Field(2, dimension, at) : 0);

    public static double[] OnCells(this Mesh mesh, Func<Vector3D, double> field) => Table(mesh.CellCount, i => field(mesh.CellCentre(i)));

    public static double[] OnNodes(this Mesh mesh, Func<Vector3D, double> field) => Table(mesh.NodeCount, i => field(mesh.NodePosition(i)));

    public static double[] OnEdges(this Mesh mesh, Func<Vector3D, Vector3D> field) =>
        Table(mesh.EdgeCount, i => field(mesh.EdgeCentre(i)).Dot(mesh.EdgeTangent(i)));

    public static double[] OnFaces(this Mesh mesh, Func<Vector3D, Vector3D> field) =>
        Table(mesh.FaceCount, i => field(mesh.FaceCentre(i)).Dot(mesh.FaceNormal(i)));

    /// <summary>A tensor times a factor in each cell, in the blocks that an inner product takes.</summary>
    public static double[] Components(this Mesh mesh, SymmetricTensor tensor, double[] factors)
    {
        double[] components = mesh.Dimension switch
        {
            1 => [tensor.Xx],
            2 => [tensor.Xx, tensor.Yy, tensor.Xy],
            _ => [tensor.Xx, tensor.Yy, tensor.Zz, tensor.Xy, tensor.Xz, tensor.Yz],
        };
        return [.. components.SelectMany(value => factors.Select(factor => factor * value))];
    }

    public static double[] Table(int count, Func<int, double> value) => [.. Enumerable.Range(0, count).Select(value)];

    public static double[] Times(this SparseMatrix matrix, double[] vector)
    {
        Assert.Equal(matrix.ColumnCount, vector.Length);
        var result = new double[matrix.RowCount];
        matrix.Multiply(vector, result);
        return result;
    }

    private static Axis MakeAxis(Interval extent, int count, bool stretched) =>
        new([.. Table(count + 1, i => (double)i / count).Select(t => extent.Min + (extent.Length * (stretched ? t * (2 + t) / 3 : t)))]);
}
