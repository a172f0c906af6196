namespace Orleans.Fv.Solvers;

/// <summary>Keeps an iteration in single precision honest: whenever its residual has fallen by a few digits, it is found afresh.</summary>
/// <param name="system">The system.</param>
/// <param name="attempt">The source and the solution.</param>
/// <param name="residual">Receives b − A x.</param>
internal sealed class TrueResidual(LinearSystem system, Attempt attempt, double[] residual)
{
    private const double TrustedFall = 1e-4;
    private const double Noise = 1e-14;

    private double largest;

    /// <summary>The norm of the last residual that the iteration took over.</summary>
    public double Taken { get; private set; }

    /// <summary>Whether the true residual was far above the iteration's own, when last found.</summary>
    public bool HasDrifted { get; private set; }

    /// <summary>Writes the first residual, and returns its norm.</summary>
    public double Start()
    {
        if (!attempt.HasGuess)
        {
            Vectors.Copy(attempt.Source, residual);
        }

        return largest = Taken = attempt.HasGuess ? system.Residual(attempt.Source, attempt.Solution, residual) : attempt.SourceNorm;
    }

    /// <summary>Writes the true residual and returns its norm, if it is due and is more than round-off.</summary>
    /// <param name="norm">The norm of the iteration's own residual.</param>
    /// <param name="isDoubted">Whether to look even if it has not fallen far.</param>
    public double? Replace(double norm, bool isDoubted = false)
    {
        largest = Math.Max(largest, norm);
        if (!isDoubted && norm >= TrustedFall * largest)
        {
            return null;
        }

        var trueNorm = system.Residual(attempt.Source, attempt.Solution, residual);
        HasDrifted = trueNorm > 2 * norm;
        var isNoise = HasDrifted && trueNorm < Noise * system.TermNorm(attempt.Solution);
        largest = isNoise ? norm : Taken = trueNorm;
        return isNoise ? null : trueNorm;
    }
}
