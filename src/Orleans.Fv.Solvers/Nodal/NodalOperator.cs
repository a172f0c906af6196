using System.Buffers;
using System.Collections.Immutable;
using System.Numerics.Tensors;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>The coefficients α of ∂u/∂n + α u = 0 on the two sides across an axis, in 1/m. Zero closes a side.</summary>
internal readonly record struct RobinSides(double Low, double High);

/// <summary>
/// A(σ) = Gᵀ M(σ) G + B(σ) on the nodes of a tensor mesh, where B is the diagonal that the mixed boundary condition adds.
/// A is linear in σ, so the same map and its transpose give the sensitivities.
/// </summary>
internal sealed record NodalOperator(TensorMesh Mesh, ImmutableArray<RobinSides> Sides)
{
    public NodalNetwork<double> Assemble(AxisValues conductivity)
    {
        var network = new NodalNetwork<double>(Mesh.Nodes);
        for (var axis = 0; axis < 3; axis++)
        {
            Assemble(axis, conductivity[axis], network);
        }

        return network;
    }

    /// <summary>Sets the edges along an axis from the conductivity along it, and adds that axis's part of the boundary term.</summary>
    public void Assemble(int axis, double[] conductivity, NodalNetwork<double> network)
    {
        var masses = ArrayPool<double>.Shared.Rent(Mesh.Edges(axis).Count);
        Mesh.EdgeMass(axis, conductivity, masses);
        DivideBySquaredLengths(axis, masses, network.Edges[axis], toNetwork: true);
        ArrayPool<double>.Shared.Return(masses);

        var (first, second) = (Mesh.Nodes.Stride((axis + 1) % 3), Mesh.Nodes.Stride((axis + 2) % 3));
        ForBoundaryFaces(axis, (cell, node, weight) =>
        {
            var leak = weight * conductivity[cell];
            network.Leaks[node] += leak;
            network.Leaks[node + first] += leak;
            network.Leaks[node + second] += leak;
            network.Leaks[node + first + second] += leak;
        });
    }

    /// <summary>The transpose of assembling one axis: adds to a value for each cell.</summary>
    public void AddTransposed(int axis, NodalNetwork<double> network, double[] cellValues)
    {
        var masses = ArrayPool<double>.Shared.Rent(Mesh.Edges(axis).Count);
        DivideBySquaredLengths(axis, masses, network.Edges[axis], toNetwork: false);
        Mesh.AddEdgeMassTransposed(axis, masses, cellValues);
        ArrayPool<double>.Shared.Return(masses);

        var (first, second, leaks) = (Mesh.Nodes.Stride((axis + 1) % 3), Mesh.Nodes.Stride((axis + 2) % 3), network.Leaks);
        ForBoundaryFaces(axis, (cell, node, weight) =>
            cellValues[cell] += weight * (leaks[node] + leaks[node + first] + leaks[node + second] + leaks[node + first + second]));
    }

    /// <summary>Moves values between the mesh's numbering of edges and the network's, which goes by the lower node.</summary>
    private void DivideBySquaredLengths(int axis, double[] onEdges, double[] onNodes, bool toNetwork)
    {
        var (edges, nodes) = (Mesh.Edges(axis), Mesh.Nodes);
        double[] factors = [.. Mesh.Axes[axis].Widths.Select(width => 1 / (width * width))];
        for (var k = 0; k < edges.Z; k++)
        {
            for (var j = 0; j < edges.Y; j++)
            {
                var edgeRow = onEdges.AsSpan(edges.Index(0, j, k), edges.X);
                var nodeRow = onNodes.AsSpan(nodes.Index(0, j, k), edges.X);
                var from = toNetwork ? edgeRow : nodeRow;
                var to = toNetwork ? nodeRow : edgeRow;
                if (axis == 0)
                {
                    TensorPrimitives.Multiply<double>(from, factors, to);
                }
                else
                {
                    TensorPrimitives.Multiply(from, factors[axis == 1 ? j : k], to);
                }
            }
        }
    }

    /// <summary>Calls visit(cell, the face's lowest node, α × area / 4) for each face on the open sides across an axis.</summary>
    private void ForBoundaryFaces(int axis, Action<int, int, double> visit)
    {
        var (cells, nodes, first, second) = (Mesh.Cells, Mesh.Nodes, axis == 0 ? 1 : 0, axis == 2 ? 1 : 2);
        var (firstWidths, secondWidths) = (Mesh.Axes[first].Widths, Mesh.Axes[second].Widths);
        var (cellStride, nodeStride) = (cells.Stride(first), nodes.Stride(first));
        foreach (var (alpha, cellLevel, nodeLevel) in new[] { (Sides[axis].Low, 0, 0), (Sides[axis].High, cells[axis] - 1, cells[axis]) })
        {
            for (var b = 0; b < secondWidths.Length && alpha > 0; b++)
            {
                var cell = (cellLevel * cells.Stride(axis)) + (b * cells.Stride(second));
                var node = (nodeLevel * nodes.Stride(axis)) + (b * nodes.Stride(second));
                for (var a = 0; a < firstWidths.Length; a++)
                {
                    visit(cell + (a * cellStride), node + (a * nodeStride), alpha * firstWidths[a] * secondWidths[b] / 4);
                }
            }
        }
    }
}
