using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Data as signed sums of potentials between pairs of poles, so that one solve for each electrode serves every array.</summary>
internal sealed class DcLayout
{
    private readonly Reading[] pairs;

    public DcLayout(IReadOnlyList<DcDatum> data)
    {
        // By reciprocity either kind of electrode can act as the source, so the kind with fewer comes first and does.
        Vector3D[] currents = [.. data.SelectMany(datum => Poles(datum.A, datum.B)).Select(pole => pole.At).Distinct()];
        Vector3D[] potentials = [.. data.SelectMany(datum => Poles(datum.M, datum.N)).Select(pole => pole.At).Distinct()];
        Vector3D[] places = [.. potentials.Length < currents.Length ? potentials.Union(currents) : currents.Union(potentials)];
        Electrodes = [.. places.Select(at => new Electrode(at))];

        var numbers = places.Index().ToDictionary(electrode => electrode.Item, electrode => electrode.Index);
        Reading Pair(Vector3D a, Vector3D b) => new(Math.Min(numbers[a], numbers[b]), Math.Max(numbers[a], numbers[b]), Calibration.Ratio);
        pairs = [.. data.SelectMany(Couples).Select(one => Pair(one.Current, one.Potential))
            .Distinct().OrderBy(pair => (pair.Source, pair.Receiver))];

        var indices = pairs.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        Factor[][] terms = [.. data.Select(datum =>
            Couples(datum).Select(one => new Factor(indices[Pair(one.Current, one.Potential)], one.Sign)).ToArray())];
        Rule = new(terms.Length, places.Length, row => terms[row]);
    }

    public Source[] Electrodes { get; }

    public LinearRule Rule { get; }

    /// <summary>Each current electrode of a datum with each potential electrode, and the sign of their potential in it.</summary>
    public static IEnumerable<(Vector3D Current, Vector3D Potential, int Sign)> Couples(DcDatum datum) =>
        from current in Poles(datum.A, datum.B)
        from potential in Poles(datum.M, datum.N)
        select (current.At, potential.At, current.Sign * potential.Sign);

    public Arrangement Arrange(Discretisation discretisation, Simulation simulation, GradedMesh mesh, ModelSpace? space) =>
        new(discretisation, new(simulation, mesh, Electrodes), Electrodes, pairs, space);

    private static (Vector3D At, int Sign)[] Poles(Vector3D positive, Vector3D? negative) =>
        negative is { } at ? [(positive, 1), (at, -1)] : [(positive, 1)];
}
