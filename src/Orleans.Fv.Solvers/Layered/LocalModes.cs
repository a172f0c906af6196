using System.Numerics;
using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Fewer modes of an axis, for sources and fields within a run of its cells. Beyond the run a field only dies away, and a few rates of
/// decay describe that however many cells there are. The modes are those of the space of the run's nodes and of such decays.
/// Its vectors are given in the axis's own modes, where a difference is a product.
/// </summary>
internal static class LocalModes
{
    // With so many rates for each factor of e between the slowest and the fastest, the error is that of single precision.
    private const double RatesForAFactorOfE = 2;

    // Finding the modes is only repaid if they are at most this part of the axis's.
    private const double Worthwhile = 0.85;

    private const double Orthogonal = 1e-12;
    private const int MostSweeps = 40;

    /// <summary>How many serve the cells from a first up to an end.</summary>
    public static int Count(Axis axis, int first, int end)
    {
        var beyond = Math.Min(first - 1, Rates(axis, first).Length) + Math.Min(axis.Count - 1 - end, Rates(axis, end).Length);
        var count = end - first + 2 + beyond;
        return count <= Worthwhile * axis.Count ? count : axis.Count;
    }

    /// <summary>For each mode but the constant one: its difference, in terms of the axis's modes.</summary>
    public static double[][] Differences(Axis axis, AxisModes all, int first, int end)
    {
        var wavenumbers = all.Wavenumbers[..(all.Count - 1)];
        double[] AtNode(int node) => [.. wavenumbers.Select((_, mode) => all.OnNodes[(mode * (all.Count + 1)) + node])];
        IEnumerable<double[]> Beyond(int node, int firstOutside, int outside) => outside <= Rates(axis, node).Length
            ? Enumerable.Range(firstOutside, Math.Max(outside, 0)).Select(AtNode)
            : Rates(axis, node).Select(rate => AtNode(node).Zip(wavenumbers, (value, k) => value / ((k * k) + (rate * rate))).ToArray());
        double[][] vectors =
        [
            .. Enumerable.Range(first, end - first + 1).Where(node => node > 0 && node < axis.Count).Select(AtNode),
            .. Beyond(first, 1, first - 1),
            .. Beyond(end, end + 1, axis.Count - 1 - end),
        ];
        Orthonormalise(vectors);
        vectors = Array.ConvertAll(vectors, vector => vector.Zip(wavenumbers, (value, k) => value * k).ToArray());
        Rotate(vectors);
        return vectors;
    }

    /// <summary>y = keep × y + factor × x. A library's kernel would still be unoptimised when a job's modes have been found.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(double keep, Span<double> y, double factor, ReadOnlySpan<double> x)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= y.Length; i += Vector<double>.Count)
        {
            ((keep * new Vector<double>(y[i..])) + (factor * new Vector<double>(x[i..]))).CopyTo(y[i..]);
        }

        for (; i < y.Length; i++)
        {
            y[i] = (keep * y[i]) + (factor * x[i]);
        }
    }

    /// <summary>In 1/m: zero, and then from that of the whole axis to that of the cells at a node.</summary>
    private static double[] Rates(Axis axis, int node)
    {
        var slowest = Math.PI / (axis.Nodes[^1] - axis.Nodes[0]);
        var fastest = 2 / Math.Min(axis.Widths[Math.Max(node - 1, 0)], axis.Widths[Math.Min(node, axis.Count - 1)]);
        var count = Math.Max(2, (int)Math.Ceiling(RatesForAFactorOfE * Math.Log(fastest / slowest)));
        return [0, .. Enumerable.Range(0, count).Select(i => slowest * Math.Pow(fastest / slowest, (i + 0.5) / count))];
    }

    private static void Orthonormalise(double[][] vectors)
    {
        foreach (var (index, vector) in vectors.Index())
        {
            // The decays are nearly dependent, so one pass would leave its round-off in them.
            for (var pass = 0; pass < 3; pass++)
            {
                foreach (var other in vectors.AsSpan(0, index))
                {
                    Combine(1, vector, -Vectors.Dot(other, vector), other);
                }

                Combine(1 / Vectors.Norm(vector), vector, 0, vector);
            }
        }
    }

    /// <summary>Hestenes's method: turns pairs of vectors until all are orthogonal. Their norms are then the singular values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Rotate(double[][] vectors)
    {
        for (var (sweep, hasTurned) = (0, true); hasTurned && sweep < MostSweeps; sweep++)
        {
            var squares = Array.ConvertAll(vectors, vector => Vectors.Dot(vector, vector));
            hasTurned = false;
            for (var i = 0; i < vectors.Length; i++)
            {
                for (var j = i + 1; j < vectors.Length; j++)
                {
                    var (one, other) = (vectors[i], vectors[j]);
                    var product = Vectors.Dot(one, other);
                    if (product * product > Orthogonal * Orthogonal * squares[i] * squares[j])
                    {
                        var ratio = (squares[j] - squares[i]) / (2 * product);
                        var tangent = Math.CopySign(1, ratio) / (Math.Abs(ratio) + Math.Sqrt(1 + (ratio * ratio)));
                        var cosine = 1 / Math.Sqrt(1 + (tangent * tangent));
                        Combine(cosine, one, -tangent * cosine, other);
                        Combine(1 / cosine, other, tangent, one);
                        (squares[i], squares[j], hasTurned) = (squares[i] - (tangent * product), squares[j] + (tangent * product), true);
                    }
                }
            }
        }
    }
}
