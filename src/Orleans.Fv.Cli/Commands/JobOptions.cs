using System.CommandLine;
using System.CommandLine.Parsing;
using Orleans.Fv.Cluster;

namespace Orleans.Fv.Cli;

/// <summary>What every command on a job file takes.</summary>
internal static class JobOptions
{
    private const int MostThreads = 4096;

    public static Argument<string> Job { get; } = new("JOB")
    {
        Description = "The job file (YAML).",
        Validators =
        {
            result =>
            {
                // The parser would take a misspelled option for the job.
                if (result.Tokens is [{ Value: ['-', ..] and var option }])
                {
                    result.AddError($"there is no option '{option}'.");
                }
            },
        },
    };

    public static Option<int?> Threads { get; } = new("--threads")
    {
        Description = "The most threads that solve. Default: one for each core.",
        HelpName = "N",
        CustomParser = result => int.TryParse(result.Tokens[0].Value, out var count) && count is >= 1 and <= MostThreads
            ? count
            : Refuse<int>(result, "--threads", $"a whole number from 1 to {MostThreads}"),
    };

    public static Option<long?> Memory { get; } = new("--memory")
    {
        Description = "The most memory that the process takes, such as 8GB. Default: four fifths of what there is.",
        HelpName = "SIZE",
        CustomParser = result =>
            ByteSize.Parse(result.Tokens[0].Value) ?? Refuse<long>(result, "--memory", "a size with a unit, such as 8GB"),
    };

    public static SiloBudget Budget(ParseResult parsed) =>
        SiloBudget.Create(parsed.GetValue(Threads), parsed.GetValue(Memory), SiloBudget.ProcessBytes);

    public static EmbeddedOptions Embedded(ParseResult parsed, string stateFolder) => new(stateFolder)
    {
        Threads = parsed.GetValue(Threads),
        MemoryBytes = parsed.GetValue(Memory),
        ReservedBytes = SiloBudget.ProcessBytes,
    };

    /// <summary>For a command whose work goes to a cluster.</summary>
    public static void WarnOfUnusedLimits(ParseResult parsed)
    {
        if (parsed.GetValue(Threads) is not null || parsed.GetValue(Memory) is not null)
        {
            Warnings.Print(["--threads and --memory cap this process alone. On a cluster, each 'fv silo' has its own."]);
        }
    }

    public static T? Refuse<T>(ArgumentResult result, string option, string remedy) where T : struct
    {
        result.AddError($"{option} is '{result.Tokens[0].Value}'. Give {remedy}.");
        return null;
    }
}
