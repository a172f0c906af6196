using Orleans.Fv.Inversion;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Formats;

/// <summary>
/// A run of candidates as a work unit, so that it is placed, cached and recovered like any other. Its model is the table of
/// sensitivities. Its product with a <see cref="Question"/> is its best <see cref="Offer"/>.
/// </summary>
internal sealed class ScoringUnit(DesignSpace design, Mesh mesh, int first, int count) : WorkUnit
{
    public DesignSpace Design => design;

    public override string Name => $"candidates {first + 1:N0} to {first + count:N0}";

    public override Mesh Mesh => mesh;

    public override int[] DataIndices { get; } = [0, 1];

    private long Bytes =>
        sizeof(double) * (design.Job.Scenarios.Length + 1) * ((5L * count) + (2L * design.Blocks.Count * design.Blocks.Count));

    /// <summary>The arguments of <see cref="CandidateScores.Best"/> as a vector.</summary>
    public static double[] Question(int[] chosen, double share) => [share, .. chosen.Select(index => (double)index)];

    /// <summary>The best of the offers in some answers. Of equal ones the first candidate wins, whoever answered first.</summary>
    public static Offer Best(IEnumerable<double> answers) =>
        answers.Chunk(2).Select(pair => new Offer((int)pair[0], pair[1])).MaxBy(offer => (offer.Merit, -offer.Candidate));

    public override UnitForecast Forecast(long memoryLimit) => new(SolverType.Auto, 0, Bytes, 1e-8 * count);

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit) =>
        new Scores(new(Scenario.In(model!, design.Survey.Candidates, design.Blocks.Count), first, count, design.Job.Budget), Bytes);

    private sealed class Scores(CandidateScores scores, long bytes) : UnitSolution
    {
        public override double[] Data => Multiply(Question([], 1));

        public override long Bytes => bytes;

        public override double[] Multiply(double[] modelVector)
        {
            var (candidate, merit) = scores.Best(Array.ConvertAll(modelVector[1..], index => (int)index), modelVector[0]);
            return [candidate, merit];
        }

        public override double[] MultiplyTransposed(double[] dataVector) =>
            throw new InvalidOperationException("Scores have no transpose.");

        public override void Dispose()
        {
        }
    }
}
