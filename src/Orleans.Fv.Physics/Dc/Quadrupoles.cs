using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The four-electrode arrays of a layout, as sums of the potentials between its pairs of poles.</summary>
internal sealed class Quadrupoles(Vector3D[] electrodes)
{
    /// <summary>The pole-pole data, in the order of <see cref="Pair"/>.</summary>
    public IEnumerable<DcDatum> Pairs =>
        electrodes.SelectMany((later, count) => electrodes.Take(count).Select(earlier => new DcDatum(earlier, null, later, null)));

    /// <summary>Each set of four can be split into two dipoles in three ways. The rest are reciprocals or changes of sign.</summary>
    public double Count => 3 * MathNet.Numerics.SpecialFunctions.Binomial(electrodes.Length, 4);

    /// <summary>That of a dipole-dipole array on the nearest electrodes, ten spacings apart.</summary>
    public double UsualLargestFactor => 1320.001 * Math.PI * Spacing;

    private double Spacing { get; } = electrodes
        .Select(one => electrodes.Where(other => other != one).Min(other => (other - one).Length())).Order()
        .ElementAt(electrodes.Length / 2);

    public static int Pair(int one, int other) => (Math.Max(one, other) * (Math.Max(one, other) - 1) / 2) + Math.Min(one, other);

    /// <summary>The electrodes in the order in which the data first use them.</summary>
    public static Quadrupoles Of(DcSurvey survey) => new([.. survey.Places.Distinct()]);

    public DcDatum Datum((int A, int B, int M, int N) array) =>
        new(electrodes[array.A], electrodes[array.B], electrodes[array.M], electrodes[array.N]);

    /// <summary>All arrays whose geometric factor on a half-space is at most a limit, each with a positive one.</summary>
    public IEnumerable<(int A, int B, int M, int N)> All(double largestFactor)
    {
        double[] potentials = [.. Pairs.Select(pair => 1 / (2 * Math.PI * (pair.A - pair.M).Length()))];
        for (var i = 0; i < electrodes.Length; i++)
        {
            for (var j = i + 1; j < electrodes.Length; j++)
            {
                // The potential dipole comes after A, which leaves out the reciprocals.
                for (var m = i + 1; m < electrodes.Length; m++)
                {
                    for (var n = m + 1; m != j && n < electrodes.Length; n++)
                    {
                        var signal = n == j
                            ? 0
                            : potentials[Pair(i, m)] - potentials[Pair(i, n)] - potentials[Pair(j, m)] + potentials[Pair(j, n)];
                        if (Math.Abs(signal) * largestFactor >= 1)
                        {
                            yield return signal > 0 ? (i, j, m, n) : (j, i, m, n);
                        }
                    }
                }
            }
        }
    }

    /// <summary>
    /// Whether misplacing each electrode by 1 % of the spacing changes the datum by at most 4 %. Dipole-dipole changes by 3.2 %.
    /// The others nearly cancel, and are neither measured nor modelled well.
    /// </summary>
    public bool IsStable((int A, int B, int M, int N) array)
    {
        const double MostChange = 4;
        var (signal, a, b, m, n) = (0.0, default(Vector3D), default(Vector3D), default(Vector3D), default(Vector3D));
        void Add(int current, int potential, int sign, ref Vector3D byCurrent, ref Vector3D byPotential)
        {
            var offset = electrodes[potential] - electrodes[current];
            var slope = sign / (offset.Length() * offset.Dot(offset)) * offset;
            (signal, byCurrent, byPotential) = (signal + (sign / offset.Length()), byCurrent + slope, byPotential - slope);
        }

        Add(array.A, array.M, 1, ref a, ref m);
        Add(array.A, array.N, -1, ref a, ref n);
        Add(array.B, array.M, -1, ref b, ref m);
        Add(array.B, array.N, 1, ref b, ref n);
        return Spacing * Math.Sqrt(a.Dot(a) + b.Dot(b) + m.Dot(m) + n.Dot(n)) <= MostChange * Math.Abs(signal);
    }

    /// <summary>The usual arrays along each straight run of electrodes, level after level.</summary>
    public IEnumerable<(string Name, (int A, int B, int M, int N)[] Arrays)> Standard()
    {
        const int MostLevels = 8;
        var sizes = Enumerable.Range(1, electrodes.Length / 3).ToArray();
        yield return ("dipole-dipole", Rolled(
            from a in sizes from n in Enumerable.Range(1, MostLevels) select (a, 0, (n + 1) * a, (n + 2) * a)));
        yield return ("wenner", Rolled(sizes.Select(a => (0, 3 * a, a, 2 * a))));
    }

    private (int, int, int, int)[] Rolled(IEnumerable<(int A, int B, int M, int N)> patterns)
    {
        // A run ends where the line turns by more than 30 degrees.
        var runs = new int[electrodes.Length];
        for (var i = 2; i < runs.Length; i++)
        {
            var (before, after) = (electrodes[i - 1] - electrodes[i - 2], electrodes[i] - electrodes[i - 1]);
            var turns = runs[i - 1] == runs[i - 2] && before.Dot(after) < 0.866 * before.Length() * after.Length();
            runs[i] = runs[i - 1] + (turns ? 1 : 0);
        }

        return [.. from pattern in patterns
                   let span = Math.Max(pattern.B, pattern.N)
                   from first in Enumerable.Range(0, Math.Max(0, electrodes.Length - span))
                   where runs[first] == runs[first + span]
                   select (first + pattern.A, first + pattern.B, first + pattern.M, first + pattern.N)];
    }
}
