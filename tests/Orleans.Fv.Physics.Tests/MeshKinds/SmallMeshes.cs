using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics.Tests;

/// <summary>A few hundred cells of each kind around the origin, with air above z = 0.</summary>
internal static class SmallMeshes
{
    public static readonly Material Tilted = new(SymmetricTensor.FromPrincipal(new(0.05, 0.04, 0.01), 35, 60));

    public static Mesh Of(MeshKind kind)
    {
        var axis = new Axis([-150, -70, -30, 0, 30, 70, 150]);
        return kind switch
        {
            MeshKind.Tensor => new TensorMesh(axis, axis, axis),
            MeshKind.Curvilinear => CurvilinearMesh.FromTensor(new(axis, axis, axis), at =>
                at + new Vector3D(0.1 * at.Z, 8 * Math.Sin(at.X / 50), 0.1 * at.Z * Math.Sin(at.Y / 60))),
            MeshKind.Octree => TreeMesh.Refine([.. Enumerable.Repeat(Axis.Uniform(-160, 160, 16), 3)], box =>
                box.DistanceTo(Box.Around(new Vector3D(10, 5, -5))) < box.X.Length / 2),
            _ => new CylindricalMesh(Axis.Uniform(0, 150, 12), Axis.Uniform(-150, 150, 20)),
        };
    }
}
