using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>An inverse of A that is exact, or nearly so.</summary>
internal interface IFactoredInverse : IDisposable
{
    long Bytes { get; }

    /// <summary>Adds A⁻¹ r to each attempt's solution, where r is its residual. The residuals may be overwritten.</summary>
    void Correct(IReadOnlyList<Attempt> attempts, IReadOnlyList<double[]> residuals);
}

/// <summary>Solves a block of right-hand sides with a factorisation, and refines those whose residual is above round-off.</summary>
internal sealed class DirectSolver(LinearSystem system, IFactoredInverse inverse) : ISolver
{
    private const double Exact = 1e-11;
    private const int MostPasses = 30;

    private readonly List<double[]> residuals = [];

    public long Bytes => inverse.Bytes + (sizeof(double) * (long)system.Length * residuals.Count);

    public void Solve(IReadOnlyList<Attempt> attempts)
    {
        while (residuals.Count < attempts.Count)
        {
            residuals.Add(LargeArray.Allocate(system.Length));
        }

        List<(Attempt Attempt, double[] Residual)> open = [.. attempts.Zip(residuals)];
        Workers.For(open.Count, i =>
        {
            var (attempt, residual) = open[i];
            if (attempt.HasGuess)
            {
                Vectors.Clear(attempt.Solution);
            }

            attempt.TrueResidualNorm = double.PositiveInfinity;
            Vectors.Copy(attempt.Source, residual);
        });

        for (var pass = 1; open.Count > 0; pass++)
        {
            inverse.Correct([.. open.Select(one => one.Attempt)], [.. open.Select(one => one.Residual)]);
            Workers.For(open.Count, i =>
            {
                var (attempt, residual) = open[i];
                var before = attempt.TrueResidualNorm;
                var norm = system.Residual(attempt.Source, attempt.Solution, residual);
                attempt.TrueResidualNorm = norm;
                if (norm <= Exact * attempt.SourceNorm || !(norm < 0.7 * before) || pass == MostPasses)
                {
                    attempt.Finish(pass);
                }
            });
            open.RemoveAll(one => one.Attempt.Outcome != Outcome.Running);
        }
    }

    public void Dispose() => inverse.Dispose();
}
