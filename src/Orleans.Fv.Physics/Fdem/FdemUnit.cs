using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>One frequency and a batch of sources on one mesh.</summary>
internal sealed class FdemUnit(Simulation simulation, Mesh mesh, FdemLink[] links, int firstValue, ModelSpace? space)
    : EdgeUnit(simulation, mesh, links[0].Datum.Frequency, space)
{
    public FdemLink[] Links => links;

    /// <summary>The level on which sheets of current stand for the coils above, if they do.</summary>
    public double? SheetLevel { get; init; }

    public Source[] Sources { get; } = [.. links.DistinctBy(link => link.Datum.Source).Select(link => link.Source)];

    /// <summary>Whether its data will cancel in a sum, so that all solves must reach nearly full precision.</summary>
    public bool MustBeExact { get; init; }

    public override string Name => FormattableString.Invariant($"{Frequency:G6} Hz, {SourceNames}");

    public string SourceNames => Sources[0].Name +
        Sources.Length switch { 1 => "", 2 => $" and {Sources[1].Name}", var count => $" and {count - 1} more" };

    public override int[] DataIndices { get; } =
        [.. links.SelectMany(link => new[] { firstValue + (2 * link.Row), firstValue + (2 * link.Row) + 1 })];

    public override int SourceCount => Sources.Length;

    public override int ReceiverCount { get; } = links.DistinctBy(ReceiverOf).Count();

    public override FieldPlan? Fields => Scheme != EdgeScheme.Yee || SheetLevel is not null
        ? null
        : new(Mesh, [.. Sources.Select(source => source.Name)], Frequency, (memoryLimit, keep) =>
        new FdemSolution(this, null, null, memoryLimit, (source, u) =>
        {
            var electric = new double[u.Length];
            Vectors.AddScaled(electric, new(0, -2 * Math.PI * Frequency * EdgeCoefficients.Mu0), u, isComplex: true);
            keep(source, electric);
        }));

    protected override EdgeScheme Scheme => Simulation.EdgeScheme;

    protected override int FieldsHeld => Space is null ? 1 : 4 + (2 * Sources.Length);

    /// <summary>Rows with the same key read the field in the same way, and share an adjoint field.</summary>
    public static (Vector3D At, int Axis, bool IsElectric) ReceiverOf(FdemLink link) =>
        (link.At, link.Datum.Component.Axis(), link.Datum.Component.IsElectric());

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit) =>
        new FdemSolution(this, model, previous as FdemSolution, memoryLimit);
}
