using System.CommandLine;
using Orleans.Fv.Cluster;
using Orleans.Fv.Formats;
using Orleans.Fv.Jobs;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Cli;

/// <summary>fv plan.</summary>
internal static class PlanCommand
{
    // Longer tables give way to summaries.
    private const int MostListed = 24;

    private const int MostSilos = 10_000;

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
            var file = JobFile.Load(parsed.GetRequiredValue(JobOptions.Job), kind);
            Warnings.Print(file);
            var budget = JobOptions.Budget(parsed);

            // Threads beyond the cores only take turns.
            var onCores = budget with { Threads = Math.Min(budget.Threads, Environment.ProcessorCount) };
            using var pool = new WorkerPool(onCores.Threads);
            var plan = await pool.RunAsync(file.Job.Check, cancellation);
            var meshes = PrintMeshes(file.Job, plan);
            Warnings.Print(plan.Warnings);
            Task<ClusterPlan> OnAsync(int count) => pool.RunAsync(() => ClusterPlan.For(plan, count, budget), cancellation);
            var alone = await OnAsync(1);
            var slowness = await Task.Run(MachineSpeed.MeasureSlowness, cancellation);
            PrintUnits(plan, meshes, alone.Allowances, slowness);
            if (parsed.GetValue(silos) is not { } asked)
            {
                PrintMemory(plan, alone.Forecast, budget);
                PrintTime(file.Job, new(plan, alone.Allowances, onCores), slowness, "this machine");
                return;
            }

