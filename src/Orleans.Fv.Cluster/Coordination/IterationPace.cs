using System.Collections.Immutable;
using Orleans.Fv.Inversion;

namespace Orleans.Fv.Cluster;

/// <summary>The time left in an inversion, from how long its iterations take and how fast its misfit falls.</summary>
/// <param name="settings">When it stops.</param>
/// <param name="iterationSeconds">The forecast of one iteration, which serves until one has been timed.</param>
/// <param name="typicalIterations">Their count, which serves until the misfit has fallen.</param>
/// <param name="hasTwoStages">Whether the iterations of ip surveys follow those of others.</param>
internal sealed class IterationPace(InversionSettings settings, double iterationSeconds, int typicalIterations, bool hasTwoStages = false)
{
    // The fall slows towards the target, so later iterations are expected to gain this part of what the last one gained.
    private const double Slowing = 0.75;

    private double seconds = iterationSeconds;
    private double lastEnd;
    private IterationRecord? latest;
    private int timed;
    private int? leftOfStage;

    public int IterationsLeft => (leftOfStage ?? OfAStage) + (hasTwoStages && latest is not { IsOfPolarisation: true } ? OfAStage : 0);

    /// <summary>Its starting model counts as one.</summary>
    private int OfAStage => Math.Min(typicalIterations, settings.Iterations) + 1;

    /// <param name="iterations">All that have finished.</param>
    /// <param name="now">The time in seconds.</param>
    public void Note(ImmutableArray<IterationRecord> iterations, double now)
    {
        if (iterations is not [.., var last] || (last.Number, last.IsOfPolarisation) == (latest?.Number, latest?.IsOfPolarisation))
        {
            return;
        }

        // Those of an earlier run come all at once. The newest counts most, since a model grows harder to solve.
        if (last.IsOfPolarisation != latest?.IsOfPolarisation)
        {
            timed = 0;
        }
        else if (last.Number == latest.Number + 1)
        {
            seconds = timed++ == 0 ? now - lastEnd : (seconds + now - lastEnd) / 2;
        }

        (latest, lastEnd) = (last, now);
        var needed = last.Rms <= settings.Target ? 0
            : last.Number > 0 && iterations is [.., var before, _]
            ? Needed(Math.Log(last.Rms / settings.Target), Math.Log(before.Rms / last.Rms))
            : typicalIterations;
        leftOfStage = Math.Min(needed, settings.Iterations - last.Number);
    }

    /// <summary>An iteration that is overdue shows that the rest will be slow too.</summary>
    /// <returns>Null once the last iteration has ended, or should have.</returns>
    public double? SecondsLeft(double now) =>
        (IterationsLeft * Math.Max(seconds, now - lastEnd)) - (now - lastEnd) is >= 1 and var rest ? rest : null;

    /// <summary>The iterations that close a gap in the logarithm of the misfit, given the last one's gain.</summary>
    private int Needed(double gap, double gain) =>
        gain > 0 ? (int)Math.Max(1, Math.Min(Math.Round(gap / (Slowing * gain)), settings.Iterations)) : settings.Iterations;
}
