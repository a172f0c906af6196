using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>How a mesh departs from the one that was designed or given, so that comparing the two shows their errors.</summary>
/// <param name="Widening">A factor on the widths of all cells, and so on their growth.</param>
/// <param name="Reach">A factor on the padding.</param>
internal readonly record struct MeshGrade(double Widening, double Reach = 1)
{
    /// <summary>A model's cells, whose sides are to be followed wherever the mesh is fine enough.</summary>
    public TensorMesh? ModelCells { get; init; }

    /// <summary>The factor on the error, which goes with the square of the widths.</summary>
    public double ErrorFactor => Widening * Widening;

    public MeshGrade Then(MeshGrade next) =>
        new(Widening * next.Widening, Reach * next.Reach) { ModelCells = next.ModelCells ?? ModelCells };
}
