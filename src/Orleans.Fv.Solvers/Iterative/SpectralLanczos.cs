namespace Orleans.Fv.Solvers;

/// <summary>
/// The spectral Lanczos decomposition of Druskin and Knizhnerman: pᵀ f(M⁻¹K) b for any functions f, from one three-term recursion.
/// It keeps what the probes p read of each basis vector, and not the vectors. K is semidefinite and M positive definite.
/// </summary>
/// <param name="stiffness">Sets its second argument to K times its first.</param>
/// <param name="inverseMass">Sets its second argument to M⁻¹ times its first.</param>
/// <param name="probes">The weights p.</param>
internal sealed class SpectralLanczos(Action<double[], double[]> stiffness, Action<double[], double[]> inverseMass, SparseVector[] probes)
{
    private const int MostSteps = 30_000;
    private const int FirstCheck = 20;
    private const double CheckRatio = 1.2;

    // A value is measured against at least this part of the largest of its kind.
    private const double Floor = 1e-5;

    /// <summary>Runs until no value has changed by more than a tolerance, relatively, while the steps twice grew by a fifth.</summary>
    /// <param name="massTimesStart">M b, which is overwritten.</param>
    /// <param name="wanted">For each value its probe, its function of the eigenvalue, and a kind that sets its scale.</param>
    /// <param name="tolerance">The allowed change.</param>
    /// <exception cref="ComputationException">It does not settle.</exception>
    public (double[] Values, int Steps, double Change) Evaluate(
        double[] massTimesStart, (int Probe, Func<double, double> Function, int Kind)[] wanted, double tolerance)
    {
        var (dual, earlier, next, vector) =
            (massTimesStart, new double[massTimesStart.Length], new double[massTimesStart.Length], new double[massTimesStart.Length]);
        var (diagonal, couplings, readings) = (new List<double>(), new List<double>(), new List<double[]>());
        var (values, calm, before, norm) = (new double[wanted.Length], 0, 1.0, 0.0);
        for (var check = FirstCheck; diagonal.Count < MostSteps;)
        {
            // The vectors are not scaled to length 1, which saves a pass; the factors allow for it.
            inverseMass(dual, vector);
            var length = Math.Sqrt(Math.Max(0, Vectors.Dot(dual, vector, isComplex: false).Real));
            norm = diagonal.Count == 0 ? length : norm;
            var isExhausted = !(length > 1e-12 * diagonal.FirstOrDefault());
            if (isExhausted || diagonal.Count == check)
            {
                var (rates, rows) = Diagonalise([.. diagonal], [.. couplings.Skip(1), 0], readings);
                var latest = Array.ConvertAll(wanted, one =>
                    norm * rates.Select((rate, i) => one.Function(Math.Max(rate, 0)) * rows[i][0] * rows[i][one.Probe + 1]).Sum());
                var scales = wanted.Zip(latest).AggregateBy(one => one.First.Kind, 0.0, (most, one) => Math.Max(most, Math.Abs(one.Second)))
                    .ToDictionary();
                var change = latest.Select((value, i) =>
                    Math.Abs(value - values[i]) / Math.Max(Math.Abs(value), Floor * scales[wanted[i].Kind])).Max();
                (values, calm, check) = (latest, change <= tolerance ? calm + 1 : 0, (int)(CheckRatio * check));
                if (isExhausted || calm == 2)
                {
                    return (values, diagonal.Count, isExhausted ? 0 : change);
                }
            }

            readings.Add([diagonal.Count == 0 ? 1 : 0, .. probes.Select(probe => probe.Dot(vector) / length)]);
            stiffness(vector, next);
            diagonal.Add(Vectors.Dot(vector, next, isComplex: false).Real / (length * length));
            couplings.Add(length);
            Vectors.ScaleAndAdd(-length * length / before, earlier, next, isComplex: false);
            Vectors.AddScaled(earlier, -diagonal[^1], dual, isComplex: false);
            System.Numerics.Tensors.TensorPrimitives.Multiply(earlier, 1 / length, earlier);
            (dual, earlier, before) = (earlier, dual, length);
        }

        throw new ComputationException(
            $"The Lanczos recursion did not settle in {MostSteps} steps. Use the default scheme, or a coarser mesh.");
    }

    /// <summary>
    /// The eigenvalues of a tridiagonal matrix by implicit QL, and some rows times its eigenvectors, stored by eigenvalue.
    /// </summary>
    private static (double[] Values, double[][] Rows) Diagonalise(double[] d, double[] e, List<double[]> columns)
    {
        double[][] z = [.. columns.Select(column => column.ToArray())];
        for (var low = 0; low < d.Length;)
        {
            var high = low;
            while (high + 1 < d.Length && Math.Abs(e[high]) > 1e-16 * (Math.Abs(d[high]) + Math.Abs(d[high + 1])))
            {
                high++;
            }

            if (high == low)
            {
                low++;
                continue;
            }

            // Wilkinson's shift from the top of the block, and then rotations that chase the bulge up from its bottom.
            var half = (d[low + 1] - d[low]) / (2 * e[low]);
            var (pivot, sine, cosine, moved) =
                (d[high] - d[low] + (e[low] / (half + Math.CopySign(double.Hypot(half, 1), half))), 1.0, 1.0, 0.0);
            for (var i = high - 1; i >= low; i--)
            {
                var (bulge, kept) = (sine * e[i], cosine * e[i]);
                e[i + 1] = Math.Sqrt((bulge * bulge) + (pivot * pivot));
                (sine, cosine) = e[i + 1] == 0 ? (0, 1) : (bulge / e[i + 1], pivot / e[i + 1]);
                var shifted = d[i + 1] - moved;
                var turned = ((d[i] - shifted) * sine) + (2 * cosine * kept);
                (moved, pivot) = (sine * turned, (cosine * turned) - kept);
                d[i + 1] = shifted + moved;
                for (var row = 0; row < z[i].Length; row++)
                {
                    (z[i][row], z[i + 1][row]) =
                        ((cosine * z[i][row]) - (sine * z[i + 1][row]), (sine * z[i][row]) + (cosine * z[i + 1][row]));
                }
            }

            (d[low], e[low], e[high]) = (d[low] - moved, pivot, 0);
        }

        return (d, z);
    }
}
