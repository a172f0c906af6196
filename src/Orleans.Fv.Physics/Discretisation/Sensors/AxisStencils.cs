using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Weights on consecutive nodes or cells of an axis.</summary>
internal readonly record struct Stencil(int First, double[] Weights)
{
    /// <summary>The weights on a grid of three stencils, one for each axis.</summary>
    public static IEnumerable<Term> Product(GridShape grid, Stencil x, Stencil y, Stencil z)
    {
        for (var k = 0; k < z.Weights.Length; k++)
        {
            for (var j = 0; j < y.Weights.Length; j++)
            {
                for (var i = 0; i < x.Weights.Length && y.Weights[j] * z.Weights[k] != 0; i++)
                {
                    yield return new(grid.Index(x.First + i, y.First + j, z.First + k), x.Weights[i] * y.Weights[j] * z.Weights[k]);
                }
            }
        }
    }
}

/// <summary>Cubic interpolation along one axis that never reaches across an interface, where a field has a kink or a jump.</summary>
/// <param name="axis">The axis.</param>
/// <param name="isInterface">Whether an inner node lies on an interface.</param>
/// <param name="points">4, or 2 for linear interpolation.</param>
internal sealed class AxisStencils(Axis axis, Func<int, bool> isInterface, int points = 4)
{
    // A polynomial through a sliver beside wide cells swings far between them, so it stops at this empirical ratio of widths.
    private const double Abrupt = 12;

    /// <summary>From values on nodes to the value at a position in a cell.</summary>
    public Stencil FromNodes(int cell, double position)
    {
        var (first, count) = NodesAround(cell);
        return new(first, Lagrange(axis.Nodes.AsSpan(first, count), position));
    }

    /// <summary>From values at cell centres to the value at a position in a cell.</summary>
    public Stencil FromCentres(int cell, double position)
    {
        var (low, high) = Reach(cell);
        var count = Math.Min(points, high - low);
        var first = Math.Clamp(cell - (points / 2) + (position < axis.Centres[cell] ? 0 : 1), low, high - count);
        var centres = axis.Centres.AsSpan(first, count);

        // A linear stencil may span a jump in a rough model. It then gives a mean between its centres, but nonsense beyond them.
        return new(first, Lagrange(centres, points == 2 ? Math.Clamp(position, centres[0], centres[^1]) : position));
    }

    /// <summary>
    /// From averages over cells to the value at a position. It is the derivative of <see cref="FromNodes"/>, so a current that
    /// is spread with it leaves charge only where the current ends.
    /// </summary>
    public Stencil FromAverages(int cell, double position)
    {
        var (first, count) = NodesAround(cell);
        var nodes = axis.Nodes.AsSpan(first, count);
        var (weights, slopeBelow) = (new double[count - 1], 0.0);
        for (var i = 0; i < count - 1; i++)
        {
            for (var m = 0; m < count; m++)
            {
                slopeBelow += m == i ? 0 : Basis(nodes, i, position, without: m) / (nodes[i] - nodes[m]);
            }

            weights[i] = -slopeBelow * axis.Widths[first + i];
        }

        return new(first, weights);
    }

    private static double[] Lagrange(ReadOnlySpan<double> points, double position)
    {
        var weights = new double[points.Length];
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] = Basis(points, i, position, without: i);
        }

        return weights;
    }

    private static double Basis(ReadOnlySpan<double> points, int i, double position, int without)
    {
        var product = 1.0;
        for (var m = 0; m < points.Length; m++)
        {
            product *= m == i || m == without ? 1 : (position - points[m]) / (points[i] - points[m]);
        }

        return product;
    }

    private (int First, int Count) NodesAround(int cell)
    {
        var (low, high) = Reach(cell);
        var count = Math.Min(points, high - low + 1);
        return (Math.Clamp(cell + 1 - (points / 2), low, high + 1 - count), count);
    }

    /// <summary>The nodes that bound the smooth stretch around a cell, as far as a stencil can reach.</summary>
    private (int Low, int High) Reach(int cell)
    {
        var (low, high) = (cell, cell + 1);
        while (low > Math.Max(0, cell - points + 1) && !Stops(low))
        {
            low--;
        }

        while (high < Math.Min(axis.Count, cell + points) && !Stops(high))
        {
            high++;
        }

        return (low, high);
    }

    private bool Stops(int node) => isInterface(node) || axis.Widths[node] / axis.Widths[node - 1] is > Abrupt or < 1 / Abrupt;
}
