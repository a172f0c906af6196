namespace Orleans.Fv.Inversion;

/// <summary>A candidate, and its gain for each unit of cost. The index is −1 if there is none.</summary>
internal readonly record struct Offer(int Candidate, double Merit)
{
    /// <summary>Of equal offers the first candidate wins, so their order does not matter.</summary>
    public static Offer BestOf(IEnumerable<Offer> offers) => offers.MaxBy(offer => (offer.Merit, -offer.Candidate));
}

/// <summary>Gives <see cref="CandidateScores.Best"/> of all the candidates, wherever they are scored.</summary>
internal delegate Task<Offer> BestOfferSearch(int[] chosen, double priceShare, CancellationToken cancellation);
