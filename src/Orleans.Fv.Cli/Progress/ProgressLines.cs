using Orleans.Fv.Inversion;

namespace Orleans.Fv.Cli;

/// <summary>Progress for a log: a line for each iteration, and one on the work in hand when there has been none for a while.</summary>
internal sealed class ProgressLines(TextWriter log, TimeProvider clock) : IProgress<JobProgress>
{
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(5);

    // While no unit ends, only the time left is news.
    private static readonly TimeSpan LongQuiet = TimeSpan.FromMinutes(1);

    private readonly Lock gate = new();
    private int iterationsShown;
    private long? lastLineAt;
    private string? lastWork;

    public static string Describe(IterationRecord iteration) => iteration.Number == 0
        ? $"{StageOf(iteration)}start: RMS {iteration.Rms:0.000}"
        : $"{NameOf(iteration)}: RMS {iteration.Rms:0.000}, trade-off {iteration.TradeOff:g3}, step {iteration.StepLength:g3}";

    public static string NameOf(IterationRecord iteration) => $"{StageOf(iteration)}iteration {iteration.Number}";

    /// <summary>The end of a line that tells the time left, or nothing if that is not known.</summary>
    public static string TimeLeft(JobProgress progress) =>
        progress.SecondsLeft is { } seconds ? $", about {Duration.Format(seconds)} left" : "";

    /// <summary>What is being done, or why nothing is. Null while the job is planned.</summary>
    public static string? WorkOf(JobProgress value) =>
        value.UnitCount > 0 ? $"{value.Activity}: {value.UnitsDone} of {value.UnitCount} units"
        : value.Activity.StartsWith(JobProgress.Waiting, StringComparison.Ordinal) ? value.Activity
        : null;

    public void Report(JobProgress value)
    {
        lock (gate)
        {
            for (; iterationsShown < value.Iterations.Length; iterationsShown++)
            {
                var isNewest = iterationsShown == value.Iterations.Length - 1;
                Print(Describe(value.Iterations[iterationsShown]) + (isNewest ? TimeLeft(value) : ""));
            }

            var work = WorkOf(value);
            var pause = work == lastWork ? LongQuiet : Quiet;
            if (work is not null && (lastLineAt is not { } last || clock.GetElapsedTime(last) >= pause))
            {
                Print((lastWork = work) + TimeLeft(value));
            }
        }
    }

    private static string StageOf(IterationRecord iteration) => iteration.IsOfPolarisation ? "ip " : "";

    private void Print(string line)
    {
        log.WriteLine(line);
        lastLineAt = clock.GetTimestamp();
    }
}
