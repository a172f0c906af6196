using System.CommandLine;
using Orleans.Fv.Formats;

namespace Orleans.Fv.Cli;

/// <summary>fv jobs, status, cancel and remove.</summary>
internal static class JobCommands
{
    private static readonly Argument<string> Id = new("ID") { Description = "The job's id, as 'fv jobs' lists it." };

    private static readonly Argument<string[]> Ids = new("ID")
    {
        Description = "The jobs' ids, as 'fv jobs' lists them.",
        Arity = ArgumentArity.OneOrMore,
    };

    private static readonly TimeSpan TroubleInterval = TimeSpan.FromSeconds(3);

    public static Command[] Create() =>
    [
        On(new("jobs", "List a cluster's jobs.\nExample: fv jobs --cluster localhost:6379"), ListAsync),
        On(new("status", "Show how far a job on a cluster has come.\nExample: fv status 3f9c01ab27de") { Id }, ShowAsync),
        ResultsCommand.Create(),
        On(new("cancel", "Stop a job on a cluster. Its checkpoints stay.\nExample: fv cancel 3f9c01ab27de") { Id }, CancelAsync),
        On(new("remove", "Delete ended jobs from a cluster, with their results.\nExample: fv remove 3f9c01ab27de") { Ids }, RemoveAsync),
    ];

    /// <summary>Waits for a job. An interruption leaves it running, and says so.</summary>
    public static async Task<JobResult> FollowAsync(JobCluster cluster, string id, CancellationToken cancellation)
    {
        using var following = new CancellationTokenSource();
        WarnOfTroubleAsync(cluster, following.Token).Ignore();
        try
        {
            return await RunOutput.ShowAsync(progress => cluster.WaitAsync(id, progress, cancellation), $"{id} --latest");
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            Console.Error.WriteLine($"Job {id} goes on in the cluster; 'fv cancel {id}' stops it.");
            throw;
        }
        finally
        {
            await following.CancelAsync();
        }
    }

    private static async Task WarnOfTroubleAsync(JobCluster cluster, CancellationToken stop)
    {
        for (string? told = null; ; await Task.Delay(TroubleInterval, stop))
        {
            var trouble = await cluster.FindTroubleAsync().WaitAsync(stop);
            Warnings.Print(trouble is null || trouble == told ? [] : [trouble]);
            told = trouble;
        }
    }

    private static Command On(Command command, Func<JobCluster, ParseResult, CancellationToken, Task> act)
    {
        command.WithCluster().SetAction(async (parsed, _) =>
        {
            using var interruption = new Interruption();
            await using var cluster = await JobCluster.ConnectAsync(ClusterOptions.Require(parsed), interruption.Token);
            await act(cluster, parsed, interruption.Token);
            Warnings.Print(await cluster.FindTroubleAsync() is { } trouble ? [trouble] : []);
        });
        return command;
    }

    private static async Task ListAsync(JobCluster cluster, ParseResult parsed, CancellationToken cancellation)
    {
        var jobs = await cluster.ListAsync(cancellation);
        Console.WriteLine(jobs.Count == 0 ? "The cluster has no jobs." : TextTable.Format(
            ["ID", "State", "Submitted (UTC)", "Progress", "Job"],
            [.. jobs.Select(job =>
                new[] { job.Id, Spelling.Of(job.State), $"{job.Submitted:yyyy-MM-dd HH:mm}", Progress(job), job.Name })]));
    }

    private static async Task ShowAsync(JobCluster cluster, ParseResult parsed, CancellationToken cancellation)
    {
        var job = await cluster.StatusAsync(parsed.GetRequiredValue(Id), cancellation);
        string?[] lines =
        [
            $"Job {job.Id} ({job.Name}), submitted {job.Submitted:yyyy-MM-dd HH:mm} UTC: {Spelling.Of(job.State)}",
            .. job.Progress?.Iterations.Select(ProgressLines.Describe) ?? [],
            job is { State: JobState.Running, Progress: { } now } && ProgressLines.WorkOf(now) is { } work
                ? work + ProgressLines.TimeLeft(now)
                : null,
            job.Error,
        ];
        Console.WriteLine(string.Join('\n', lines.OfType<string>()));
    }

    private static async Task CancelAsync(JobCluster cluster, ParseResult parsed, CancellationToken cancellation)
    {
        var job = await cluster.CancelAsync(parsed.GetRequiredValue(Id), cancellation);
        Console.WriteLine(job.State == JobState.Cancelled
            ? $"Job {job.Id} is cancelled. The command that submitted it resumes it."
            : $"Job {job.Id} had already {Spelling.Of(job.State)}.");
        if (job is { State: JobState.Cancelled, Progress.Iterations.IsEmpty: false })
        {
            Console.WriteLine(RunOutput.LatestModelAdvice(job.Id));
        }
    }

    private static async Task RemoveAsync(JobCluster cluster, ParseResult parsed, CancellationToken cancellation)
    {
        foreach (var id in parsed.GetRequiredValue(Ids).Distinct())
        {
            await cluster.RemoveAsync(id, cancellation);
            Console.WriteLine($"Job {id} is removed.");
        }
    }

    private static string Progress(JobInfo job) => job.Progress switch
    {
        { Iterations: [.., var last] } => $"{ProgressLines.NameOf(last)}, RMS {last.Rms:0.00}",
        { UnitCount: > 0 } now => $"{now.UnitsDone} of {now.UnitCount} units",
        _ => "",
    };
}
