namespace Orleans.Fv.Solvers.Tests;

public class SystemSolverTests
{
    [Theory]
    [InlineData(1, SolverType.Layered)]
    [InlineData(40, SolverType.Direct)]
    public void Many_sources_pay_for_a_factorisation(int sources, SolverType expected) =>
        Assert.All(Solve(SolverType.Auto, sources, Iteration(0.5), Factorisation()), record => Assert.Equal(expected, record.Solver));

    [Fact]
    public void A_solver_that_does_not_fit_is_passed_over() =>
        Assert.All(
            Solve(SolverType.Auto, 40, Iteration(0.5), Factorisation(bytes: 2_000_000)),
            record => Assert.Equal(SolverType.Layered, record.Solver));

    [Theory]
    [InlineData(0.99)]
    [InlineData(1)]
    [InlineData(double.NaN)]
    public void A_slow_stalled_or_broken_iteration_gives_way(double rate) =>
        Assert.Equal(SolverType.Direct, Assert.Single(Solve(SolverType.Auto, 1, Iteration(rate), Factorisation())).Solver);

    [Fact]
    public void A_slow_solver_is_taken_again_when_the_other_fails() =>
        Assert.Equal(SolverType.Layered, Assert.Single(Solve(SolverType.Auto, 1, Iteration(0.99), Factorisation(error: 0.1))).Solver);

    [Fact]
    public void The_counts_of_one_model_guide_the_choice_for_the_next()
    {
        var (experience, system) = (new SolverExperience(), new Identity(Iteration(0.99), Factorisation()));
        using var first = new SystemSolver(system, SolverType.Auto, 1_000_000, experience);
        Assert.Equal(SolverType.Layered, first.Forecast(1).Type);
        first.Solve([Unit()]);
        using var second = new SystemSolver(system, SolverType.Auto, 1_000_000, experience.Copy());
        Assert.Equal(SolverType.Direct, second.Forecast(1).Type);
    }

    [Fact]
    public void When_nothing_converges_the_error_gives_each_cause()
    {
        var error = Assert.Throws<ComputationException>(() => Solve(SolverType.Auto, 1, Iteration(1), Factorisation(bytes: 3_000_000_000)));
        Assert.Equal(
            "Could not solve tx: the layered solver stalled at a residual of 1.0e0 after 301 iterations; " +
            "the direct solver needs 3 GB where 0.001 GB are allowed. Raise --memory, or use a coarser mesh.",
            error.Message);
    }

    [Fact]
    public void A_solver_that_claims_success_is_checked() =>
        Assert.Contains(
            "residual of 1.0e-1",
                Assert.Throws<ComputationException>(() => Solve(SolverType.Direct, 1, Factorisation(error: 0.1))).Message);

    [Fact]
    public void A_faint_datum_keeps_the_iteration_going_below_the_residual_tolerance()
    {
        var faint = 0.0;
        using var solver = new SystemSolver(new Identity(Iteration(0.5)), SolverType.Auto, 1_000_000, new());
        solver.Solve(
            [new("tx", source => (source[0], source[1]) = (3, 2e-7), field => faint = field[1]) { Probes = [new(new([1], [1]))] }]);
        Assert.Equal(2e-7, faint, 2e-10);
    }

    private static Problem Unit() => new("tx", source => source[0] = 3, _ => { });

    private static List<SolveRecord> Solve(SolverType type, int sources, params SolverOffer[] offers)
    {
        using var solver = new SystemSolver(new Identity(offers), type, 1_000_000, new());
        return solver.Solve([.. Enumerable.Repeat(Unit(), sources)]);
    }

    /// <summary>Its error falls by a rate in each iteration, and is the same in every unknown.</summary>
    private static SolverOffer Iteration(double rate) => new(SolverType.Layered, 0, 1, 20, 0, () => new Scripted(attempt =>
    {
        var error = attempt.SourceNorm / Math.Sqrt(2);
        for (; attempt.GoesOn(error * Math.Sqrt(2), () => Miss(attempt, error)); error *= rate)
        {
            Miss(attempt, error);
        }

        Miss(attempt, error);
    }));

    private static SolverOffer Factorisation(long bytes = 0, double error = 0) =>
        new(SolverType.Direct, 200, 1, 1, bytes, () => new Scripted(attempt =>
    {
        Miss(attempt, error * attempt.SourceNorm / Math.Sqrt(2));
        attempt.Finish(1);
    }));

    private static void Miss(Attempt attempt, double error) =>
        (attempt.Solution[0], attempt.Solution[1]) = (attempt.Source[0] + error, attempt.Source[1] + error);

    private sealed class Scripted(Action<Attempt> solve) : ISolver
    {
        public long Bytes => 0;

        public void Solve(IReadOnlyList<Attempt> attempts) => solve(attempts.Single());

        public void Dispose()
        {
        }
    }

    private sealed class Identity(params SolverOffer[] offers) : LinearSystem
    {
        public override int Length => 2;

        public override bool IsComplex => false;

        public override void Apply(double[] x, double[] product) => x.CopyTo(product, 0);

        public override double TermNorm(double[] x) => Vectors.Norm(x);

        public override IReadOnlyList<SolverOffer> Offers() => offers;
    }
}
