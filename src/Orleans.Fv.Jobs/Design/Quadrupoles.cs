using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>The indices of an array's electrodes. A and B carry the current, and M and N measure.</summary>
internal readonly record struct Quadrupole(int A, int B, int M, int N);

/// <summary>The four-electrode arrays of a layout, as sums of the potentials between its pairs of poles.</summary>
internal sealed class Quadrupoles(Vector3D[] electrodes)
{
    /// <summary>The pole-pole data, in the order of <see cref="Pair"/>.</summary>
    public IEnumerable<DcDatum> Pairs =>
        electrodes.SelectMany((later, count) => electrodes.Take(count).Select(earlier => new DcDatum(earlier, null, later, null)));

    /// <summary>Each set of four can be split into two dipoles in three ways. The rest are reciprocals or changes of sign.</summary>
    public double Count => 3 * MathNet.Numerics.SpecialFunctions.Binomial(electrodes.Length, 4);

    /// <summary>That of a dipole-dipole array on the nearest electrodes, π a n (n + 1) (n + 2), at n = 10.</summary>
    public double UsualLargestFactor
    {
        get
        {
            // The margin keeps that array itself, however its factor is rounded.
            const double Separation = 10, Margin = 0.001;
            return ((Separation * (Separation + 1) * (Separation + 2)) + Margin) * Math.PI * Spacing;
        }
    }

    /// <summary>The median distance from an electrode to its nearest neighbour.</summary>
    private double Spacing { get; } = electrodes
        .Select(one => electrodes.Where(other => other != one).Min(other => (other - one).Length())).Order()
        .ElementAt(electrodes.Length / 2);

    public static int Pair(int one, int other) => (Math.Max(one, other) * (Math.Max(one, other) - 1) / 2) + Math.Min(one, other);

    /// <summary>The electrodes in the order in which the data first use them.</summary>
    public static Quadrupoles Of(DcSurvey survey) => new([.. survey.Places.Distinct()]);

    public DcDatum Datum(Quadrupole array) => new(electrodes[array.A], electrodes[array.B], electrodes[array.M], electrodes[array.N]);

    /// <summary>All arrays whose geometric factor on a half-space is at most a limit, each with a positive one.</summary>
    public IEnumerable<Quadrupole> All(double largestFactor)
    {
        double[] potentials = [.. Pairs.Select(pair => 1 / (2 * Math.PI * (pair.A - pair.M).Length()))];
        for (var a = 0; a < electrodes.Length; a++)
        {
            for (var b = a + 1; b < electrodes.Length; b++)
            {
                // The potential dipole comes after A, which leaves out the reciprocals.
                for (var m = a + 1; m < electrodes.Length; m++)
                {
                    for (var n = m + 1; m != b && n < electrodes.Length; n++)
                    {
                        var signal = n == b
                            ? 0
                            : potentials[Pair(a, m)] - potentials[Pair(a, n)] - potentials[Pair(b, m)] + potentials[Pair(b, n)];
                        if (Math.Abs(signal) * largestFactor >= 1)
                        {
                            yield return signal > 0 ? new(a, b, m, n) : new(b, a, m, n);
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
    public bool IsStable(Quadrupole array)
    {
        const double MostChange = 4;

        // The datum on a half-space, Σ ±1/r, and its gradient by the place of each electrode.
        var signal = 0.0;
        Vector3D byA = default, byB = default, byM = default, byN = default;
        Add(array.A, array.M, 1, ref byA, ref byM);
        Add(array.A, array.N, -1, ref byA, ref byN);
        Add(array.B, array.M, -1, ref byB, ref byM);
        Add(array.B, array.N, 1, ref byB, ref byN);
        return Spacing * Math.Sqrt(byA.Dot(byA) + byB.Dot(byB) + byM.Dot(byM) + byN.Dot(byN)) <= MostChange * Math.Abs(signal);

        void Add(int current, int potential, int sign, ref Vector3D byCurrent, ref Vector3D byPotential)
        {
            var offset = electrodes[potential] - electrodes[current];
            var slope = sign / (offset.Length() * offset.Dot(offset)) * offset;
            signal += sign / offset.Length();
            byCurrent += slope;
            byPotential -= slope;
        }
    }

    /// <summary>The usual arrays along each straight run of electrodes, level after level.</summary>
    public IEnumerable<(string Name, Quadrupole[] Arrays)> Standard()
    {
        // The signal of dipole-dipole falls as 1/n³, so crews lengthen the dipoles rather than go further.
        const int MostLevels = 8;
        var sizes = Enumerable.Range(1, electrodes.Length / 3).ToArray();
        yield return ("dipole-dipole", Rolled(
            from a in sizes from n in Enumerable.Range(1, MostLevels) select new Quadrupole(a, 0, (n + 1) * a, (n + 2) * a)));
        yield return ("wenner", Rolled(sizes.Select(a => new Quadrupole(0, 3 * a, a, 2 * a))));
    }

    /// <summary>Each pattern at every place where it fits on one straight run.</summary>
    private Quadrupole[] Rolled(IEnumerable<Quadrupole> patterns)
    {
        // A run ends where the line turns by more than 30 degrees.
        const double CosineOfATurn = 0.866;
        var runs = new int[electrodes.Length];
        for (var i = 2; i < runs.Length; i++)
        {
            var (before, after) = (electrodes[i - 1] - electrodes[i - 2], electrodes[i] - electrodes[i - 1]);
            var turns = runs[i - 1] == runs[i - 2] && before.Dot(after) < CosineOfATurn * before.Length() * after.Length();
            runs[i] = runs[i - 1] + (turns ? 1 : 0);
        }

        return [.. from pattern in patterns
                   let span = Math.Max(pattern.B, pattern.N)
                   from first in Enumerable.Range(0, Math.Max(0, electrodes.Length - span))
                   where runs[first] == runs[first + span]
                   select new Quadrupole(first + pattern.A, first + pattern.B, first + pattern.M, first + pattern.N)];
    }
}
