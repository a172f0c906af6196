using MathNet.Numerics.LinearAlgebra;
using Orleans.Fv.Numerics;
using Orleans.Fv.Testing;

namespace Orleans.Fv.Inversion.Tests;

public class DesignTests
{
    private const int Basics = 12, Parameters = 5, Count = 14;

    [Theory, Slow, InlineData(false, 1), InlineData(false, 2), InlineData(true, 3), InlineData(true, 4)]
    public async Task The_gain_is_the_dense_determinant_and_within_five_per_cent_of_the_best(bool isComplex, int seed)
    {
        var (candidates, table) = Problem(isComplex, seed);
        var (chosen, curve) = await ChooseAsync(candidates, table, budget: 6);

        Assert.Equal(6, chosen.Distinct().Count());
        Assert.All(curve.Gains, (gain, i) => Assert.Equal(DenseGain(candidates, table, chosen[..(i + 1)]), gain, 1e-9));
        Assert.InRange(
            curve.Gains[^1] / Subsets().Where(rows => rows.Length == 6).Max(rows => DenseGain(candidates, table, rows)), 0.95, 1 + 1e-9);
    }

    [Theory, Slow, InlineData(1), InlineData(2), InlineData(3)]
    public async Task With_prices_paid_once_it_keeps_the_budget_and_comes_as_near(int seed)
    {
        var (free, table) = Problem(isComplex: false, seed);
        var candidates = free with { Prices = [4, 4, 4], Needs = [.. Enumerable.Range(0, Count).Select(i => i % 3)] };
        static double Cost(int[] rows) => rows.Length + (4 * rows.DistinctBy(i => i % 3).Count());
        var (chosen, curve) = await ChooseAsync(candidates, table, budget: 14);

        Assert.Equal(Cost(chosen), curve.Costs[^1]);
        Assert.InRange(Cost(chosen), 1, 14);
        Assert.InRange(
            curve.Gains[^1] / Subsets().Where(rows => Cost(rows) <= 14).Max(rows => DenseGain(candidates, table, rows)), 0.95, 1 + 1e-9);
    }

    private static IEnumerable<int[]> Subsets() =>
        Enumerable.Range(1, (1 << Count) - 1).Select(bits => Enumerable.Range(0, Count).Where(i => ((bits >> i) & 1) == 1).ToArray());

    /// <summary>Two scenarios.</summary>
    private static (Candidates Candidates, double[] Table) Problem(bool isComplex, int seed)
    {
        var random = new Random(seed);
        int[] terms = [.. Enumerable.Range(0, 4 * Count).Select(_ => 2 * random.Next((Basics / 2) + 1))];
        return (new(terms, isComplex, Basics) { Noise = (_, size) => 0.2 + (0.3 * size) },
            Samples.Random(2 * Basics * (Parameters + 1), seed));
    }

    private static async Task<(int[] Chosen, GainCurve Curve)> ChooseAsync(Candidates candidates, double[] table, double budget)
    {
        using var pool = new WorkerPool(1);
        var scenarios = Scenario.In(table, candidates, Parameters);
        CandidateScores[] runs = [new(scenarios, 0, 5, budget), new(scenarios, 5, Count - 5, budget)];
        return await new SurveyChoice(scenarios, budget, pool).ChooseAsync(
            (chosen, priceShare, _) => Task.FromResult(Offer.BestOf(runs.Select(run => run.Best(chosen, priceShare)))),
            TestContext.Current.CancellationToken);
    }

    private static double DenseGain(Candidates candidates, double[] table, int[] rows) => table.Chunk(table.Length / 2).Average(own =>
    {
        double Entry(int row, int part, int column) => Enumerable.Range(0, 4).Sum(term =>
            candidates.Terms[(4 * row) + term] is < Basics and var basic
                ? (term is 0 or 3 ? 1 : -1) * own[((basic + part) * (Parameters + 1)) + column]
                : 0);
        var weighted = Matrix<double>.Build.Dense(rows.Length * candidates.Parts, Parameters, (i, j) =>
        {
            var (row, part) = (rows[i / candidates.Parts], i % candidates.Parts);
            var squares = Enumerable.Range(0, candidates.Parts * (Parameters + 1))
                .Sum(k => Math.Pow(Entry(row, k % candidates.Parts, k / candidates.Parts), 2));
            return Entry(row, part, j + 1) / (0.2 + (0.3 * Math.Sqrt(squares)));
        });
        return Math.Log2((Matrix<double>.Build.DenseIdentity(Parameters) + weighted.TransposeThisAndMultiply(weighted)).Determinant()) / 2;
    });
}
