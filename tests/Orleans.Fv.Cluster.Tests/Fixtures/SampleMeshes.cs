using Orleans.Fv.Meshes;

namespace Orleans.Fv.Cluster.Tests;

/// <summary>A mesh of each kind, whose numbers are exact on any processor.</summary>
internal static class SampleMeshes
{
    private static readonly Axis X = new([-7, 2, 9]), Y = new([3, 5, 11]), Z = new([-12, -5, 0]);

    public static Mesh OfKind(string kind) => kind switch
    {
        "tensor" => new TensorMesh(X, Y, Z),
        "curvilinear" => new CurvilinearMesh(
            [2, 2, 2], [.. from z in Z.Nodes from y in Y.Nodes from x in X.Nodes select new Vector3D(x, y, z + (x / 8))]),
        "octree" => new TreeMesh([X, Y, Z], [.. Enumerable.Range(0, 8).Select(cell => new TreeCell(cell % 2, cell / 2 % 2, cell / 4, 1))]),
        _ => new CylindricalMesh(new([0, 2, 5, 9, 14]), Z, 3, 4),
    };
}
