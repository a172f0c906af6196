using System.Runtime.CompilerServices;

namespace Orleans.Fv.Inversion;

/// <summary>
/// The variances of a run of candidates, kept up to date as data are chosen. A choice lowers each by the square of one sum over its
/// basic values, so a candidate's derivatives are formed only once.
/// </summary>
/// <param name="scenarios">The earths, which are equally likely.</param>
/// <param name="first">The first candidate of the run.</param>
/// <param name="count">Its length.</param>
/// <param name="budget">The most that the survey may cost.</param>
internal sealed class CandidateScores(Scenario[] scenarios, int first, int count, double budget)
{
    // What is free counts as this part of the budget, so that it still has an order, by its gain.
    private const double LeastCost = 1e-9;

    private readonly Candidates candidates = scenarios[0].Candidates;
    private readonly List<int> chosen = [];
    private readonly bool[] isTaken = new bool[count];
    private readonly double[][] products = [.. Enumerable.Range(0, scenarios[0].Candidates.Parts).Select(_ => new double[count])];
    private State[] states = [];
    private SurveySpending? spending;

    public long Bytes => BytesFor(scenarios.Length, count, scenarios[0].Parameters);

    /// <summary>In each scenario a candidate has five numbers at most, and the posterior a matrix and as many directions.</summary>
    public static long BytesFor(int scenarios, int count, int parameters) =>
        sizeof(double) * ((scenarios * ((5L * count) + (2L * parameters * parameters))) + (2L * count));

    /// <summary>The best candidate that the budget still allows.</summary>
    /// <param name="choices">The data so far. It is quick if they continue those of the call before.</param>
    /// <param name="priceShare">The part of a shared price that counts against the first datum to need it.</param>
    public Offer Best(ReadOnlySpan<int> choices, double priceShare)
    {
        if (spending is null || !choices.StartsWith([.. chosen]))
        {
            (states, spending) = (Array.ConvertAll(scenarios, Begin), new(candidates, budget));
            chosen.Clear();
            Array.Clear(isTaken);
        }

        foreach (var choice in choices[chosen.Count..])
        {
            chosen.Add(choice);
            spending.Buy(choice);
            Array.ForEach(states, state => Array.ForEach(state.Posterior.Observe(choice), direction => Lower(state, direction)));
            if (choice >= first && choice < first + count)
            {
                isTaken[choice - first] = true;
            }
        }

        return Search(spending, priceShare);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Offer Search(SurveySpending spent, double priceShare)
    {
        var best = new Offer(-1, 0);
        var threshold = 1.0;
        var isPlain = states.Length == 1 && candidates.Prices.Length == 0;
        for (var i = 0; i < count; i++)
        {
            // Most candidates are turned down without a logarithm.
            if ((isPlain && Ratio(states[0], i) <= threshold) || isTaken[i] || !spent.Affords(spent.Charges(first + i)))
            {
                continue;
            }

            var gain = 0.0;
            foreach (var state in states)
            {
                gain += Math.Log(Ratio(state, i));
            }

            var merit = gain / Math.Max(LeastCost * budget, candidates.DatumCost + (priceShare * spent.Charges(first + i)));
            (best, threshold) = merit > best.Merit ? (new(first + i, merit), Math.Exp(gain)) : (best, threshold);
        }

        return best;
    }

    /// <summary>det(I + precision × covariance) of a candidate's one or two numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Ratio(State state, int i)
    {
        var (precision, ratio) = (state.Precisions[i], 1 + (state.Precisions[i] * state.Real[i]));
        return Math.Max(1, state.Imaginary.Length == 0
            ? ratio
            : (ratio * (1 + (precision * state.Imaginary[i]))) - (precision * precision * state.Mixed[i] * state.Mixed[i]));
    }

    private State Begin(Scenario scenario)
    {
        var paired = candidates.IsComplex ? count : 0;
        var state = new State(
            scenario, new(scenario), [.. candidates.Terms.Skip(4 * first).Take(4 * count).SelectMany(Parts).Distinct()
                .Where(basic => basic < candidates.BasicCount)],
            new double[count], new double[count], new double[paired], new double[paired]);
        var (real, imaginary) = (new double[scenario.Parameters], new double[scenario.Parameters]);
        for (var i = 0; i < count; i++)
        {
            scenario.Row(first + i, 0, real);
            state.Real[i] = real.Dot(real);
            if (candidates.IsComplex)
            {
                scenario.Row(first + i, 1, imaginary);
                (state.Imaginary[i], state.Mixed[i]) = (imaginary.Dot(imaginary), real.Dot(imaginary));
            }

            state.Precisions[i] = scenario.Precision(first + i, state.Real[i] + (candidates.IsComplex ? state.Imaginary[i] : 0));
        }

        return state;

        IEnumerable<int> Parts(int basic) => Enumerable.Range(basic, candidates.Parts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Lower(State state, double[] direction)
    {
        state.Scenario.Project(direction, first, state.Basics, products);
        var (real, imaginary) = (products[0], products[^1]);
        for (var i = 0; i < real.Length; i++)
        {
            state.Real[i] -= real[i] * real[i];
        }

        for (var i = 0; i < state.Imaginary.Length; i++)
        {
            state.Imaginary[i] -= imaginary[i] * imaginary[i];
            state.Mixed[i] -= real[i] * imaginary[i];
        }
    }

    /// <summary>One scenario's basic values that the run needs, and each candidate's precision and covariance.</summary>
    private sealed record State(
        Scenario Scenario, Posterior Posterior, int[] Basics, double[] Precisions, double[] Real, double[] Imaginary, double[] Mixed);
}
