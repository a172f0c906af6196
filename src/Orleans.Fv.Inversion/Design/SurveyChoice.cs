using System.Collections.Immutable;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion;

/// <summary>How the information grows as a survey takes one datum after another.</summary>
/// <param name="Name">How the data were chosen.</param>
/// <param name="Costs">The cost after each datum.</param>
/// <param name="Gains">The expected information gain after each datum, in bits.</param>
public sealed record GainCurve(string Name, ImmutableArray<double> Costs, ImmutableArray<double> Gains);

/// <summary>
/// Chooses data one at a time by their gain for their cost. Information has diminishing returns, so with equal costs that reaches
/// at least 63 % of the best gain, and in practice nearly all of it.
/// </summary>
internal sealed class SurveyChoice(Scenario[] scenarios, double budget, WorkerPool pool)
{
    /// <summary>Ends a design whose data cost nothing, or next to nothing.</summary>
    public const int MostData = 20_000;

    // The random surveys serve only for comparison, so their work is capped. A median needs three.
    private const int FewestRandomSurveys = 3, MostRandomSurveys = 100;
    private const double AffordableFlops = 1e11;

    // How many data will share a price is not known beforehand, so guesses from one to a hundred are tried.
    private static readonly double[] PriceShares = [1, 0.25, 0.06, 0.01];

    private readonly Candidates candidates = scenarios[0].Candidates;

    public async Task<(int[] Chosen, GainCurve Curve)> ChooseAsync(BestOfferSearch findBest, CancellationToken cancellation)
    {
        var tries = new List<(int[] Chosen, GainCurve Curve)>();
        foreach (var priceShare in candidates.Prices.Length > 0 ? PriceShares : [1])
        {
            var chosen = new List<int>();
            while (chosen.Count < MostData && await findBest([.. chosen], priceShare, cancellation) is { Candidate: >= 0 } offer)
            {
                chosen.Add(offer.Candidate);
            }

            tries.Add(([.. chosen], await pool.RunAsync(() => Curve("designed", chosen), cancellation)));
        }

        return tries.MaxBy(one => one.Curve.Gains.LastOrDefault());
    }

    /// <summary>The curve of the candidates, in the given order, that the budget allows.</summary>
    public GainCurve Curve(string name, IEnumerable<int> order)
    {
        var spending = new SurveySpending(candidates, budget);
        var posteriors = Array.ConvertAll(scenarios, scenario => new Posterior(scenario));
        var (costs, gains) = (ImmutableArray.CreateBuilder<double>(), ImmutableArray.CreateBuilder<double>());
        var affordable = order.TakeWhile(_ => spending.Affords(0)).Where(one => spending.Affords(spending.Charges(one)));
        foreach (var candidate in affordable.Take(MostData))
        {
            spending.Buy(candidate);
            Array.ForEach(posteriors, posterior => posterior.Observe(candidate));
            costs.Add(spending.Spent);
            gains.Add(posteriors.Average(posterior => posterior.Gain));
        }

        return new(name, costs.ToImmutable(), gains.ToImmutable());
    }

    /// <summary>The median and the best of seeded random surveys: a hundred, or fewer if they are very large.</summary>
    public GainCurve[] Random(int data)
    {
        var flops = 4.0 * scenarios.Length * data * candidates.Parts * Math.Pow(scenarios[0].Parameters, 2);
        var curves = new GainCurve[(int)Math.Clamp(AffordableFlops / flops, FewestRandomSurveys, MostRandomSurveys)];
        Workers.For(curves.Length, seed => curves[seed] = Curve("", Shuffled(seed)));
        GainCurve[] sorted = [.. curves.OrderBy(curve => curve.Gains.LastOrDefault())];
        return [sorted[^1] with { Name = $"best of {curves.Length} random" },
            sorted[curves.Length / 2] with { Name = $"median of {curves.Length} random" }];
    }

    /// <summary>A shuffle that is made only as far as it is read, and at most to ten times the largest survey.</summary>
    private IEnumerable<int> Shuffled(int seed)
    {
        var (random, moved) = (new Random(seed), new Dictionary<int, int>());
        for (var i = 0; i < Math.Min(candidates.Count, 10 * MostData); i++)
        {
            var other = random.Next(i, candidates.Count);
            yield return moved.GetValueOrDefault(other, other);
            moved[other] = moved.GetValueOrDefault(i, i);
        }
    }
}
