using Orleans.Fv.Inversion;

namespace Orleans.Fv.Cli;

/// <summary>Progress for a log: a line for each iteration, and one on the work in hand when there has been none for a while.</summary>
internal sealed class ProgressLines(TextWriter log, TimeProvider clock) : IProgress<JobProgress>
{
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(5);

    private readonly Lock gate = new();
    private int iterationsShown;
    private long? lastLineAt;
    private string? lastWork;

    public static string Describe(IterationRecord iteration) => iteration.Number == 0
        ? $"start: RMS {iteration.Rms:0.000}"
        : $"iteration {iteration.Number}: RMS {iteration.Rms:0.000}, trade-off {iteration.TradeOff:g3}, step {iteration.StepLength:g3}";

    public void Report(JobProgress value)
    {
        lock (gate)
        {
            for (; iterationsShown < value.Iterations.Length; iterationsShown++)
            {
                Print(Describe(value.Iterations[iterationsShown]));
            }

            var work = $"{value.Activity}: {value.UnitsDone} of {value.UnitCount} units";
            if (value.UnitCount > 0 && work != lastWork && (lastLineAt is not { } last || clock.GetElapsedTime(last) >= Quiet))
            {
                Print(lastWork = work);
            }
        }
    }

    private void Print(string line)
    {
        log.WriteLine(line);
        lastLineAt = clock.GetTimestamp();
    }
}
