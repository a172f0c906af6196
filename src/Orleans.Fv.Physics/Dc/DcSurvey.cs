using System.Collections.Immutable;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A direct-current resistivity survey.</summary>
public sealed record DcSurvey(ImmutableArray<DcDatum> Data) : Survey
{
    internal override string Method => "dc";

    internal override IEnumerable<Vector3D> Places =>
        Data.SelectMany(datum => new[] { datum.A, datum.B, datum.M, datum.N }).OfType<Vector3D>();

    internal override int RowCount => Data.Length;

    internal override int ValuesPerRow => 1;

    internal override ISurveyPlanner CreatePlanner(PlanningContext context) => new DcPlanner(this, context);
}

/// <summary>The potential at M less that at N, per ampere into A and out of B. A null electrode is remote.</summary>
public readonly record struct DcDatum(Vector3D A, Vector3D? B, Vector3D M, Vector3D? N)
{
    internal DcDatum Moved(Func<Vector3D, Vector3D> move) =>
        new(move(A), B is { } b ? move(b) : null, move(M), N is { } n ? move(n) : null);
}
