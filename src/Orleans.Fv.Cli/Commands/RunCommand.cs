using System.CommandLine;
using Orleans.Fv.Formats;
using Orleans.Fv.Inversion;

namespace Orleans.Fv.Cli;

/// <summary>fv forward and fv invert.</summary>
internal static class RunCommand
{
    private const string StateFolder = ".state";

    private static readonly Option<string> Output = new("--output", "-o")
    {
        Description = "The folder for the results. Default: 'results' beside the job file.",
        HelpName = "DIR",
    };

    private static readonly Option<bool> Restart = new("--restart")
    {
        Description = "Start afresh, instead of resuming the job in the output folder.",
    };

    public static Command Create(JobKind kind)
    {
        Command command = kind == JobKind.Forward
            ? new("forward", "Predict the survey's data for the model.\nExample: fv forward job.yaml -o predicted")
            : new("invert", "Find a model that fits the survey's data.\nExample: fv invert job.yaml --memory 8GB");
        command.Add(JobOptions.Job);
        Array.ForEach<Option>([Output, Restart, JobOptions.Threads, JobOptions.Memory], command.Add);
        command.SetAction((parsed, _) => RunAsync(parsed, kind));
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, JobKind kind)
    {
        var path = parsed.GetRequiredValue(JobOptions.Job);
        var folder = parsed.GetValue(Output) ?? Path.Combine(Path.GetDirectoryName(path) ?? "", "results");
        if (folder.Length == 0)
        {
            throw new InputException("--output is empty. Name a folder; '.' is the current one.");
        }

        var options = new EmbeddedOptions(Path.Combine(folder, StateFolder))
        {
            Threads = parsed.GetValue(JobOptions.Threads),
            MemoryBytes = parsed.GetValue(JobOptions.Memory),
            Restart = parsed.GetValue(Restart),
        };

        // The silo starts while the job is read. Bad input ends the process without waiting for it: it has written nothing.
        using var interruption = new Interruption();
        var cancellation = interruption.Token;
        var starting = Task.Run(() => JobRunner.StartEmbeddedAsync(options, cancellation), cancellation);
        var file = JobFile.Load(path, kind);
        var results = new ResultFolder(file, folder);
        Warnings.Print(file.Warnings);

        await using var runner = await starting;
        Task<JobResult> Run(IProgress<JobProgress> progress) => runner.RunAsync(file.Job, progress, cancellation);
        var result =
            await (ProgressBar.IsPossible ? ProgressBar.ShowAsync(Run) : Run(new ProgressLines(Console.Error, TimeProvider.System)));
        results.Write(result);
        Warnings.Print(result.Warnings);
        Console.WriteLine(Outcome(file.Job, result));
        Console.WriteLine($"Wrote {string.Join(", ", results.Names)} in {folder}");
    }

    private static string Outcome(Job job, JobResult result)
    {
        if (result.Inversion is not { } inversion)
        {
            return $"Predicted {job.Simulation.Surveys.Sum(survey => survey.RowCount):N0} data " +
                $"on up to {result.LargestMesh.Cells:N0} cells in {result.Seconds:0.0} s.";
        }

        var target = ((InversionJob)job).Settings.Target;
        var ending = inversion.Stop switch
        {
            StopReason.TargetReached => $"The target of {target} is reached.",
            StopReason.IterationLimit => $"It stopped short of the target of {target}: inversion.iterations allows no more.",
            _ => $"It stopped short of the target of {target}: no step lowers the misfit further.",
        };
        return $"RMS {inversion.Iterations[0].Rms:0.00} to {inversion.Iterations[^1].Rms:0.00} " +
            $"by iteration {inversion.Iterations[^1].Number}, in {result.Seconds:0.0} s. {ending}";
    }
}
