using Orleans.Fv.Cluster;
using Orleans.Fv.Formats;
using Orleans.Fv.Inversion;
using Orleans.Fv.Jobs;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cli;

/// <summary>Prints a <see cref="RunPlan"/>.</summary>
internal static class PlanOutput
{
    // Longer tables give way to summaries.
    private const int MostListed = 24;

    /// <summary>The job, its meshes and its warnings.</summary>
    public static void PrintLayout(Job job, RunPlan plan)
    {
        var surveys = job.Simulation.Surveys.Select(survey => $"{survey.RowCount:N0} {survey.Method} data");
        Console.WriteLine(job switch
        {
            DesignJob design when plan.Design is var (candidates, parameters) =>
                $"Design from {candidates:N0} {job.Simulation.Surveys[0].Method} candidates, " +
                $"for {parameters:N0} {(design.Target == DesignTarget.Scenarios ? "scenarios" : "blocks")}",
            StudyJob study => $"Study of {study.Cases.Length:N0} cases for {string.Join(" and ", surveys)}",
            _ => $"{(plan.Model is null ? "Forward run for" : "Inversion of")} {string.Join(" and ", surveys)}",
        });
        if (job is InversionJob inversion && plan.Model is { } model)
        {
            PrintModel(inversion, model);
        }

        if (plan.Meshes.Length > MostListed)
        {
            Mesh[] bySize = [.. plan.Meshes.OrderBy(mesh => mesh.CellCount)];
            Console.WriteLine($"\n{bySize.Length:N0} meshes with {bySize.Sum(mesh => (long)mesh.CellCount):N0} cells in all");
            PrintMeshTable([("smallest", bySize[0]), ("median", bySize[bySize.Length / 2]), ("largest", bySize[^1])]);
        }
        else
        {
            PrintMeshTable(plan.Meshes.Select((mesh, index) => ($"{index + 1}", mesh)));
        }

        Warnings.Print(plan.Warnings);
    }

    /// <summary>The units, the memory and the time, on this machine or on so many silos.</summary>
    public static void PrintCosts(Job job, RunPlan plan, int? silos)
    {
        PrintUnits(plan);
        if (silos is null)
        {
            PrintMemory(plan);
            PrintTime(job, plan, "this machine");
            return;
        }

        PrintTable(
            ["Silos", "Work units", "Time", "Times as fast", "Efficiency", "Limit"],
            from cluster in plan.Clusters
            let one = cluster.Scaling
            select (string[])
            [
                $"{one.Silos:N0}", $"{cluster.UnitCount:N0}", Duration.Format(one.Seconds), $"{one.SpeedUp:0.0}",
                $"{one.Efficiency:0 %}", one.Silos > 1 ? ClusterPlan.Name(one.Limit) : "",
            ]);
        PrintMemory(plan);
        PrintTime(job, plan, $"{silos:N0} such silo{(silos > 1 ? "s" : "")} with this machine's cores");
        if (plan.Clusters.Single(cluster => cluster.Scaling.Silos == silos) is { Scaling: { Silos: > 1 } scaling } asked)
        {
            Console.WriteLine($"Limit:   {ClusterPlan.Name(scaling.Limit)}, with {scaling.LimitSeconds / scaling.Seconds:0 %} of the time");
            Console.WriteLine($"         {asked.Advice}");
        }
    }

    private static void PrintModel(InversionJob job, PlannedModel model)
    {
        Console.WriteLine(
            $"Model: {model.FreeCells.Length:N0} free cells of {model.Mesh.CellCount:N0} " +
            $"({ModelKind.Of(model.Mesh) ?? Shape(model.Mesh)})" +
            (model.Epochs > 1 ? $", in each of {model.Epochs} epochs" : ""));
        if (Unknowns(job) is { } unknowns)
        {
            Console.WriteLine($"Finds: {unknowns}");
        }

        Console.WriteLine($"Optimiser: {(model.Optimiser == Optimiser.Lbfgs ? "L-BFGS" : "Gauss-Newton")}");
        if (job.Start is not null && StartSearch.Provisional(job).Meshed is { } provisional)
        {
            Console.WriteLine($"Start: auto. This plan is for {provisional} Ωm; the run plans again for the ground that it finds.");
        }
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

    private static void PrintUnits(RunPlan plan)
    {
        static string Solver(PlannedUnit unit) => unit.Solver is { } solver ? Spelling.Of(solver) : "";
        static string[] Costs(PlannedUnit[] some) =>
        [
            $"{some.Sum(one => (long)one.Solves):N0}",
            ByteSize.Format(some.Max(one => one.PeakBytes)),
            Duration.Format(some.Sum(one => one.Seconds)),
        ];
        if (plan.Units.Length > MostListed)
        {
            PrintTable(
                ["Work units", "Solver", "Solves", "Memory of the largest", "Time on one core"],
                plan.Units.GroupBy(Solver).Select(
                    same => (string[])[$"{same.Count():N0}", same.Key.Length > 0 ? same.Key : "none: they score", .. Costs([.. same])]));
        }
        else
        {
            PrintTable(
                ["Work unit", "Mesh", "Solver", "Solves", "Memory", "Time on one core"],
                plan.Units.Select(unit => (string[])[unit.Name, $"{unit.Mesh + 1}", Solver(unit), .. Costs([unit])]));
        }
    }

    private static void PrintMemory(RunPlan plan)
    {
        var (budget, peak, unhindered) = (plan.Budget, plan.PeakBytes, plan.UnhinderedBytes);
        Console.WriteLine($"\nThreads: {budget.Threads}");
        Console.WriteLine($"Memory:  about {ByteSize.Format(peak)} of {ByteSize.Format(budget.MemoryBytes + budget.ReservedBytes)}" +
            (plan.RowBytes > 0 ? $", including {ByteSize.Format(plan.RowBytes)} for the rows" : "") +
            (peak < unhindered ? $"; with {ByteSize.Format(unhindered)} the units need not take turns" : ""));
    }

    private static void PrintTime(Job job, RunPlan plan, string place)
    {
        var (iterations, whole) = (plan.Iterations, Duration.Format(plan.Seconds));
        var subject = job is InversionJob { HasTwoStages: true } ? "each stage" : "it";
        Console.WriteLine(iterations == 0
            ? $"Time:    about {whole} on {place}"
            : $"Time:    about {whole} on {place} if {subject} takes {iterations} iteration{(iterations > 1 ? "s" : "")}, " +
                $"{(plan.IsAtLimit ? "the job's limit" : "a typical count")}; each takes about {Duration.Format(plan.IterationSeconds)}");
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
