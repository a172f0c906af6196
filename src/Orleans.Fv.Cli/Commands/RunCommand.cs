using System.CommandLine;
using Orleans.Fv.Cluster;

namespace Orleans.Fv.Cli;

/// <summary>fv forward, invert, design and study.</summary>
internal static class RunCommand
{
    public const string StateFolder = ".state";

    private static readonly Option<string> Output = new("--output", "-o")
    {
        Description = "The folder for the results. Default: 'results' beside the job file.",
        HelpName = "DIR",
    };

    private static readonly Option<bool> Restart = new("--restart")
    {
        Description = "Start afresh, instead of resuming the job in the output folder.",
    };

    private static readonly Option<bool> Detach = new("--detach")
    {
        Description = "Print the id of the job on the cluster, and do not wait for it.",
    };

    public static Command Create(JobKind kind)
    {
        Command command = kind switch
        {
            JobKind.Forward => new("forward", "Predict the survey's data for the model.\nExample: fv forward job.yaml -o predicted"),
            JobKind.Inversion => new("invert", "Find a model that fits the survey's data.\nExample: fv invert job.yaml --memory 8GB"),
            JobKind.Design => new("design", "Choose the most informative part of a candidate survey.\nExample: fv design job.yaml"),
            _ => new("study", "Sweep the model's parameters, and tabulate how detectable its target is.\nExample: fv study job.yaml"),
        };
        command.Add(JobOptions.Job);
        Array.ForEach<Option>([Output, Restart, JobOptions.Threads, JobOptions.Memory, Detach], command.Add);
        command.WithCluster().SetAction(async (parsed, cancellation) =>
        {
            var path = parsed.GetRequiredValue(JobOptions.Job);
            var folder = parsed.GetValue(Output) ?? Path.Combine(Path.GetDirectoryName(path) ?? "", "results");
            using var interruption = new Interruption(cancellation);
            await (ClusterOptions.Read(parsed) is { } cluster
                ? RunOnClusterAsync(parsed, cluster, path, kind, folder, interruption.Token)
                : RunEmbeddedAsync(parsed, path, kind, folder, interruption.Token));
        });
        return command;
    }

    private static async Task RunEmbeddedAsync(ParseResult parsed, string path, JobKind kind, string folder, CancellationToken cancellation)
    {
        if (parsed.GetValue(Detach))
        {
            throw new InputException("--detach needs a cluster to leave the job with. Add --cluster, or drop --detach.");
        }

        var options = JobOptions.Embedded(parsed, Path.Combine(folder, StateFolder)) with { Restart = parsed.GetValue(Restart) };

        // The silo starts while the job is read. Bad input ends the process without waiting for it: it has written nothing.
        var run = new EmbeddedRun(options);
        var (file, output) = Load(path, kind, folder);
        var quoted = folder.Contains(' ') ? $"\"{folder}\"" : folder;
        output.Write(await RunOutput.ShowAsync(progress => run.RunAsync(file, progress, output.Prepare, cancellation), quoted));
    }

    private static async Task RunOnClusterAsync(
        ParseResult parsed, ClusterConnection connection, string path, JobKind kind, string folder, CancellationToken cancellation)
    {
        JobOptions.WarnOfUnusedLimits(parsed);

        // Bad input is found here, and not after the job has waited in the queue.
        var connecting = Task.Run(() => JobCluster.ConnectAsync(connection, cancellation), cancellation);
        var (file, output) = Load(path, kind, folder);
        file.Job.Check();

        await using var cluster = await connecting;
        using var ticket = new FolderTicket(Path.Combine(folder, StateFolder));
        var id = await ticket.SubmitAsync(
            cluster, file, $"{parsed.CommandResult.Command.Name} {path}", parsed.GetValue(Restart), cancellation);
        if (parsed.GetValue(Detach))
        {
            Console.WriteLine(id);
            return;
        }

        Console.Error.WriteLine($"job {id}");
        output.Write(await JobCommands.FollowAsync(cluster, id, cancellation));
    }

    private static (JobFile File, RunOutput Output) Load(string path, JobKind kind, string folder)
    {
        var file = FrontEnd.Current.Load(path, kind);
        var output = new RunOutput(file, folder);
        Warnings.Print(file);
        return (file, output);
    }
}
