using System.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>Ends an iteration when it has made most of the change from its guess, however large or small that change is.</summary>
/// <param name="ofGuess">The relative residual at the start.</param>
/// <param name="usual">The one that a whole solve must reach.</param>
internal sealed class DraftStop(double ofGuess, double usual)
{
    /// <summary>The iterations of a draft, as a part of those of a whole solve.</summary>
    public const double ShareOfIterations = 0.3;

    private const double Fall = 0.01;

    // The first iteration clears the air of a residual that is large and does no harm, so the rest must fall too.
    private const double FallAfterFirst = 0.3;

    // The most that the latest iterations may have moved the probes, as a part of all that they have moved.
    private const double LateMovement = 0.15;

    private readonly double goal = Fall * Math.Min(ofGuess, 1);
    private Complex[]? first;
    private Complex[]? latest;
    private double nextReading = double.PositiveInfinity;

    /// <summary>The relative residual that will do, or zero before the first iteration.</summary>
    public double AllowedResidual { get; private set; }

    /// <summary>The probes are read at the guess, about half way, and then whenever the draft might be done.</summary>
    /// <param name="iteration">How many have been made.</param>
    /// <param name="residual">The relative residual.</param>
    /// <param name="read">Gives the probes' readings.</param>
    /// <param name="sizeOf">What the change of a probe is measured against, given its place and its reading.</param>
    public bool IsDone(int iteration, double residual, Func<Complex[]> read, Func<int, Complex, double> sizeOf)
    {
        AllowedResidual = iteration == 1 ? Math.Max(usual, Math.Min(goal, FallAfterFirst * residual)) : AllowedResidual;
        if (residual > nextReading)
        {
            return false;
        }

        var (before, now) = (latest, read());
        if (first is null)
        {
            (first, nextReading) = (now, Math.Sqrt(Fall) * residual);
            return false;
        }

        (latest, nextReading) = (now, Math.Min(AllowedResidual, residual / 2));
        double[] sizes = [.. now.Select((reading, probe) => sizeOf(probe, reading))];
        double MovedSince(Complex[] earlier) =>
            Math.Sqrt(Enumerable.Range(0, now.Length).Sum(i => sizes[i] > 0 ? Math.Pow((now[i] - earlier[i]).Magnitude / sizes[i], 2) : 0));
        return residual <= AllowedResidual && MovedSince(before ?? first) <= LateMovement * MovedSince(first);
    }
}
