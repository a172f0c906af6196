namespace Orleans.Fv.Solvers;

/// <summary>How the solvers' iteration counts have compared with their estimates. A unit hands it on from model to model.</summary>
internal sealed class SolverExperience
{
    private readonly Dictionary<SolverType, double> corrections = [];

    /// <summary>The part of their usual iterations that the solves in hand are expected to take.</summary>
    public double Share { get; set; } = 1;

    public double ExpectedIterations(SolverOffer offer) => Share * offer.Iterations * corrections.GetValueOrDefault(offer.Type, 1);

    public void Learn(SolverOffer offer, double iterations)
    {
        // A solve that is exact at once says nothing of a rougher model.
        if (offer.Iterations >= 1 && iterations >= 1)
        {
            var seen = iterations / (Share * offer.Iterations);
            corrections[offer.Type] = corrections.TryGetValue(offer.Type, out var before) ? Math.Sqrt(before * seen) : seen;
        }
    }

    public SolverExperience Copy()
    {
        var copy = new SolverExperience();
        foreach (var (type, correction) in corrections)
        {
            copy.corrections[type] = correction;
        }

        return copy;
    }
}
