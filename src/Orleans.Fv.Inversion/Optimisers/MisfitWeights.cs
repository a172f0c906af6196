namespace Orleans.Fv.Inversion;

/// <summary>The weights of a robust misfit and of a balance between surveys, as changed standard deviations for one step.</summary>
internal static class MisfitWeights
{
    // A residual counts in full up to this many times the RMS of all.
    private const double Cutoff = 2.5;

    /// <summary>Whether the weights change from model to model.</summary>
    public static bool Vary(InverseProblem problem) => problem.Settings.Misfit == MisfitKind.Robust || Balances(problem);

    /// <summary>The problem for a step from a model. Its RMS there is at the target when the inversion may end.</summary>
    public static InverseProblem Working(InverseProblem problem, double[] predicted) => Balanced(Robust(problem, predicted), predicted);

    /// <summary>
    /// Beyond the cutoff a residual's square is replaced by cutoff³ / residual. The cutoff follows the RMS that this leaves, so data
    /// that many others agree with are never set aside, however badly the model fits them yet.
    /// </summary>
    public static InverseProblem Robust(InverseProblem problem, double[] predicted)
    {
        if (problem.Settings.Misfit != MisfitKind.Robust)
        {
            return problem;
        }

        var sizes = Array.ConvertAll(problem.Residual(predicted), Math.Abs);
        foreach (var (i, _) in problem.Data().Where(datum => datum.IsComplex))
        {
            sizes[i] = sizes[i + 1] = double.Hypot(sizes[i], sizes[i + 1]) / Math.Sqrt(2);
        }

        double[] Inflations(double scale) => Array.ConvertAll(sizes, size => Math.Pow(Math.Max(1, size / (Cutoff * scale)), 1.5));
        var scale = Math.Max(problem.Settings.Target, sizes.Rms());
        for (var before = double.PositiveInfinity; scale < 0.999 * before;)
        {
            (before, scale) = (scale, Math.Max(problem.Settings.Target, sizes.Over(Inflations(scale)).Rms()));
        }

        return problem with { StandardDeviations = problem.StandardDeviations.Times(Inflations(scale)) };
    }

    private static bool Balances(InverseProblem problem) => problem.Settings.BalancesSurveys && problem.Surveys.Count > 1;

    /// <summary>A survey weighs the more, the worse it is fitted and the fewer data it has.</summary>
    private static InverseProblem Balanced(InverseProblem problem, double[] predicted)
    {
        if (!Balances(problem))
        {
            return problem;
        }

        var (residual, factors, worst) = (problem.Residual(predicted), new double[predicted.Length], 0.0);
        foreach (var survey in problem.Surveys)
        {
            // The RMS of n values of pure noise scatters by 1/√(2n).
            var own = residual[survey];
            var standing = own.Rms() / (1 + (1 / Math.Sqrt(2 * own.Length)));
            factors.AsSpan(survey).Fill(Math.Sqrt(Math.Sqrt(own.Length) / Math.Max(standing, problem.Settings.Target / 4)));
            worst = Math.Max(worst, standing);
        }

        var scale = Math.Max(worst, residual.Rms()) / residual.Over(factors).Rms();
        return scale > 0 ? problem with { StandardDeviations = problem.StandardDeviations.Times(factors).Over(scale) } : problem;
    }
}
