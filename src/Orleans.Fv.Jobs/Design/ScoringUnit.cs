using Orleans.Fv.Inversion;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Jobs;

/// <summary>A run of a design's candidates that one thread scores. The heavy state is in its <see cref="CandidateScores"/>.</summary>
internal sealed class ScoringUnit(DesignSpace design, int first, int count)
{
    // A rough figure, which only ranks these units behind the solves and lets short ones travel together.
    private const double SecondsForACandidate = 1e-8;

    public string Name => $"candidates {first + 1:N0} to {first + count:N0}";

    public UnitForecast Forecast => new(
        SolverType.Auto,
        RightHandSides: 0,
        CandidateScores.BytesFor(design.ScoredScenarios, count, design.Parameters),
        SecondsForACandidate * count);

    /// <param name="table">What the design's solving units gave.</param>
    public CandidateScores Score(double[] table) =>
        new(design.Scenarios(table, design.Survey.Candidates), first, count, design.Job.Budget);
}
