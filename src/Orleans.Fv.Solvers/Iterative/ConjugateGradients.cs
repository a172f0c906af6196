using System.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>A symmetric approximation of A⁻¹.</summary>
internal interface IPreconditioner : IDisposable
{
    long Bytes { get; }

    void Apply(double[] residual, double[] correction);
}

/// <summary>Preconditioned conjugate gradients; for a complex symmetric system, the form with unconjugated products.</summary>
internal sealed class ConjugateGradients(LinearSystem system, IPreconditioner preconditioner) : ISolver
{
    // A residual that has not fallen for so many iterations may be at round-off, as beside a very thin cell. It would then only wander.
    private const int Patience = 2;
    private const double RoundOff = 1e-15;

    private readonly double[] residual = new double[system.Length];
    private readonly double[] direction = new double[system.Length];
    private readonly double[] work = new double[system.Length];

    public long Bytes => preconditioner.Bytes + WorkBytes(system.Length);

    public static long WorkBytes(int length) => 3L * sizeof(double) * length;

    /// <summary>Ends an attempt whose residual has stopped falling, below what double precision can tell from zero.</summary>
    public static bool FinishesAtRoundOff(LinearSystem system, Attempt attempt, double norm)
    {
        var isOver = attempt.IterationsSinceBest == Patience && norm < RoundOff * system.TermNorm(attempt.Solution);
        if (isOver)
        {
            attempt.Finish(passes: 0);
        }

        return isOver;
    }

    public void Solve(IReadOnlyList<Attempt> attempts)
    {
        foreach (var attempt in attempts)
        {
            Solve(attempt);
        }
    }

    public void Dispose() => preconditioner.Dispose();

    private void Solve(Attempt attempt)
    {
        var isComplex = system.IsComplex;
        if (attempt.HasGuess || attempt.Iterations > 0)
        {
            system.Residual(attempt.Source, attempt.Solution, residual);
        }
        else
        {
            Vectors.Copy(attempt.Source, residual);
        }

        Vectors.Clear(direction);
        var previous = Complex.One;
        while (Vectors.Norm(residual) is var norm && attempt.GoesOn(norm) && !FinishesAtRoundOff(system, attempt, norm))
        {
            preconditioner.Apply(residual, work);
            var alignment = Vectors.Dot(residual, work, isComplex);
            Vectors.ScaleAndAdd(alignment / previous, direction, work, isComplex);
            previous = alignment;

            system.Apply(direction, work);
            var step = alignment / Vectors.Dot(direction, work, isComplex);
            Vectors.AddScaled(attempt.Solution, step, direction, isComplex);
            Vectors.AddScaled(residual, -step, work, isComplex);
        }
    }
}
