using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Finds the nodes that a <see cref="TreeCycle"/> cannot move. A node beside smaller cells is relaxed on its own grid, where its hat
/// function reaches further into them than it does in the mesh. If the node lies in air and only the wider hat touches the ground,
/// the ground holds it fast. Such a node gets a Jacobi step of its own.
/// </summary>
internal static class ShieldedNodes
{
    // How much stiffer a node must be on its grid than in the mesh. In uniform ground it is less stiff there.
    private const double LeastRatio = 3;

    // Neighbours take their steps at once.
    private const double Damping = 0.7;

    /// <param name="mesh">The mesh.</param>
    /// <param name="admittivity">The factor on the field in a cell's currents, along an axis.</param>
    /// <param name="diagonalOnGrid">A node's diagonal entry on the grid that relaxes it; zero if none does.</param>
    /// <returns>Each such node, with the step for a unit of its residual.</returns>
    public static (int Node, Phasor Gain)[] Find(TreeMesh mesh, Func<int, int, Phasor> admittivity, Func<int, Phasor> diagonalOnGrid)
    {
        var diagonals = Diagonals(mesh, admittivity);
        return [.. Enumerable.Range(0, diagonals.Length)
            .Where(node => diagonalOnGrid(node).Size > LeastRatio * diagonals[node].Size)
            .Select(node => (node, Damping * diagonals[node].Reciprocal()))];
    }

    /// <summary>The diagonal of Gᵀ Y G on the mesh's own nodes, by the corner rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Phasor[] Diagonals(TreeMesh mesh, Func<int, int, Phasor> admittivity)
    {
        var (slots, diagonals, seenIn) = (mesh.Slots(Location.Nodes), new Phasor[mesh.NodeCount], new int[mesh.NodeCount]);
        Span<double> hat = stackalloc double[8];
        Span<Phasor> links = stackalloc Phasor[3];
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            var widths = TreeGrids.WidthsOf(mesh, cell);
            for (var axis = 0; axis < 3; axis++)
            {
                links[axis] = TreeNetwork.OfEdge(widths, axis) * admittivity(cell, axis);
            }

            var terms = slots.OfCell(cell);
            foreach (var (node, _) in terms)
            {
                if (terms.Length == hat.Length)
                {
                    diagonals[node] += links[0] + links[1] + links[2];
                }
                else if (seenIn[node] <= cell)
                {
                    seenIn[node] = cell + 1;
                    WriteHat(slots, cell, node, hat);
                    diagonals[node] += (Steps(hat, 1) * links[0]) + (Steps(hat, 2) * links[1]) + (Steps(hat, 4) * links[2]);
                }
            }
        }

        return diagonals;
    }

    /// <summary>The values of a node's basis function at a cell's corners.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteHat(CellSlots slots, int cell, int node, Span<double> hat)
    {
        for (var corner = 0; corner < hat.Length; corner++)
        {
            hat[corner] = 0;
            foreach (var term in slots[cell, corner])
            {
                hat[corner] += term.Index == node ? term.Weight : 0;
            }
        }
    }

    /// <summary>The sum of the squared differences along the four edges whose corners differ in a bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Steps(ReadOnlySpan<double> hat, int bit)
    {
        var sum = 0.0;
        for (var corner = 0; corner < hat.Length; corner++)
        {
            var step = hat[corner | bit] - hat[corner];
            sum += step * step;
        }

        return sum;
    }
}
