using Orleans.Fv.Inversion;

namespace Orleans.Fv.Formats;

/// <summary>The iterations that found one quantity. Surveys of induced polarisation are fitted after all others.</summary>
/// <param name="Name">The quantity.</param>
/// <param name="Iterations">Its starting model first.</param>
internal sealed record InversionStage(string Name, IterationRecord[] Iterations)
{
    public string Title => char.ToUpperInvariant(Name[0]) + Name[1..];

    public IterationRecord First => Iterations[0];

    public IterationRecord Last => Iterations[^1];

    public static InversionStage[] Of(InversionResult result) =>
    [
        .. result.Iterations.GroupBy(iteration => iteration.IsOfPolarisation, (isOfPolarisation, same) => new InversionStage(
            !isOfPolarisation ? CellModel.Resistivity : result.Phase.IsEmpty ? CellModel.Chargeability : CellModel.Phase, [.. same])),
    ];
}
