namespace Orleans.Fv.Solvers;

/// <summary>
/// A solver that a system offers. Times are modelled for one core and never measured, so the same job makes the same
/// choices on every machine.
/// </summary>
/// <param name="Type">Which solver it is.</param>
/// <param name="SetupSeconds">The time to make it.</param>
/// <param name="IterationSeconds">The time of one iteration for one right-hand side.</param>
/// <param name="Iterations">The expected iterations of one solve.</param>
/// <param name="Bytes">Its peak memory, without the vectors of the attempts.</param>
/// <param name="Create">Makes it.</param>
internal sealed record SolverOffer(
    SolverType Type, double SetupSeconds, double IterationSeconds, double Iterations, long Bytes, Func<ISolver> Create)
{
    /// <summary>The time that a solve takes besides its iterations.</summary>
    public double SolveSeconds { get; init; }

    /// <summary>The part of its iterations' time that runs typically take, where the choice counts them warily.</summary>
    public double TypicalShare { get; init; } = 1;

    /// <summary>Makes its approximate inverse alone, for a system that is only like this one.</summary>
    public Func<IPreconditioner>? Precondition { get; init; }

    /// <summary>Set if the figures are a hopeful guess, since true ones are dear. It makes the offer that may be taken.</summary>
    public Func<SolverOffer>? Exact { get; init; }

    /// <summary>How many right-hand sides it is best given at once.</summary>
    public int BlockSize { get; init; } = 1;
}

internal interface ISolver : IDisposable
{
    /// <summary>The memory held now.</summary>
    long Bytes { get; }

    /// <summary>Works on each attempt until <see cref="Attempt.GoesOn"/> says no, and leaves the solution in it.</summary>
    void Solve(IReadOnlyList<Attempt> attempts);
}
