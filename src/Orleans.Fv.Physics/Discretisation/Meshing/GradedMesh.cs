using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A mesh with the way to make it coarser or finer.</summary>
internal sealed record GradedMesh(Mesh Mesh, Func<MeshGrade, Mesh> Make)
{
    /// <summary>One without a design behind it, which can only have its cells cut in eight.</summary>
    public static GradedMesh Fixed(Mesh mesh) => new(mesh, grade =>
        Enumerable.Range(0, Math.Max(0, (int)Math.Round(-Math.Log2(grade.Widening)))).Aggregate(mesh, (cut, _) => cut.Halved()));

    public GradedMesh Select(Func<Mesh, Mesh> derive) => new(derive(Mesh), grade => derive(Make(grade)));
}
