using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A design whose size can be asked before it is built, since it may be far too large.</summary>
internal sealed class MeshDraft(MeshFactory factory, TensorDesign design)
{
    public double Cells =>
        factory.Kind is MeshKind.Tensor or MeshKind.Curvilinear ? Axes.Aggregate(1.0, (cells, axis) => cells * axis.Count) : Mesh.CellCount;

    public Mesh Mesh => field ??= factory.Kind == MeshKind.Tensor ? new TensorMesh([.. Axes]) : factory.Build(design);

    private Axis[] Axes => field ??= factory.Completed(design).BuildAxes();
}
