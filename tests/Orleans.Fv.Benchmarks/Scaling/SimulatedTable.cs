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
/// <param name="stretches">Factors on every wait. They make messages count for less, as if the silos had cores of their own.</param>
internal sealed class SimulatedTable(Workbench bench, FileInfo lengths, double[] stretches)
{
    private const int UsualSilos = 16, SilosForSoundings = 100;

    private volatile Step? current;

    public static string[] UsualCases => ["century-mesh", "cascadia", "bookpurnong"];

    public async Task PrintAsync(string[] names, int? givenSilos, int? iterations)
    {
        var known = lengths.Exists ? JsonSerializer.Deserialize<Dictionary<string, Recording>>(File.ReadAllText(lengths.FullName))! : [];
        Console.WriteLine(
            "| Simulated | Silos | Pieces | Waits stretched | One silo | Many | Efficiency | Optimiser | Even share | Repeated work " +
            "| Longest piece | Messages and placement |\n|---|---|---|---|---|---|---|---|---|---|---|---|");
        foreach (var name in names)
        {
            var silos = givenSilos ?? (name == "bookpurnong" ? SilosForSoundings : UsualSilos);
            var job = (InversionJob)JobFile.Load(bench.Copy(name), JobKind.Inversion).Job;
            job = job with { Settings = job.Settings with { Iterations = iterations ?? job.Settings.Iterations } };
            var key = $"{name} on {silos} silos, at most {job.Settings.Iterations} iterations";
            if (!known.TryGetValue(key, out var recording))
            {
                known[key] = recording = new(await StepRecorder.RecordAsync(job, silos: 1), await StepRecorder.RecordAsync(job, silos));
                File.WriteAllText(lengths.FullName, JsonSerializer.Serialize(known));
            }

            await PrintRowsAsync(name, job, recording, silos);
        }
    }

    private async Task PrintRowsAsync(string name, InversionJob job, Recording recording, int silos)
    {
        using var pool = new WorkerPool(Environment.ProcessorCount);
        var (plan, steps) = (await pool.RunAsync(() => WaitingPlan(job.Plan(), silos)), recording.Divided);
        await using var cluster = await SimulatedCluster.StartAsync(silos);
        await using var fleet = await cluster.OpenAsync(plan);
        var forward = new FleetOperator(fleet, new());

        // The machine's speed drifts between the two recordings, and that must not pass for a gain of dividing.
        static double OfUnits(Step[] all) => all.Sum(step => step.UnitSeconds.Sum());
        static double OfOptimiser(Step[] all) => all.Sum(step => step.OwnSeconds);
        var (own, shared) = (OfOptimiser(steps), OfUnits(steps) / silos);
        var even = Math.Min(OfUnits(recording.Whole) / silos, shared);
        var onOne = (even * silos) + Math.Min(OfOptimiser(recording.Whole), own);
        var shortest = steps.Sum(step => Math.Max(step.UnitSeconds.Sum() / silos, step.UnitSeconds.DefaultIfEmpty().Max()));

        // A pass without waits compiles the messages and starts the grains.
        await PlayAsync(steps.DistinctBy(step => step.Kind).Select(step => step.Stretched(0)), forward, plan);
        foreach (var stretch in stretches)
        {
            var clock = Stopwatch.StartNew();
            await PlayAsync(steps.Select(step => step.Stretched(stretch)), forward, plan);
            var seconds = clock.Elapsed.TotalSeconds / stretch;
            Console.WriteLine(
                $"| {name} | {silos} | {plan.Units.Length} | {stretch} | {onOne:0.0} s | {seconds:0.00} s | {onOne / silos / seconds:0 %} " +
                $"| {own:0.00} s | {even:0.00} s | {shared - even:0.00} s | {shortest - shared:0.00} s | {seconds - own - shortest:0.00} s |");
        }
    }

    /// <summary>The pieces for so many silos. They keep their forecasts, so they are placed as the true ones would be.</summary>
    private JobPlan WaitingPlan(JobPlan whole, int silos)
    {
        var (pieces, space) = (new DividedPlan(whole, silos, SimulatedCluster.Budget.Threads).Pieces, whole.Space!);
        var allowances = UnitAllowance.Allot(pieces, [.. Enumerable.Repeat(SimulatedCluster.Budget, silos)]);
        var units = new WorkUnit[allowances.Length];
        Workers.For(units.Length, unit => units[unit] = new WaitingUnit(
            space,
            pieces.Units[unit].DataIndices,
            pieces.Units[unit].Seen ?? IndexRuns.Between(0, space.Count),
            allowances[unit].Forecast.Seconds,
            WaitOf(unit)));
        return new(new([.. units], pieces.DataCount, space, []));
    }

    /// <summary>A unit may answer twice in a step, but waits once.</summary>
    private Action WaitOf(int unit)
    {
        Step? last = null;
        return () =>
        {
            if (current is { } step && !ReferenceEquals(step, last))
            {
                Pause.For((last = step).UnitSeconds[unit]);
            }
        };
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
