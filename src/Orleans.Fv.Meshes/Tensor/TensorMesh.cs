using System.Collections.Immutable;

namespace Orleans.Fv.Meshes;

/// <summary>
/// The product of one, two or three axes. Everything is numbered with x fastest and z slowest; edges and faces
/// come in blocks by direction: x, then y, then z.
/// </summary>
public sealed class TensorMesh : Mesh
{
    /// <summary>Makes a mesh from its x axis, and its y and z axes if it has them.</summary>
    public TensorMesh(params ImmutableArray<Axis> axes)
    {
        Axes = axes;
        Cells = new(axes[0].Count, axes.Length > 1 ? axes[1].Count : 1, axes.Length > 2 ? axes[2].Count : 1);
    }

    /// <summary>The axes, in the order x, y, z.</summary>
    public ImmutableArray<Axis> Axes { get; }

    /// <inheritdoc/>
    public override string Kind => "tensor";

    /// <inheritdoc/>
    public override int CellCount => Cells.Count;

    /// <inheritdoc/>
    public override Box Bounds => new(Axes[0].Extent, Axes.Length > 1 ? Axes[1].Extent : default, Axes.Length > 2 ? Axes[2].Extent : default);

    internal GridShape Cells { get; }

    internal GridShape Nodes => Cells.Grown(0, 1).Grown(1, Axes.Length > 1 ? 1 : 0).Grown(2, Axes.Length > 2 ? 1 : 0);

    /// <inheritdoc/>
    public override Vector3D CellCentre(int cell)
    {
        var (i, j, k) = Cells.Position(cell);
        return new(Axes[0].Centres[i], Axes.Length > 1 ? Axes[1].Centres[j] : 0, Axes.Length > 2 ? Axes[2].Centres[k] : 0);
    }

    /// <inheritdoc/>
    public override double CellVolume(int cell)
    {
        var (i, j, k) = Cells.Position(cell);
        return Axes[0].Widths[i] * (Axes.Length > 1 ? Axes[1].Widths[j] : 1) * (Axes.Length > 2 ? Axes[2].Widths[k] : 1);
    }

    /// <summary>The edges that run along an axis.</summary>
    internal GridShape Edges(int axis) => Nodes.Grown(axis, -1);

    /// <summary>The faces that are normal to an axis.</summary>
    internal GridShape Faces(int axis) => Cells.Grown(axis, 1);

    internal int FirstEdge(int axis) => axis == 0 ? 0 : FirstEdge(axis - 1) + Edges(axis - 1).Count;

    internal int FirstFace(int axis) => axis == 0 ? 0 : FirstFace(axis - 1) + Faces(axis - 1).Count;
}
