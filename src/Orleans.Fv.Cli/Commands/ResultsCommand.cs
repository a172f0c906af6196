using System.CommandLine;
using Orleans.Fv.Cluster;
using Orleans.Fv.Formats;
using Orleans.Fv.Inversion;

namespace Orleans.Fv.Cli;

/// <summary>fv results.</summary>
internal static class ResultsCommand
{
    // A run that is still going may write its own results at any moment, and must not find these in their place.
    private const string UnfinishedFolder = "unfinished";

    private static readonly Argument<string> Source = new("ID|DIR")
    {
        Description = "A job's id, as 'fv jobs' lists it, or the output folder of a run.",
    };

    private static readonly Option<string> Output = new("--output", "-o")
    {
        Description = $"The folder for the results. Default: results-ID, or DIR, or DIR/{UnfinishedFolder} until the job has finished.",
        HelpName = "DIR",
    };

    private static readonly Option<bool> Latest = new("--latest")
    {
        Description = "Do not wait for a job on a cluster: write the newest model of its inversion.",
    };

    private static readonly Option<string> Job = new("--job")
    {
        Description = "The job file, for a run that has not kept its own. Default: job.yaml beside DIR.",
        HelpName = "FILE",
    };

    public static Command Create()
    {
        var command = new Command(
            "results", "Write a job's results, or the newest model of an unfinished inversion.\nExample: fv results 3f9c01ab27de -o out")
        {
            Source, Output, Latest, Job,
        };
        command.WithCluster().SetAction(async (parsed, _) =>
        {
            using var interruption = new Interruption();
            var source = parsed.GetRequiredValue(Source);
            var isFolder = Directory.Exists(Path.Combine(source, RunCommand.StateFolder));
            if (!isFolder && !Submission.IsId(source) && (Path.Exists(source) || ClusterOptions.Read(parsed) is null))
            {
                throw new InputException(
                    $"{source} is neither a job's id nor a folder with {RunCommand.StateFolder} in it. Name the output folder of a run.");
            }

            await (isFolder ? FromFolderAsync(parsed, source, interruption.Token) : FromClusterAsync(parsed, source, interruption.Token));
        });
        return command;
    }

    private static async Task FromClusterAsync(ParseResult parsed, string id, CancellationToken cancellation)
    {
        await using var cluster = await JobCluster.ConnectAsync(ClusterOptions.Require(parsed), cancellation);
        var job = await cluster.StatusAsync(id, cancellation);
        var bundle = await cluster.FilesAsync(id, cancellation);
        var file = JobFile.Load(bundle);
        var output = Prepare(file, bundle, parsed.GetValue(Output) ?? $"results-{id}");
        var hasStopped = job is { State: JobState.Failed or JobState.Cancelled, Progress.Iterations.IsEmpty: false };
        if (parsed.GetValue(Latest) || hasStopped)
        {
            Warnings.Print(job.Error is null ? [] : [$"Job {id} has failed: {job.Error}"]);
            output.Write(await cluster.LatestAsync(id, file.Job, cancellation));
            return;
        }

        if (file.Job is InversionJob && job.State == JobState.Running)
        {
            Console.Error.WriteLine($"Waiting for job {id} to end. With --latest, its newest model is written at once.");
        }

        output.Write(await JobCommands.FollowAsync(cluster, id, cancellation));
    }

    private static async Task FromFolderAsync(ParseResult parsed, string folder, CancellationToken cancellation)
    {
        var (records, codec) = (new FolderRecords(Path.Combine(folder, RunCommand.StateFolder)), new StateCodec());
        var stored = new StoredJob(records, codec, JobRunner.EmbeddedJobId);
        var begun = await stored.OpenAsync(null)
            ?? throw new InputException($"{folder} holds no job. Name the output folder of a run that has begun.");

        // A folder may have seen runs both here and on a cluster. As for a run, the cluster counts if one is named.
        var ticket = await stored.ReadAsync<Ticket>(FolderTicket.Name);
        var hasOwnWork = stored.Names.Any(name =>
            name == StoredJob.ResultName || name.StartsWith(StoredJob.CheckpointPrefix, StringComparison.Ordinal));
        await using var cluster = ticket is not null && (!hasOwnWork || ClusterOptions.Read(parsed) is not null)
            ? await JobCluster.ConnectAsync(ClusterOptions.Require(parsed), cancellation)
            : null;
        var bundle = parsed.GetValue(Job) is not null ? null
            : cluster is not null ? await cluster.FilesAsync(ticket!.JobId, cancellation)
            : await stored.ReadAsync<InputBundle>(Submission.FilesName);
        var file = bundle is null ? Load(parsed.GetValue(Job), folder, begun, stored) : JobFile.Load(bundle);
        var result = await (cluster?.LatestAsync(ticket!.JobId, file.Job, cancellation)
            ?? LatestResult.ReadAsync(records, codec, JobRunner.EmbeddedJobId, file.Job, cancellation));
        var usual = result.Inversion?.Stop == StopReason.Unfinished ? Path.Combine(folder, UnfinishedFolder) : folder;
        Prepare(file, bundle, parsed.GetValue(Output) ?? usual).Write(result);
    }

    private static JobFile Load(string? named, string folder, Job begun, StoredJob stored)
    {
        var path = named ?? Path.GetRelativePath(".", Path.Combine(folder, "..", "job.yaml"));
        if (named is null && !File.Exists(path))
        {
            throw new InputException($"The run in {folder} has not kept its job file. Name that with --job FILE.");
        }

        var file = JobFile.Load(path, begun switch
        {
            InversionJob => JobKind.Inversion,
            ForwardJob => JobKind.Forward,
            DesignJob => JobKind.Design,
            _ => JobKind.Study,
        });
        return stored.IsSame(begun, file.Job)
            ? file
            : throw new InputException($"{path} is not the job that was run in {folder}. Name that job's file with --job FILE.");
    }

    /// <summary>A job that is read from a bundle does not know where its files lie, so they are told by their content.</summary>
    private static RunOutput Prepare(JobFile file, InputBundle? bundle, string folder)
    {
        var output = new RunOutput(file, folder);
        foreach (var input in bundle?.Files.Where(input => output.Names.Contains(Path.GetFileName(input.Name))) ?? [])
        {
            var path = Path.Combine(folder, Path.GetFileName(input.Name));
            if (File.Exists(path) && File.ReadAllBytes(path).AsSpan().SequenceEqual(input.Bytes))
            {
                throw new InputException(
                    $"{path} is an input of this job, and a result would overwrite it. Choose another output folder with -o.");
            }
        }

        return output;
    }
}
