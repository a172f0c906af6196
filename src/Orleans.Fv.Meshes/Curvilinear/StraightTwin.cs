using System.Runtime.CompilerServices;

namespace Orleans.Fv.Meshes;

/// <summary>
/// Carries a logically rectangular mesh over to the tensor mesh that straightens it. J is the derivative of a position in the mesh by
/// that in the twin, at the centre of a cell.
/// </summary>
internal static class StraightTwin
{
    /// <summary>det J · J⁻¹ T J⁻ᵀ, for a property that acts on fields along edges.</summary>
    public static TensorValues AlongStraightEdges(this Mesh mesh, TensorValues values) =>
        mesh.Mapped(values, (spans, tensor) => InFrame(spans.Dual(), tensor).Times(spans.Volume));

    /// <summary>Jᵀ T J / det J, for a property that acts on fluxes across faces.</summary>
    public static TensorValues AcrossStraightFaces(this Mesh mesh, TensorValues values) =>
        mesh.Mapped(values, (spans, tensor) => InFrame(spans, tensor).Times(1 / spans.Volume));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static BentEdge BentEdge(this Mesh mesh, int edge)
    {
        var straight = mesh.Straightened()!;
        var axis = edge < straight.FirstEdge(1) ? 0 : edge < straight.FirstEdge(2) ? 1 : 2;
        var (i, j, k) = straight.Edges(axis).Position(edge - straight.FirstEdge(axis));
        var (start, node) = (new GridShape(i, j, k), straight.Nodes.Index(i, j, k));
        Vector3D Position(int index) => mesh is CurvilinearMesh bent ? bent.Nodes[index] : straight.NodePosition(index);
        return new(axis, start, Position(node), Position(node + straight.Nodes.Stride(axis)), straight.Axes[axis].Widths[start[axis]]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SymmetricTensor InFrame(Frame frame, SymmetricTensor tensor)
    {
        var (x, y, z) = (tensor.Times(frame.X), tensor.Times(frame.Y), tensor.Times(frame.Z));
        return new(x.Dot(frame.X), y.Dot(frame.Y), z.Dot(frame.Z), x.Dot(frame.Y), x.Dot(frame.Z), y.Dot(frame.Z));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static TensorValues Mapped(this Mesh mesh, TensorValues values, Func<Frame, SymmetricTensor, SymmetricTensor> map)
    {
        if (mesh is not CurvilinearMesh bent)
        {
            return values;
        }

        var (straight, nodes) = (bent.Straightened(), bent.Nodes);
        AxisValues Empty() => new(new double[values.Count], new double[values.Count], new double[values.Count]);
        var (diagonal, couplings) = (Empty(), Empty());
        for (var cell = 0; cell < values.Count; cell++)
        {
            var (i, j, k) = straight.Cells.Position(cell);

            [MethodImpl(MethodImplOptions.AggressiveOptimization)]
            Vector3D Span(int axis, int along)
            {
                var (first, own) = (straight.Nodes.Index(i, j, k), straight.Nodes.Stride(axis));
                var (next, last) = (straight.Nodes.Stride((axis + 1) % 3), straight.Nodes.Stride((axis + 2) % 3));
                Vector3D Edge(int from) => nodes[from + own] - nodes[from];
                var sum = Edge(first) + Edge(first + next) + Edge(first + last) + Edge(first + next + last);
                return 0.25 / straight.Axes[axis].Widths[along] * sum;
            }

            (diagonal.X[cell], diagonal.Y[cell], diagonal.Z[cell], couplings.X[cell], couplings.Y[cell], couplings.Z[cell]) =
                map(new(Span(0, i), Span(1, j), Span(2, k)), values[cell]);
        }

        return new(diagonal, couplings);
    }
}

/// <summary>An edge of a logically rectangular mesh.</summary>
/// <param name="Axis">The logical axis that it runs along.</param>
/// <param name="Start">The indices of its first node.</param>
/// <param name="From">The position of that node.</param>
/// <param name="To">That of its last.</param>
/// <param name="StraightLength">Its length in the straight twin.</param>
internal readonly record struct BentEdge(int Axis, GridShape Start, Vector3D From, Vector3D To, double StraightLength)
{
    /// <summary>What a uniform field is multiplied with to give the twin's unknown.</summary>
    public Vector3D Tangent => 1 / StraightLength * (To - From);
}
