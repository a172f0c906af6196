using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>The LDLᵀ factors of the nodal operator. One analysis serves every model on a mesh.</summary>
internal sealed class FactoredNetwork : IFactoredInverse
{
    private static readonly ConditionalWeakTable<TensorMesh, SymbolicAnalysis> Analyses = [];

    private readonly LdlFactorization factors;

    public FactoredNetwork(TensorMesh mesh, NodalNetwork<double> network)
    {
        var (starts, rows, values) = Matrix(network);
        var analysis = Analyses.GetValue(mesh, _ => SymbolicAnalysis.Create(mesh.NodeCount, starts, rows, Coordinates(mesh.Nodes)));
        factors = LdlFactorization.Create(analysis, values, imaginary: null);
    }

    /// <summary>The factors of any real symmetric matrix.</summary>
    public FactoredNetwork(SymbolicAnalysis analysis, double[] values) =>
        factors = LdlFactorization.Create(analysis, values, imaginary: null);

    public long Bytes => factors.Bytes;

    /// <summary>The whole symmetric matrix in compressed columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (int[] Starts, int[] Rows, double[] Values) Matrix(NodalNetwork<double> network)
    {
        var nodes = network.Nodes;
        var entries = (7 * nodes.Count) - (2 * ((nodes.X * nodes.Y) + (nodes.Y * nodes.Z) + (nodes.Z * nodes.X)));
        var (starts, rows, values, next) = (new int[nodes.Count + 1], new int[entries], new double[entries], 0);
        for (var node = 0; node < nodes.Count; node++)
        {
            var (i, j, k) = nodes.Position(node);
            var place = new GridShape(i, j, k);
            for (var axis = 2; axis >= 0; axis--)
            {
                if (place[axis] > 0)
                {
                    (rows[next], values[next++]) = (node - nodes.Stride(axis), -network.Edges[axis][node - nodes.Stride(axis)]);
                }
            }

            (rows[next], values[next++]) = (node, network.Diagonal(node));
            for (var axis = 0; axis < 3; axis++)
            {
                if (place[axis] + 1 < nodes[axis])
                {
                    (rows[next], values[next++]) = (node + nodes.Stride(axis), -network.Edges[axis][node]);
                }
            }

            starts[node + 1] = next;
        }

        return (starts, rows, values);
    }

    public void Correct(IReadOnlyList<Attempt> attempts, IReadOnlyList<double[]> residuals) =>
        factors.AddSolutions(residuals, [.. attempts.Select(attempt => attempt.Solution)]);

    public void Dispose() => factors.Dispose();

    /// <summary>Indices make better cuts than positions on a stretched mesh.</summary>
    private static double[] Coordinates(GridShape nodes)
    {
        var coordinates = new double[3 * nodes.Count];
        for (var node = 0; node < nodes.Count; node++)
        {
            (coordinates[3 * node], coordinates[(3 * node) + 1], coordinates[(3 * node) + 2]) = nodes.Position(node);
        }

        return coordinates;
    }
}
