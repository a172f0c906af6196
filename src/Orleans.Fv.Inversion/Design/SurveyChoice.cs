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
    public const int MostData = 20_000;
    private const int MostRandomSurveys = 100;
    private const double AffordableFlops = 1e11;

    private readonly Candidates candidates = scenarios[0].Candidates;

    /// <param name="best">Gives <see cref="CandidateScores.Best"/> of all candidates.</param>
    /// <param name="cancellation">Stops it.</param>
    public async Task<(int[] Chosen, GainCurve Curve)> ChooseAsync(Func<int[], double, Task<Offer>> best, CancellationToken cancellation)
    {
        // How many data will share a price is not known beforehand, so several guesses are tried.
        var tries = new List<(int[] Chosen, GainCurve Curve)>();
        foreach (var share in candidates.Prices.Length > 0 ? [1, 0.25, 0.06, 0.01] : new[] { 1.0 })
        {
            var chosen = new List<int>();
            while (chosen.Count < MostData && await best([.. chosen], share) is { Candidate: >= 0 } offer)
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
        var (purse, posteriors) = (new Purse(candidates, budget), Array.ConvertAll(scenarios, scenario => new Posterior(scenario)));
        var (costs, gains) = (ImmutableArray.CreateBuilder<double>(), ImmutableArray.CreateBuilder<double>());
        foreach (var candidate in order.TakeWhile(_ => purse.Affords(0)).Where(one => purse.Affords(purse.Charges(one))).Take(MostData))
        {
            purse.Buy(candidate);
            Array.ForEach(posteriors, posterior => posterior.Observe(candidate));
            costs.Add(purse.Spent);
            gains.Add(posteriors.Average(posterior => posterior.Gain));
        }

        return new(name, costs.ToImmutable(), gains.ToImmutable());
    }

    /// <summary>The median and the best of seeded random surveys: a hundred, or fewer if they are very large.</summary>
    public GainCurve[] Random(int data)
    {
        var flops = 4.0 * scenarios.Length * data * candidates.Parts * Math.Pow(scenarios[0].Parameters, 2);
        var curves = new GainCurve[(int)Math.Clamp(AffordableFlops / flops, 3, MostRandomSurveys)];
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
