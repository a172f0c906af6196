using System.Collections.Immutable;
using Orleans.Fv.Inversion;

namespace Orleans.Fv.Cluster;

/// <summary>The time left in an inversion, from how long its iterations take and how fast its misfit falls.</summary>
/// <param name="settings">When it stops.</param>
/// <param name="iterationSeconds">The forecast of one iteration, which serves until one has been timed.</param>
/// <param name="typicalIterations">Their count, which serves until the misfit has fallen.</param>
internal sealed class IterationPace(InversionSettings settings, double iterationSeconds, int typicalIterations)
{
    // The fall slows towards the target, so later iterations are expected to gain this part of what the last one gained.
    private const double Slowing = 0.75;

    private double seconds = iterationSeconds;
    private double lastEnd;
    private int? lastNumber;
    private int timed;
    private int left = Math.Min(typicalIterations, settings.Iterations) + 1;

    public int IterationsLeft => left;

    /// <param name="iterations">All that have finished.</param>
    /// <param name="now">The time in seconds.</param>
    public void Note(ImmutableArray<IterationRecord> iterations, double now)
    {
        if (iterations is not [.., var last] || last.Number == lastNumber)
        {
            return;
        }

        // Those of an earlier run come all at once. The newest counts most, since a model grows harder to solve.
        if (last.Number == lastNumber + 1)
        {
            seconds = timed++ == 0 ? now - lastEnd : (seconds + now - lastEnd) / 2;
        }

        (lastNumber, lastEnd) = (last.Number, now);
        var needed = last.Rms <= settings.Target ? 0
            : iterations is [.., var before, _] ? Needed(Math.Log(last.Rms / settings.Target), Math.Log(before.Rms / last.Rms))
            : typicalIterations;
        left = Math.Min(needed, settings.Iterations - last.Number);
    }

    /// <summary>An iteration that is overdue shows that the rest will be slow too.</summary>
    /// <returns>Null once the last iteration has ended, or should have.</returns>
    public double? SecondsLeft(double now) =>
        (left * Math.Max(seconds, now - lastEnd)) - (now - lastEnd) is >= 1 and var rest ? rest : null;

    /// <summary>The iterations that close a gap in the logarithm of the misfit, given the last one's gain.</summary>
    private int Needed(double gap, double gain) =>
        gain > 0 ? (int)Math.Max(1, Math.Min(Math.Round(gap / (Slowing * gain)), settings.Iterations)) : settings.Iterations;
}
