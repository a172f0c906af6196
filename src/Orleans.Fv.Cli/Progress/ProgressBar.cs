using Spectre.Console;

namespace Orleans.Fv.Cli;

/// <summary>Progress on a terminal. Spectre is named only inside methods here, so that other runs never load it.</summary>
internal static class ProgressBar
{
    public static bool IsPossible => !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static Task<JobResult> ShowAsync(Func<IProgress<JobProgress>, Task<JobResult>> run)
    {
        var console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });
        return console.Progress().AutoClear(true)
            .Columns(new SpinnerColumn(), new TaskDescriptionColumn(), new ProgressBarColumn { Width = 30 }, new ElapsedTimeColumn())
            .StartAsync(context => run(new Display(console, context.AddTask("planning").IsIndeterminate())));
    }

    private sealed class Display(IAnsiConsole console, ProgressTask bar) : IProgress<JobProgress>
    {
        // A full bar would count as finished, and stop the spinner and the clock.
        private const double AlmostFull = 99.9;

        private readonly Lock gate = new();
        private int iterationsShown;

        public void Report(JobProgress value)
        {
            lock (gate)
            {
                for (; iterationsShown < value.Iterations.Length; iterationsShown++)
                {
                    console.WriteLine(ProgressLines.Describe(value.Iterations[iterationsShown]));
                }

                var units = value.UnitCount > 0 ? $" {value.UnitsDone}/{value.UnitCount}" : "";
                bar.Description = Markup.Escape(value.Activity + units + ProgressLines.TimeLeft(value));
                bar.IsIndeterminate = value.UnitCount <= 1;
                bar.Value = AlmostFull * value.ShareDone;
            }
        }
    }
}
