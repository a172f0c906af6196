using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>Two electrodes by number. Their potential is read at the receiver, from the field of one ampere into the source.</summary>
internal readonly record struct PolePair(int Source, int Receiver);

/// <summary>Data as signed sums of the potentials of pole pairs, so that one solve for each electrode serves every array.</summary>
internal sealed class DcLayout
{
    // A datum may be a ten-thousandth of the potentials that cancel in it.
    private static readonly Tolerance PolePotentials = new(1e-7, 1e-5);

    private readonly (int Pair, int Sign)[][] terms;

    public DcLayout(IReadOnlyList<DcDatum> data)
    {
        // By reciprocity either kind of electrode can act as the source, so the kind with fewer does.
        Vector3D[] currents = [.. data.SelectMany(datum => Poles(datum.A, datum.B)).Select(pole => pole.At).Distinct()];
        Vector3D[] potentials = [.. data.SelectMany(datum => Poles(datum.M, datum.N)).Select(pole => pole.At).Distinct()];
        var swapped = potentials.Length < currents.Length;
        Electrodes = [.. swapped ? potentials.Union(currents) : currents.Union(potentials)];
        SourceCount = Math.Min(currents.Length, potentials.Length);

        var numbers = Electrodes.Index().ToDictionary(electrode => electrode.Item, electrode => electrode.Index);
        PolePair Pair(Vector3D a, Vector3D b) => new(Math.Min(numbers[a], numbers[b]), Math.Max(numbers[a], numbers[b]));
        Pairs = [.. data.SelectMany(Couples).Select(couple => Pair(couple.Current, couple.Potential)).Distinct()
            .OrderBy(pair => pair.Source).ThenBy(pair => pair.Receiver)];
        var places = Pairs.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        terms = [.. data.Select(datum => Couples(datum).Select(one => (places[Pair(one.Current, one.Potential)], one.Sign)).ToArray())];
        var bySource = Enumerable.Range(0, Pairs.Length).ToLookup(pair => Pairs[pair].Source);
        PairsOfSource = [.. Enumerable.Range(0, Electrodes.Length).Select(electrode => bySource[electrode].ToArray())];
    }

    /// <summary>The distinct electrodes, the sources first.</summary>
    public Vector3D[] Electrodes { get; }

    /// <summary>How many electrodes must be solved for to get the data. Sensitivities need them all.</summary>
    public int SourceCount { get; }

    public PolePair[] Pairs { get; }

    /// <summary>For each electrode, the numbers of the pairs whose source it is.</summary>
    public int[][] PairsOfSource { get; }

    public int DataCount => terms.Length;

    /// <summary>Each current electrode of a datum with each potential electrode, and the sign of their potential in it.</summary>
    public static IEnumerable<(Vector3D Current, Vector3D Potential, int Sign)> Couples(DcDatum datum) =>
        from current in Poles(datum.A, datum.B)
        from potential in Poles(datum.M, datum.N)
        select (current.At, potential.At, current.Sign * potential.Sign);

    /// <summary>The data for a value of each pair.</summary>
    public double[] Combine(double[] pairValues)
    {
        var data = new double[terms.Length];
        for (var row = 0; row < terms.Length; row++)
        {
            foreach (var (pair, sign) in terms[row])
            {
                data[row] += sign * pairValues[pair];
            }
        }

        return data;
    }

    /// <summary>The transpose of <see cref="Combine"/>.</summary>
    public double[] Distribute(double[] dataValues)
    {
        var pairValues = new double[Pairs.Length];
        for (var row = 0; row < terms.Length; row++)
        {
            foreach (var (pair, sign) in terms[row])
            {
                pairValues[pair] += sign * dataValues[row];
            }
        }

        return pairValues;
    }

    /// <summary>The potential of each pair. With keep, which receives the fields, every electrode is solved for.</summary>
    public (double[] Potentials, List<SolveRecord> Records) SolvePairs(
        SystemSolver solver, SparseVector[] stencils, Action<int, double[]>? keep)
    {
        var potentials = new double[Pairs.Length];
        SparseVector Receiver(int pair) => stencils[Pairs[pair].Receiver];
        void Accept(int electrode, double[] field)
        {
            Array.ForEach(PairsOfSource[electrode], pair => potentials[pair] = Receiver(pair).Dot(field));
            keep?.Invoke(electrode, field);
        }

        var problems = Enumerable.Range(0, keep is null ? SourceCount : Electrodes.Length).Select(electrode => new Problem(
            $"the electrode at {Electrodes[electrode]}",
            source => stencils[electrode].AddTo(source),
            field => Accept(electrode, field))
        {
            Probes = Array.ConvertAll(PairsOfSource[electrode], pair => new Probe(Receiver(pair))),
            Tolerance = PolePotentials,
        });
        return (potentials, solver.Solve([.. problems]));
    }

    private static (Vector3D At, int Sign)[] Poles(Vector3D positive, Vector3D? negative) =>
        negative is { } at ? [(positive, 1), (at, -1)] : [(positive, 1)];
}