            int[] counts = [.. new[] { asked / 2, asked, 2 * asked }.Where(count => count > 1)];
            ClusterPlan[] clusters = [alone, .. await Task.WhenAll(counts.Select(OnAsync))];
            PrintScaling(file.Job, clusters, clusters.Single(cluster => cluster.Silos == asked), budget, slowness);
        });
        return command;
    }

    /// <summary>Prints the job and its distinct meshes, and returns the number of each unit's mesh.</summary>
    private static int[] PrintMeshes(Job job, JobPlan plan)
    {
        var surveys = job.Simulation.Surveys.Select(survey => $"{survey.RowCount:N0} {survey.Method} data");
        Console.WriteLine(job switch
        {
            DesignJob when plan.Design is { } design =>
                $"Design from {design.Survey.Candidates.Count:N0} {design.Survey.Basic.Method} candidates, " +
                $"for {design.Parameters:N0} {(design.Job.Target == DesignTarget.Scenarios ? "scenarios" : "blocks")}",
            StudyJob study => $"Study of {study.Cases.Length:N0} cases for {string.Join(" and ", surveys)}",
            _ => $"{(plan.Space is null ? "Forward run for" : "Inversion of")} {string.Join(" and ", surveys)}",
        });
        if (plan.Space is { } space)
        {
            Console.WriteLine(
                $"Model: {space.FreeCells.Length:N0} free cells of {space.Mesh.CellCount:N0} " +
                $"({ModelKind.Of(space.Mesh) ?? Shape(space.Mesh)})" +
                (space.Epochs.Length > 1 ? $", in each of {space.Epochs.Length} epochs" : ""));
            if (job is InversionJob sought && Unknowns(sought) is { } unknowns)
            {
                Console.WriteLine($"Finds: {unknowns}");
            }

            Console.WriteLine($"Optimiser: {(space.NeedsGradientsOnly ? "L-BFGS" : "Gauss-Newton")}");
            if (job is InversionJob { Start: not null } inversion && StartSearch.Provisional(inversion).Meshed is { } provisional)
            {
                Console.WriteLine($"Start: auto. This plan is for {provisional} Ωm; the run plans again for the ground that it finds.");
            }
        }

        var meshes = new OrderedDictionary<Mesh, int>();
        int[] numbers = [.. plan.Units.Select(unit => meshes.TryAdd(unit.Mesh, meshes.Count + 1) ? meshes.Count : meshes[unit.Mesh])];
        if (meshes.Count > MostListed)
        {
            Mesh[] bySize = [.. meshes.Keys.OrderBy(mesh => mesh.CellCount)];
            Console.WriteLine($"\n{bySize.Length:N0} meshes with {bySize.Sum(mesh => (long)mesh.CellCount):N0} cells in all");
            PrintMeshTable([("smallest", bySize[0]), ("median", bySize[bySize.Length / 2]), ("largest", bySize[^1])]);
        }
        else
        {
            PrintMeshTable(meshes.Select(mesh => ($"{mesh.Value}", mesh.Key)));
        }

        return numbers;
    }

    /// <summary>Null if it is the resistivity alone.</summary>
    private static string? Unknowns(InversionJob job)
    {
        if (job.Simulation.Surveys.OfType<DcSurvey>().FirstOrDefault(survey => survey.IsPolarised) is not { } polarised)
        {
            return job.Region.FindsChargeability ? "the resistivity and the chargeability together" : null;
        }

        var second = polarised.Frequencies.IsEmpty ? CellModel.Chargeability : CellModel.Phase;
        return job.HasTwoStages ? $"the resistivity, and then the {second}" : $"the {second}, in the resistivity of the job's model";
    }

    private static void PrintMeshTable(IEnumerable<(string Name, Mesh Mesh)> meshes) => PrintTable(
        ["Mesh", "Cells", "Shape", "Finest (m)", "Extent (m)"],
        meshes.Select(one => new[] { one.Name, $"{one.Mesh.CellCount:N0}", Shape(one.Mesh), Finest(one.Mesh), Extent(one.Mesh) }));

    private static void PrintUnits(JobPlan plan, int[] meshes, UnitAllowance[] allowances, double slowness)
    {
        string Solver(int unit) => plan.Solves(unit) ? Spelling.Of(allowances[unit].Forecast.Solver) : "";
        string[] Costs(UnitAllowance[] some) =>
        [
            $"{some.Sum(one => (long)one.Forecast.RightHandSides):N0}",
            ByteSize.Format(some.Max(one => one.Forecast.PeakBytes)),
            Duration.Format(slowness * some.Sum(one => one.Seconds)),
        ];
        var units = Enumerable.Range(0, plan.UnitCount);
        if (plan.UnitCount > MostListed)
        {
            PrintTable(
                ["Work units", "Solver", "Solves", "Memory of the largest", "Time on one core"],
                units.GroupBy(Solver, unit => allowances[unit]).Select(
                    same => (string[])[$"{same.Count():N0}", same.Key.Length > 0 ? same.Key : "none: they score", .. Costs([.. same])]));
        }
        else
        {
            PrintTable(
                ["Work unit", "Mesh", "Solver", "Solves", "Memory", "Time on one core"],
                units.Select(unit =>
                    (string[])[plan.NameOf(unit), plan.Solves(unit) ? $"{meshes[unit]}" : "", Solver(unit), .. Costs([allowances[unit]])]));
        }
    }

    private static void PrintMemory(JobPlan plan, JobForecast forecast, SiloBudget budget)
    {
        var (peak, unhindered) = forecast.Bytes;
        Console.WriteLine($"\nThreads: {budget.Threads}");
        Console.WriteLine($"Memory:  about {ByteSize.Format(peak)} of {ByteSize.Format(budget.MemoryBytes + budget.ReservedBytes)}" +
            (plan.RowBytes > 0 ? $", including {ByteSize.Format(plan.RowBytes)} for the rows" : "") +
            (peak < unhindered ? $"; with {ByteSize.Format(unhindered)} the units need not take turns" : ""));
    }

    private static int IterationsOf(Job job, JobForecast forecast) =>
        job is InversionJob inversion ? Math.Min(forecast.TypicalIterations, inversion.Settings.Iterations) : 0;

    /// <summary>The start of a second stage costs about one more.</summary>
    private static int IterationsOfAllStages(Job job, JobForecast forecast) =>
        job is InversionJob { HasTwoStages: true } ? (2 * IterationsOf(job, forecast)) + 1 : IterationsOf(job, forecast);

    private static void PrintTime(Job job, JobForecast forecast, double slowness, string place)
    {
        var iterations = IterationsOf(job, forecast);
        var whole = Duration.Format(slowness * forecast.Seconds(IterationsOfAllStages(job, forecast)));
        var subject = job is InversionJob { HasTwoStages: true } ? "each stage" : "it";
        Console.WriteLine(iterations == 0
            ? $"Time:    about {whole} on {place}"
            : $"Time:    about {whole} on {place} if {subject} takes {iterations} iteration{(iterations > 1 ? "s" : "")}, " +
                $"{(iterations < forecast.TypicalIterations ? "the job's limit" : "a typical count")}; " +
                $"each takes about {Duration.Format(slowness * forecast.IterationSeconds)}");
    }

    /// <summary>Compares some clusters with the first, which is one silo, and describes the one that was asked for.</summary>
    private static void PrintScaling(Job job, ClusterPlan[] clusters, ClusterPlan asked, SiloBudget budget, double slowness)
    {
        ScalingForecast Scaling(ClusterPlan cluster) =>
            ScalingForecast.Of(clusters[0].Forecast, cluster.Forecast, cluster.Silos, IterationsOfAllStages(job, cluster.Forecast));
        PrintTable(
            ["Silos", "Work units", "Time", "Times as fast", "Efficiency", "Limit"],
            clusters.Zip(clusters.Select(Scaling), (cluster, one) => (string[])
            [
                $"{one.Silos:N0}", $"{cluster.Plan.UnitCount:N0}", Duration.Format(slowness * one.Seconds), $"{one.SpeedUp:0.0}",
                $"{one.Efficiency:0 %}", one.Silos > 1 ? ClusterPlan.Name(one.Limit) : "",
            ]));
        PrintMemory(asked.Plan, asked.Forecast, budget);
        PrintTime(job, asked.Forecast, slowness, $"{asked.Silos:N0} such silo{(asked.Silos > 1 ? "s" : "")} with this machine's cores");
        if (Scaling(asked) is { Silos: > 1 } scaling)
        {
            Console.WriteLine($"Limit:   {ClusterPlan.Name(scaling.Limit)}, with {scaling.LimitSeconds / scaling.Seconds:0 %} of the time");
            Console.WriteLine($"         {asked.Explain(scaling.Limit)}");
        }
    }

    private static string Shape(Mesh mesh) =>
        mesh is TensorMesh tensor ? string.Join(" x ", tensor.Axes.Select(axis => axis.Count)) : mesh.Kind;

    private static string Finest(Mesh mesh)
    {
        if (mesh is TensorMesh tensor)
        {
            return string.Join(" x ", tensor.Axes.Select(axis => Rounded(axis.Widths.Min())));
        }

        if (mesh is ColumnMesh columns)
        {
            return Rounded(columns.Depths.Widths.Min());
        }

        var cell = mesh.Shape(Enumerable.Range(0, mesh.CellCount).MinBy(mesh.CellVolume));
        return string.Join(
            " x ", Enumerable.Range(0, mesh.Dimension).Select(axis => (cell[1 << axis] - cell[0]).Length()).Where(side => side > 0)
                .Select(Rounded));
    }

    private static string Extent(Mesh mesh)
    {
        string[] axes = mesh.Dimension == 2 ? ["along", "z"] : ["x", "y", "z"];
        return string.Join(
            ", ", axes.Select((name, axis) => $"{name} {Rounded(mesh.Bounds[axis].Min)} to {Rounded(mesh.Bounds[axis].Max)}"));
    }

    private static string Rounded(double metres) => Math.Abs(metres) >= 100 ? $"{metres:0}" : Numbers.Format(metres, 3);

    private static void PrintTable(string[] header, IEnumerable<string[]> rows) => Console.WriteLine($"\n{TextTable.Format(header, rows)}");
}
