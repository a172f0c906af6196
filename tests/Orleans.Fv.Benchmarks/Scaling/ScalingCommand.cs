using System.CommandLine;

namespace Orleans.Fv.Benchmarks;

/// <summary>bench scaling.</summary>
internal static class ScalingCommand
{
    public static Command Create(Option<DirectoryInfo> cases, Argument<string[]> only)
    {
        string[] Names(ParseResult parsed) => parsed.GetValue(only) is [_, ..] names ? names : SimulatedTable.UsualCases;

        var silos = new Option<int?>("--silos") { Description = "Default: 100 for bookpurnong and for the traffic, and else 16." };
        var iterations = new Option<int?>("--iterations") { Description = "Stop after so many, with no check of the fit or appraisal." };
        var lengths = new Option<FileInfo>("--lengths")
        {
            Description = "The file of measured lengths. A case that it lacks is first run, whole and in pieces, and added.",
            Required = true,
        };
        var stretch = new Option<double[]>("--stretch")
        {
            Description = "Makes every wait so many times as long, and the messages that much less important. It may be repeated.",
            DefaultValueFactory = _ => [1],
        };
        var simulated = new Command("simulated", "Play inversions on many silos in this process, with waits in place of solves.")
        {
            cases, lengths, silos, iterations, stretch, only,
        };
        simulated.SetAction(async (parsed, _) =>
        {
            using var bench = new Workbench(parsed.GetValue(cases));
            await new SimulatedTable(bench, parsed.GetRequiredValue(lengths), parsed.GetRequiredValue(stretch))
                .PrintAsync(Names(parsed), parsed.GetValue(silos), parsed.GetValue(iterations));
        });

        var measured = new Command("measured", "Time inversions on one and on two silos of one thread. It needs redis-server.")
        {
            cases, iterations, only,
        };
        measured.SetAction(parsed =>
        {
            using var bench = new Workbench(parsed.GetValue(cases));
            using var cluster = new ClusterTable(bench);
            cluster.PrintSpeedUps(Names(parsed), parsed.GetValue(iterations));
        });

        var parameters = new Option<int>("--parameters")
        {
            Description = "The size of the model. This process needs about 50 bytes for each on each silo.",
            DefaultValueFactory = _ => 1_000_000,
        };
        var traffic = new Command("traffic", "Count the coordinator's bytes in a product, on 2 silos and on many.") { parameters, silos };
        traffic.SetAction((parsed, _) => TrafficTable.PrintAsync(parsed.GetValue(parameters), parsed.GetValue(silos) ?? 100));
        return new("scaling", "Measure what more silos gain.") { simulated, measured, traffic };
    }
}
