using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>The nodal operator along one axis: a chain of conductances K, with a leak at each end.</summary>
/// <param name="axis">The cells.</param>
/// <param name="conductivity">A value for each cell.</param>
/// <param name="sides">The boundary condition.</param>
internal sealed class NodalLine(Axis axis, double[] conductivity, RobinSides sides)
{
    public int Count => axis.Count + 1;

    /// <summary>The diagonal M: for each node, half of width × value of each cell beside it.</summary>
    public double[] Masses(double[] values) =>
        [.. Enumerable.Range(0, Count).Select(node =>
            ((node > 0 ? axis.Widths[node - 1] * values[node - 1] : 0) + (node < axis.Count ? axis.Widths[node] * values[node] : 0)) / 2)];

    /// <summary>The conductance from a node to the next; zero beyond either end.</summary>
    public double Link(int node) => node >= 0 && node < axis.Count ? conductivity[node] / axis.Widths[node] : 0;

    public double Leak(int node) => node == 0 ? sides.Low * conductivity[0] : node == axis.Count ? sides.High * conductivity[^1] : 0;

    /// <summary>Solves K v = λ M v with vᵀ M v = 1. The vectors come one after another.</summary>
    public (double[] Values, double[] Vectors) Modes()
    {
        // The singular values of the Cholesky factor keep the long modes accurate on a strongly stretched axis.
        var (masses, diagonal, upper) = (Masses(conductivity), new double[Count], new double[Count]);
        var passedOn = 0.0;
        for (var node = 0; node < Count; node++)
        {
            var (shunt, link) = (passedOn + Leak(node), Link(node));
            diagonal[node] = Math.Sqrt((shunt + link) / masses[node]);
            if (link > 0)
            {
                upper[node] = -link / Math.Sqrt((shunt + link) * masses[node + 1]);
                passedOn = shunt * link / (shunt + link);
            }
        }

        var svd = new BidiagonalSvd(diagonal, upper);
        double[] vectors = [.. svd.Right.Select((value, at) => value / Math.Sqrt(masses[at % Count]))];
        return ([.. svd.Values.Select(value => value * value)], vectors);
    }
}
