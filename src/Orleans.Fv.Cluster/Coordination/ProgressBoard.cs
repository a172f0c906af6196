using System.Collections.Immutable;
using System.Diagnostics;
using Orleans.Fv.Inversion;

namespace Orleans.Fv.Cluster;

/// <summary>How far a run has come. Any thread may write or read it.</summary>
internal sealed class ProgressBoard
{
    private readonly Lock gate = new();
    private readonly Stopwatch clock = new();
    private JobProgress shown = new("planning", 0, 0, []);
    private IterationPace? iterationPace;
    private double? stepCoreSeconds;

    /// <summary>The time left is in whole seconds, so that the progress does not change with every look at it.</summary>
    public JobProgress Current
    {
        get
        {
            lock (gate)
            {
                var left = iterationPace is null ? shown.SecondsLeft : iterationPace.SecondsLeft(clock.Elapsed.TotalSeconds);
                return shown with { SecondsLeft = left is { } seconds ? Math.Round(seconds) : null };
            }
        }
    }

    /// <summary>The forecast of the work that is left, which does not change with the number of silos. Null during planning.</summary>
    public double? CoreSecondsLeft
    {
        get
        {
            lock (gate)
            {
                return stepCoreSeconds * Math.Max(iterationPace?.IterationsLeft ?? 0, 1 - shown.ShareDone);
            }
        }
    }

    /// <param name="coreSeconds">The <see cref="JobForecast.StepCoreSeconds"/>.</param>
    public void Expect(double coreSeconds)
    {
        lock (gate)
        {
            stepCoreSeconds = coreSeconds;
        }
    }

    /// <summary>From now on the time left is that of an inversion's iterations, and not of the activity in hand.</summary>
    public void Follow(IterationPace pace)
    {
        lock (gate)
        {
            iterationPace = pace;
            clock.Restart();
        }
    }

    public void Show(string activity, int unitsDone, int unitCount, double shareDone = 0, double? secondsLeft = null)
    {
        lock (gate)
        {
            shown = new(activity, unitsDone, unitCount, shown.Iterations) { ShareDone = shareDone, SecondsLeft = secondsLeft };
        }
    }

    public void Show(ImmutableArray<IterationRecord> iterations)
    {
        lock (gate)
        {
            shown = shown with { Iterations = iterations };
            iterationPace?.Note(iterations, clock.Elapsed.TotalSeconds);
        }
    }
}
