using System.Collections.Immutable;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A direct-current resistivity survey.</summary>
public sealed record DcSurvey(ImmutableArray<DcDatum> Data) : Survey
{
    internal override string Method => "dc";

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

    internal override RowFacts Describe(int row)
    {
        static string Name(Vector3D one, Vector3D? other) => RowFacts.Name(one) + (other is { } end ? $" to {RowFacts.Name(end)}" : "");
        var (a, b, m, n) = Data[row];
        return new(Name(a, b), Name(m, n), null, "", 0.5 * (a + (b ?? a)), 0.5 * (m + (n ?? m)));
    }

    internal override Func<int, double[]> ElevationsUsed(PlanningContext context)
    {
        var placed = new DcChecks(this, context, context.Choose<ConductionDiscretisation>(this, Drive.Electrodes)).PlaceElectrodes();
        return row => [placed[row].A.Z, placed[row].B?.Z ?? double.NaN, placed[row].M.Z, placed[row].N?.Z ?? double.NaN];
    }

    private protected override Survey WithRows(int[] rows) => this with { Data = [.. rows.Select(row => Data[row])] };

    internal override ISurveyPlanner CreatePlanner(PlanningContext context) => new DcPlanner(this, context);

    private protected override ISurveyPlanner CreateSectionPlanner(PlanningContext context) => new DcSectionPlanner(this, context);

    private protected override ISurveyPlanner CreateLayersPlanner(PlanningContext context) => new DcLayersPlanner(this, context);
}

/// <summary>The potential at M less that at N, per ampere into A and out of B. A null electrode is remote.</summary>
public readonly record struct DcDatum(Vector3D A, Vector3D? B, Vector3D M, Vector3D? N)
{
    internal DcDatum Moved(Func<Vector3D, Vector3D> move) =>
        new(move(A), B is { } b ? move(b) : null, move(M), N is { } n ? move(n) : null);
}
