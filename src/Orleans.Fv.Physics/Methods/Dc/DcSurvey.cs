using System.Collections.Immutable;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A survey with electrodes: of resistivity, of induced polarisation, or of one part of the complex resistivity.</summary>
public sealed record DcSurvey(ImmutableArray<DcDatum> Data) : Survey
{
    /// <summary>
    /// Whether its values are induced polarisation, and not voltages: the apparent chargeability in mV/V, or with
    /// <see cref="Frequencies"/> the phase in mrad by which the voltage lags.
    /// </summary>
    public bool IsPolarised { get; init; }

    /// <summary>Each row's in Hz, or empty for direct current. A voltage is then an amplitude, with its real part's sign.</summary>
    public ImmutableArray<double> Frequencies { get; init; } = [];

    internal override string Method => IsPolarised ? "ip" : "dc";

    internal override IEnumerable<Vector3D> Places =>
        Data.SelectMany(datum => new[] { datum.A, datum.B, datum.M, datum.N }).OfType<Vector3D>();

    internal override IEnumerable<(string Name, Source Source)> Transmitters => Data.SelectMany((datum, row) => new (string, Source)[]
    {
        ($"electrode A ({Locate(row)})", new Electrode(datum.A)),
        ($"electrode B ({Locate(row)})", new Electrode(datum.B ?? datum.A)),
    });

    internal override int RowCount => Data.Length;

    internal override int ValuesPerRow => 1;

    /// <summary>Whether its data will be subtracted from one another, so that all must come from one mesh.</summary>
    internal bool KeepsOneMesh { get; init; }

    /// <summary>Whether its values are the voltages of direct current.</summary>
    internal bool IsPlain => !IsPolarised && Frequencies.IsEmpty;

    /// <summary>How many of its last rows are only solved for an ip survey, and have no observed voltage.</summary>
    internal int GuestRows { get; init; }

    /// <summary>Whether its voltages will be divided by those of like ground, which needs more digits than their noise.</summary>
    internal bool IsForRatios { get; init; }

    internal override int MeasuredValuesOf(int row) => row < Data.Length - GuestRows ? 1 : 0;

    internal Polarisation PolarisationOf(int row) => new(Frequencies.IsEmpty ? null : Frequencies[row]);

    internal override RowFacts Describe(int row)
    {
        static string Name(Vector3D one, Vector3D? other) => RowFacts.Name(one) + (other is { } end ? $" to {RowFacts.Name(end)}" : "");
        var (a, b, m, n) = Data[row];
        return new(Name(a, b), Name(m, n), Frequencies.IsEmpty ? null : Frequencies[row], "", 0.5 * (a + (b ?? a)), 0.5 * (m + (n ?? m)));
    }

    internal override Func<int, double[]> ElevationsUsed(PlanningContext context)
    {
        var placed = new DcChecks(this, context, context.Choose<ConductionDiscretisation>(this, Drive.Electrodes)).PlaceElectrodes();
        return row => [placed[row].A.Z, placed[row].B?.Z ?? double.NaN, placed[row].M.Z, placed[row].N?.Z ?? double.NaN];
    }

    private protected override Survey WithRows(int[] rows) => this with
    {
        Data = [.. rows.Select(row => Data[row])],
        Frequencies = Frequencies.IsEmpty ? [] : [.. rows.Select(row => Frequencies[row])],
    };

    internal override ISurveyPlanner CreatePlanner(PlanningContext context) =>
        IsPlain ? new DcPlanner(this, context) : new PolarisedPlanner(this, context);

    private protected override ISurveyPlanner CreateSectionPlanner(PlanningContext context) => new DcSectionPlanner(this, context);

    private protected override ISurveyPlanner CreateLayersPlanner(PlanningContext context) => new DcLayersPlanner(this, context);
}

/// <summary>The potential at M less that at N, per ampere into A and out of B. A null electrode is remote.</summary>
public readonly record struct DcDatum(Vector3D A, Vector3D? B, Vector3D M, Vector3D? N)
{
    internal DcDatum Moved(Func<Vector3D, Vector3D> move) =>
        new(move(A), B is { } b ? move(b) : null, move(M), N is { } n ? move(n) : null);
}
