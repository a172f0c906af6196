using System.Diagnostics;
using System.Text.Json;
using Orleans.Fv.Cluster;
using Orleans.Fv.Jobs;
using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Benchmarks;

/// <summary>Plays the measured steps of an inversion on many silos, with waits in place of the solves and of the optimiser.</summary>
/// <param name="bench">Has the cases.</param>
/// <param name="lengths">Keeps the steps of each case. Those of a case that it lacks are measured first.</param>
/// <param name="stretch">The factor on every wait. It makes messages count for less, as if the silos had cores of their own.</param>
internal sealed class SimulatedTable(Workbench bench, FileInfo lengths, double stretch)
{
    private const int UsualSilos = 16, SilosForSoundings = 100;

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    private volatile Step? current;

    public static string[] UsualCases => ["century-mesh", "cascadia", "bookpurnong"];

    public async Task PrintAsync(string[] names, int? silos)
    {
        var known = lengths.Exists ? JsonSerializer.Deserialize<Dictionary<string, Step[]>>(File.ReadAllText(lengths.FullName))! : [];
        foreach (var name in names.Except(known.Keys).ToArray())
        {
            known[name] = await StepRecorder.RecordAsync(JobOf(name));
            File.WriteAllText(lengths.FullName, JsonSerializer.Serialize(known, Indented));
        }

        Console.WriteLine("Simulated: the start and the first iteration" + (stretch == 1 ? "" : $", with waits {stretch} times as long"));
        Console.WriteLine(
            "| Case | Silos | Units | One silo | Simulated | Efficiency | Optimiser | Even share | Repeated set-up | Uneven shares " +
            "| Messages | Their processor time on all silos |\n|---|---|---|---|---|---|---|---|---|---|---|---|");
        foreach (var same in names.GroupBy(name => silos ?? (name == "bookpurnong" ? SilosForSoundings : UsualSilos)))
        {
            await using var cluster = await SimulatedCluster.StartAsync(same.Key);
            foreach (var name in same)
            {
                await PrintRowAsync(name, known[name], cluster, same.Key);
            }
        }
    }

    private InversionJob JobOf(string name) => (InversionJob)JobFile.Load(bench.Copy(name), JobKind.Inversion).Job;

    private async Task PrintRowAsync(string name, Step[] steps, SimulatedCluster cluster, int silos)
    {
        using var pool = new WorkerPool(Environment.ProcessorCount);
        var (plan, work) = await pool.RunAsync(() => WaitingPlan(JobOf(name).Plan(), silos));
        await using var fleet = await cluster.OpenAsync(plan);
        var forward = new FleetOperator(fleet, new());
        var busiest =
            work * fleet.Forecast.RoundSeconds([.. Enumerable.Range(0, plan.Units.Length)]) / fleet.Allowances.Sum(one => one.Seconds);

        // A pass without waits compiles the messages and starts the grains.
        await PlayAsync(steps.DistinctBy(step => step.Kind).Select(step => step with { OwnSeconds = 0, UnitSeconds = 0 }), forward, plan);
        var (clock, spent) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        await PlayAsync(
            steps.Select(step => step with { OwnSeconds = stretch * step.OwnSeconds, UnitSeconds = stretch * step.UnitSeconds }),
            forward,
            plan);
        var (seconds, own, ofUnits) =
            (clock.Elapsed.TotalSeconds / stretch, steps.Sum(step => step.OwnSeconds), steps.Sum(step => step.UnitSeconds));
        var (even, waits) = (ofUnits / silos, ofUnits * busiest);
        Console.WriteLine(
            $"| {name} | {silos} | {plan.Units.Length} | {own + ofUnits:0.0} s | {seconds:0.00} s " +
            $"| {(own + ofUnits) / silos / seconds:0 %} | {own:0.00} s | {even:0.00} s | {(work - 1) * even:0.00} s " +
            $"| {waits - (work * even):0.00} s | {seconds - own - waits:0.00} s " +
            $"| {(Environment.CpuUsage.TotalTime - spent).TotalSeconds:0.00} s |");
    }

    /// <summary>The plan for so many silos, and its work as a multiple of that of the plan for one.</summary>
    private (JobPlan Plan, double Work) WaitingPlan(JobPlan whole, int silos)
    {
        double[] SecondsOf(JobPlan plan) =>
            [.. UnitAllowance.Allot(plan, [.. Enumerable.Repeat(SimulatedCluster.Budget, silos)]).Select(unit => unit.Seconds)];
        var (pieces, space) = (new DividedPlan(whole, silos, SimulatedCluster.Budget.Threads).Pieces, whole.Space!);
        var (seconds, ofWhole) = (SecondsOf(pieces), SecondsOf(whole).Sum());
        var units = new WorkUnit[seconds.Length];
        Workers.For(units.Length, unit => units[unit] = new WaitingUnit(
            space,
            pieces.Units[unit].DataIndices,
            pieces.Units[unit].Seen ?? IndexRuns.Between(0, space.Count),
            seconds[unit] / ofWhole,
            () => current));
        return (new(new([.. units], pieces.DataCount, space, [])), seconds.Sum() / ofWhole);
    }

    private async Task PlayAsync(IEnumerable<Step> steps, FleetOperator forward, JobPlan plan)
    {
        var (model, direction, weights) = (plan.Space!.Start, new double[plan.Space.Count], new double[plan.DataCount]);
        foreach (var step in steps)
        {
            Pause.For(step.OwnSeconds);
            (current, model) = (step, step.IsNewModel ? [Random.Shared.NextDouble(), .. model.AsSpan(1)] : model);
            await Step.AskAsync(step.Kind, forward, model, direction, weights);
        }
    }
}
