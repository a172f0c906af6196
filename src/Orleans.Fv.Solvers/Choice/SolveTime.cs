namespace Orleans.Fv.Solvers;

/// <summary>What solving a system is expected to take on one core of the reference machine, with all that surrounds the solver.</summary>
/// <param name="Setup">The seconds that are paid once.</param>
/// <param name="Solve">Those of each right-hand side besides its iterations.</param>
/// <param name="Iteration">Those of one iteration.</param>
/// <param name="Iterations">The iterations to the usual tolerance of data; at most one if the solver is exact.</param>
internal readonly record struct SolveTime(double Setup, double Solve, double Iteration, double Iterations)
{
    // For each entry of a vector: making the system with its offers, and writing, checking and reading a solution. Fitted to runs.
    private const double SystemSecondsPerEntry = 1e-8;
    private const double SolveSecondsPerEntry = 2.5e-8;

    // What the layered solver takes, over the whole mesh, once an inversion has made the model rough.
    private const double RoughIterations = 12;

    public static SolveTime Of(SolverOffer offer, int length, bool isRough)
    {
        var isSpoilt = isRough && offer.Type == SolverType.Layered;
        return new(
            offer.SetupSeconds + (SystemSecondsPerEntry * length),
            offer.SolveSeconds + (SolveSecondsPerEntry * length),
            isSpoilt ? Math.Max(offer.IterationSeconds, offer.SolveSeconds) : offer.IterationSeconds,
            Math.Max(offer.TypicalShare * offer.Iterations, isSpoilt ? RoughIterations : 0));
    }

    /// <summary>The seconds of some solves, without the set-up. Iterations go with the digits that are asked for.</summary>
    public double Seconds(int solves, Tolerance tolerance) => solves *
        (Solve + (Iteration * Iterations * (Iterations <= 1 ? 1 : Math.Log(tolerance.Residual, Tolerance.Data.Residual))));
}
