using System.CommandLine;
using Orleans.Fv.Cluster;
using Orleans.Fv.Formats;

namespace Orleans.Fv.Cli;

/// <summary>fv plan.</summary>
internal static class PlanCommand
{
    private const int MostSilos = PlanOptions.MostSilos;

    public static Command Create()
    {
        var verb = new Option<string>("--as") { Description = "What to plan for. Default: what the job's sections and data suggest." };
        verb.AcceptOnlyFromAmong("forward", "invert", "design", "study");
        var silos = new Option<int?>("--silos")
        {
            Description = "Forecast for a cluster of so many silos, each with these --threads and --memory.",
            HelpName = "N",
            CustomParser = result => int.TryParse(result.Tokens[0].Value, out var count) && count is >= 1 and <= MostSilos
                ? count
                : JobOptions.Refuse<int>(result, "--silos", $"a whole number from 1 to {MostSilos}"),
        };
        var command = new Command(
            "plan", "Check a job and show its meshes, work, memory and time, without solving.\nExample: fv plan job.yaml")
        {
            JobOptions.Job, verb, silos, JobOptions.Threads, JobOptions.Memory,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            JobKind? kind =
                parsed.GetValue(verb) switch { null => null, "invert" => JobKind.Inversion, var name => Spelling.Members<JobKind>()[name] };
            var file = FrontEnd.Current.Load(parsed.GetRequiredValue(JobOptions.Job), kind);
            Warnings.Print(file);
            var options = new PlanOptions
            {
                Threads = parsed.GetValue(JobOptions.Threads),
                MemoryBytes = parsed.GetValue(JobOptions.Memory),
                Silos = parsed.GetValue(silos),
                ReservedBytes = SiloBudget.ProcessBytes,
            };
            var plan = await RunPlanner.PlanAsync(file.Job, options, laidOut => PlanOutput.PrintLayout(file.Job, laidOut), cancellation);
            PlanOutput.PrintCosts(file.Job, plan, options.Silos);
            FrontEnd.Current.Conclude(() => PlanFacts.Of(file.Kind, plan));
        });
        return command;
    }
}
