using Orleans.Fv.Inversion;

namespace Orleans.Fv.Cluster;

/// <summary>The scores of a design's candidates, computed by the solve grains. It does one thing at a time.</summary>
/// <param name="fleet">The design's units.</param>
/// <param name="table">The sensitivities that the scores come from.</param>
internal sealed class FleetScorer(UnitFleet fleet, double[] table)
{
    private readonly int[] scorers = [.. Enumerable.Range(fleet.Plan.Units.Length, fleet.Plan.Scorers.Length)];
    private readonly ArrayHandle sharedTable = fleet.Arrays.Publish(ArrayRole.Model, "sensitivities", table);

    /// <inheritdoc cref="BestOfferSearch"/>
    public async Task<Offer> FindBestAsync(int[] chosen, double priceShare, CancellationToken cancellation)
    {
        var offers = new List<Offer>();
        var round = new Round(
            $"choosing datum {chosen.Length + 1}",
            new ScoringQuestion(sharedTable, chosen, priceShare),
            (_, answer) => offers.AddRange(answer.Offers.Select(offer => offer.ToOffer())));
        await fleet.RunAsync(round with { Total = scorers.Length }, scorers, cancellation);
        return Offer.BestOf(offers);
    }
}
