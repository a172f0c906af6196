using System.Diagnostics;
using Orleans.Fv.Numerics;
using static System.FormattableString;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Solves a system for any number of right-hand sides. With <see cref="SolverType.Auto"/> it takes the solver of least
/// expected cost that fits the memory, and changes when one proves slow or stalls. No solution is accepted before its
/// residual has been computed afresh.
/// </summary>
internal sealed class SystemSolver(LinearSystem system, SolverType type, long memoryLimit, SolverExperience experience) : IDisposable
{
    // The recurrence of an iteration drifts a little from the true residual.
    private const double ResidualSlack = 3;
    private const double RoundOff = 1e-14;

    // Expected counts are rough, so the solver at work is kept unless another is clearly better.
    private const double Loyalty = 1.25;

    private readonly SolverOffer[] offers = [.. system.Offers().Where(offer => type == SolverType.Auto || offer.Type == type)];
    private readonly HashSet<SolverType> slow = [];
    private readonly Dictionary<SolverType, string> failures = [];
    private readonly List<double[]> vectors = [];
    private (SolverOffer Offer, ISolver Solver)? current;

    public long Bytes => (current?.Solver.Bytes ?? 0) + (vectors.Count * VectorBytes);

    private long VectorBytes => sizeof(double) * (long)system.Length;

    /// <summary>The solver that would be tried first, and its cost. If none fits the memory, the smallest.</summary>
    /// <param name="rightHandSides">How many there will be.</param>
    /// <param name="willRoughen">Whether an inversion will make the model rough. The memory then allows for the solver that
    /// follows, and the time is for such a model.</param>
    public (SolverType Type, SolveTime Time, long Bytes) Forecast(int rightHandSides, bool willRoughen = false)
    {
        var offer = Choose(rightHandSides) ?? offers.MinBy(offer => offer.Bytes) ?? throw Failure("this job");
        var later = willRoughen
            ? Usable().Where(other => other.Type != SolverType.Layered).MinBy(other => Cost(other, rightHandSides))
            : null;
        SolverOffer[] both = [offer, later ?? offer];
        var time = both.Select(one => SolveTime.Of(one, system.Length, willRoughen))
            .MinBy(one => one.Setup + one.Seconds(rightHandSides, Tolerance.Data));
        return (offer.Type, time, both.Max(one => PeakBytes(one, BlockSize(one, rightHandSides))));
    }

    /// <param name="problems">The right-hand sides.</param>
    /// <param name="expectedLater">How many more are likely to follow, which may pay for a factorisation.</param>
    /// <returns>A record for each block of problems that was solved together.</returns>
    /// <exception cref="ComputationException">No solver that fits the memory converges.</exception>
    public List<SolveRecord> Solve(IReadOnlyList<Problem> problems, int expectedLater = 0)
    {
        var records = new List<SolveRecord>();
        var pending = new Queue<Problem>(problems);
        while (pending.Count > 0)
        {
            var clock = Stopwatch.StartNew();
            var remaining = pending.Count + expectedLater;
            var offer = Choose(remaining) ?? throw Failure(pending.Peek().Label);
            if (!TryTake(offer))
            {
                continue;
            }

            var block = BlockSize(offer, pending.Count);
            using var span = Telemetry.Spans.StartActivity("solve")?.SetTag("fv.solver", offer.Type).SetTag("fv.right_hand_sides", block);
            var isWorthIt = Patience(offer, remaining, block);
            var attempts = Prepare([.. Enumerable.Range(0, block).Select(_ => pending.Dequeue())], isWorthIt);
            current!.Value.Solver.Solve(attempts);
            Telemetry.Solves.Add(block, new KeyValuePair<string, object?>("fv.solver", offer.Type));
            Telemetry.SolverIterations.Add(attempts.Sum(attempt => attempt.Iterations));
            experience.Learn(offer, attempts.Average(attempt => attempt.NeededIterations));

            var solved = new List<(Attempt Attempt, double Residual)>();
            foreach (var attempt in attempts)
            {
                if (Verify(attempt, offer.Type, scratchSlot: 2 * block) is { } residual)
                {
                    attempt.Problem.Accept(attempt.Solution);
                    solved.Add((attempt, residual));
                }
                else
                {
                    pending.Enqueue(attempt.Problem);
                }
            }

            if (solved.Count > 0)
            {
                var label = solved[0].Attempt.Problem.Label + (solved.Count > 1 ? $" and {solved.Count - 1} more" : "");
                var (iterations, residual) = (solved.Max(one => one.Attempt.Iterations), solved.Max(one => one.Residual));
                records.Add(new(label, offer.Type, solved.Count, iterations, residual, clock.Elapsed.TotalSeconds));
            }
        }

        // An inversion keeps the solvers of many units, which can all work in the same vectors.
        if (LargeArray.IsReused(system.Length) && current?.Offer.BlockSize == 1)
        {
            ReleaseVectors();
        }

        return records;
    }

    /// <summary>Frees the solver and the work vectors. A later solve makes them anew.</summary>
    public void Dispose()
    {
        current?.Solver.Dispose();
        current = null;
        ReleaseVectors();
    }

    /// <summary>The source and the solution; a direct solve also has a residual and up to two reordered copies.</summary>
    private static int VectorsInASlot(SolverOffer offer) => offer.Type == SolverType.Direct ? 5 : 2;

