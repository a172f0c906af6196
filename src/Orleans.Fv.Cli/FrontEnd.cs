using System.Text.Json.Nodes;

namespace Orleans.Fv.Cli;

/// <summary>Whom a command works for: a person at a terminal, or under 'fv serve' a program. Like the console, a process has one.</summary>
internal class FrontEnd
{
    public static FrontEnd Current { get; set; } = new();

    public virtual JobFile Load(string path, JobKind? kind) => JobFile.Load(path, kind);

    public virtual void Warn(string warning) => Console.Error.WriteLine($"warning: {warning}");

    /// <summary>Shows a run's progress.</summary>
    public virtual Task<JobResult> ShowAsync(Func<IProgress<JobProgress>, Task<JobResult>> run) =>
        ProgressBar.IsPossible ? ProgressBar.ShowAsync(run) : run(new ProgressLines(Console.Error, TimeProvider.System));

    /// <summary>Takes as data what the command has printed. A person has no use for that, so it is made only on demand.</summary>
    public virtual void Conclude(Func<JsonObject> facts)
    {
    }
}
