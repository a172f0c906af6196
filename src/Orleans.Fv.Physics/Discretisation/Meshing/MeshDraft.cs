using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A design whose size can be asked before it is built, since it may be far too large.</summary>
internal sealed class MeshDraft(MeshFactory factory, TensorDesign design)
{
    public double Cells =>
        factory.Kind is MeshKind.Tensor or MeshKind.Curvilinear ? Axes.Aggregate(1.0, (cells, axis) => cells * axis.Count) : Mesh.CellCount;

    public Mesh Mesh => field ??= factory.Kind == MeshKind.Tensor ? TensorDesign.MeshOf(Axes) : factory.Build(design);

    public GradedMesh Graded => new(Mesh, grade => factory.Build(factory.Completed(design).At(grade, factory.FollowedModelAxes)));

    private Axis[] Axes => field ??= factory.Completed(design).BuildAxes();
}