    private long PeakBytes(SolverOffer offer, int block) => offer.Bytes + (((VectorsInASlot(offer) * block) + 1) * VectorBytes);

    private int BlockSize(SolverOffer offer, int pending)
    {
        var most = (int)Math.Clamp((memoryLimit - PeakBytes(offer, 0)) / ((VectorsInASlot(offer) + 1) * VectorBytes), 1, offer.BlockSize);
        var blocks = (pending + most - 1) / most;
        return (pending + blocks - 1) / blocks;
    }

    private double Cost(SolverOffer offer, int rightHandSides) =>
        (current?.Offer == offer ? 0 : offer.SetupSeconds) +
        (rightHandSides * (offer.SolveSeconds + (experience.ExpectedIterations(offer) * offer.IterationSeconds)));

    private IEnumerable<SolverOffer> Usable() =>
        offers.Where(offer => !failures.ContainsKey(offer.Type) && PeakBytes(offer, 1) <= memoryLimit);

    private SolverOffer? Choose(int rightHandSides)
    {
        while ((Cheapest(rightHandSides) ?? offers.MinBy(offer => offer.Bytes)) is { Exact: { } exact } guess)
        {
            offers[Array.IndexOf(offers, guess)] = exact();
        }

        return Cheapest(rightHandSides);
    }

    private SolverOffer? Cheapest(int rightHandSides) => Usable()
        .OrderBy(offer => slow.Contains(offer.Type))
        .ThenBy(offer => Cost(offer, rightHandSides) / (current?.Offer == offer ? Loyalty : 1))
        .FirstOrDefault();

    private Func<int, double, bool> Patience(SolverOffer offer, int remaining, int block)
    {
        var alternative = Usable().Where(other => other != offer && !slow.Contains(other.Type))
            .Select(other => Cost(other, remaining)).DefaultIfEmpty(double.PositiveInfinity).Min();

        // Early rates mislead, so a solver is given a fifth of what the change would cost before it is judged.
        return (done, expected) =>
            done * block * offer.IterationSeconds < alternative / 5 ||
            ((expected * remaining) - (done * block)) * offer.IterationSeconds < Loyalty * alternative;
    }

    private bool TryTake(SolverOffer offer)
    {
        if (current?.Offer != offer)
        {
            Dispose();
            try
            {
                using var span = Telemetry.Spans.StartActivity("assemble")?.SetTag("fv.solver", offer.Type);
                current = (offer, offer.Create());
            }
            catch (ComputationException error)
            {
                failures[offer.Type] = $"failed ({error.Message.TrimEnd('.')})";
            }
        }

        return current is not null;
    }

    private void ReleaseVectors()
    {
        LargeArray.Release(vectors);
        vectors.Clear();
    }

    private double[] Vector(int slot)
    {
        while (vectors.Count <= slot)
        {
            vectors.Add(LargeArray.Allocate(system.Length));
        }

        return vectors[slot];
    }

    private Attempt[] Prepare(Problem[] problems, Func<int, double, bool> isWorthIt)
    {
        var (attempts, used) = (new Attempt[problems.Length], vectors.Count);
        Vector((2 * problems.Length) - 1);
        Workers.For(Math.Min(used, 2 * problems.Length), slot => Vectors.Clear(vectors[slot]));
        Workers.For(problems.Length, slot =>
        {
            var (problem, source, solution) = (problems[slot], vectors[2 * slot], vectors[(2 * slot) + 1]);
            problem.WriteSource(source);
            problem.WriteGuess?.Invoke(solution);
            attempts[slot] = new(problem, source, solution, system.IsComplex, isWorthIt);
        });
        return attempts;
    }

    /// <returns>The true relative residual of an attempt that holds, or null.</returns>
    private double? Verify(Attempt attempt, SolverType solver, int scratchSlot)
    {
        if (attempt.Outcome == Outcome.TooSlow)
        {
            slow.Add(solver);
            return null;
        }

        if (attempt.SourceNorm == 0)
        {
            Vectors.Clear(attempt.Solution);
            return 0;
        }

        var norm = attempt.TrueResidualNorm ?? system.ResidualNorm(attempt.Source, attempt.Solution, () => Vector(scratchSlot));
        var residual = norm / attempt.SourceNorm;
        if (attempt.Outcome == Outcome.Converged && double.IsFinite(norm) &&
            (residual <= ResidualSlack * attempt.AllowedResidual || norm <= RoundOff * system.TermNorm(attempt.Solution)))
        {
            return residual;
        }

        failures[solver] = Invariant($"stalled at a residual of {residual:0.0e0} after {attempt.Iterations} iterations");
        return null;
    }

    private ComputationException Failure(string label)
    {
        static string Name(SolverType solver) => solver.ToString().ToLowerInvariant();
        if (offers.Length == 0)
        {
            return new($"The {Name(type)} solver does not apply to {label}. Set solver.type to auto.");
        }

        var causes = offers.Select(offer => $"the {Name(offer.Type)} solver " + failures.GetValueOrDefault(
            offer.Type, Invariant($"needs {PeakBytes(offer, 1) / 1e9:G3} GB where {memoryLimit / 1e9:G3} GB are allowed")));
        var remedy = type == SolverType.Auto ? "Raise --memory, or use" : "Set solver.type to auto, raise --memory, or use";
        return new($"Could not solve {label}: {string.Join("; ", causes)}. {remedy} a coarser mesh.");
    }
}
