using System.Numerics;

namespace Orleans.Fv.Solvers;

internal enum Outcome
{
    Running,
    Converged,

    /// <summary>Another solver is expected to finish sooner.</summary>
    TooSlow,
    Stalled,
}

/// <summary>One solver's try at one problem. It holds the vectors and decides when the iteration stops.</summary>
/// <param name="problem">What is solved.</param>
/// <param name="source">The right-hand side.</param>
/// <param name="solution">The guess or zeros at first, and the solution at last.</param>
/// <param name="isComplex">Whether the vectors are complex.</param>
/// <param name="isWorthIt">Given the iterations so far and the expected total, whether going on beats changing solver.</param>
internal sealed class Attempt(Problem problem, double[] source, double[] solution, bool isComplex, Func<int, double, bool> isWorthIt)
{
    private const int IterationsBeforeJudging = 12;

    // Below this no further iteration can be trusted to improve a probe; those that still change are zero by symmetry.
    private const double RoundOffResidual = 1e-12;

    private readonly List<double> bestResiduals = [];
    private DraftStop? draft;
    private Complex[]? readings;
    private double nextReading = 10 * problem.Tolerance.Residual;

    public int MostIterations { get; init; } = 3000;

    public int IterationsWithoutProgress { get; init; } = 300;

    public Problem Problem => problem;

    public double[] Source => source;

    public double[] Solution => solution;

    public double SourceNorm { get; } =
        Vectors.Norm(problem.SourceIndices is { } indices ? Array.ConvertAll([.. indices.Distinct()], index => source[index]) : source);

    public bool HasGuess => problem.WriteGuess is not null;

    /// <summary>The relative residual that its tolerance allows, or for a draft its guess.</summary>
    public double AllowedResidual => Math.Max(problem.Tolerance.Residual, draft?.AllowedResidual ?? 0);

    public Outcome Outcome { get; private set; }

    public int Iterations => Math.Max(0, bestResiduals.Count - 1);

    /// <summary>How long ago the least residual was reached.</summary>
    public int IterationsSinceBest => Iterations - bestResiduals.IndexOf(bestResiduals[^1]);

    /// <summary>The iterations that it took, or would have taken.</summary>
    public double NeededIterations => Outcome == Outcome.Converged ? Iterations : ExpectedIterations();

    /// <summary>The norm of b − A x, where the solver has computed that afresh anyway.</summary>
    public double? TrueResidualNorm { get; set; }

    /// <summary>Reports the residual at the start and after each iteration.</summary>
    /// <param name="residualNorm">The norm of b − A x.</param>
    /// <param name="updateSolution">Brings <see cref="Solution"/> up to date where the probes read it, if it is not always so.</param>
    public bool GoesOn(double residualNorm, Action? updateSolution = null)
    {
        var residual = residualNorm == 0 ? 0 : residualNorm / SourceNorm;
        bestResiduals.Add(bestResiduals.Count == 0 ? residual : Math.Min(residual, bestResiduals[^1]));
        var stagnant = Iterations > IterationsWithoutProgress && bestResiduals[^1] > 0.5 * bestResiduals[^IterationsWithoutProgress];
        Outcome = !double.IsFinite(residual) ? Outcome.Stalled
            : IsDrafted(residual, updateSolution) || HasConverged(residual, updateSolution) ? Outcome.Converged
            : stagnant || Iterations >= MostIterations ? Outcome.Stalled
            : Iterations >= IterationsBeforeJudging && !isWorthIt(Iterations, ExpectedIterations()) ? Outcome.TooSlow
            : Outcome.Running;
        return Outcome == Outcome.Running;
    }

    /// <summary>Ends the attempt for a solver that does not iterate. The true residual is still checked.</summary>
    public void Finish(int passes)
    {
        bestResiduals.AddRange(Enumerable.Repeat(0.0, passes + 1));
        Outcome = Outcome.Converged;
    }

    private bool IsDrafted(double residual, Action? updateSolution)
    {
        draft ??= problem.IsDraft && HasGuess ? new(residual, problem.Tolerance.Residual) : null;
        return draft is not null && draft.IsDone(
            Iterations,
            residual,
            () => problem.Probes.Count == 0 ? [] : Read(updateSolution),
            (i, now) => problem.Probes[i].SizeOf(now, solution, isComplex));
    }

    private Complex[] Read(Action? updateSolution)
    {
        updateSolution?.Invoke();
        return [.. problem.Probes.Select(probe => isComplex ? probe.Weights.DotComplex(solution) : probe.Weights.Dot(solution))];
    }

    private bool HasConverged(double residual, Action? updateSolution)
    {
        if (problem.Probes.Count == 0 || residual <= Math.Min(RoundOffResidual, problem.Tolerance.Residual))
        {
            return residual <= problem.Tolerance.Residual;
        }

        if (residual > nextReading)
        {
            return false;
        }

        var before = readings;
        readings = Read(updateSolution);
        nextReading = residual / 10;
        return before is not null && Enumerable.Range(0, before.Length).All(
            i => problem.Probes[i].HasSettled(before[i], readings[i], problem.Tolerance, solution, isComplex));
    }

    /// <summary>Extrapolates the mean of two rates: that of the whole history, and that of its later half.</summary>
    private double ExpectedIterations()
    {
        if (Iterations < 2 || !double.IsFinite(bestResiduals[^1]))
        {
            return MostIterations;
        }

        double RateSince(int start) => Math.Log(bestResiduals[start] / bestResiduals[^1]) / (Iterations - start);
        var rate = (RateSince(0) + RateSince(Iterations / 2)) / 2;
        var goal = draft is null ? Math.Min(problem.Tolerance.Residual, nextReading) : AllowedResidual;
        var remaining = Math.Log(Math.Max(bestResiduals[^1] / goal, 2));
        return Math.Min(Iterations + (remaining / rate), MostIterations);
    }
}
