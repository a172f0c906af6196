using System.CommandLine;
using Orleans.Fv.Cluster;
using Orleans.Fv.Formats;
using Orleans.Fv.Jobs;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cli;

/// <summary>fv plan.</summary>
internal static class PlanCommand
{
    private const int MostListed = 24;

    // The optimiser's vectors, and the garbage that they become. Measured.
    private const long BytesForEachModelCell = 1000;

    public static Command Create()
    {
        var verb = new Option<string>("--as") { Description = "What to plan for. Default: what the job's sections and data suggest." };
        verb.AcceptOnlyFromAmong("forward", "invert", "design", "study");
        var command = new Command("plan", "Check a job and show its meshes, work and memory, without solving.\nExample: fv plan job.yaml")
        {
            JobOptions.Job, verb, JobOptions.Threads, JobOptions.Memory,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            JobKind? kind =
                parsed.GetValue(verb) switch { null => null, "invert" => JobKind.Inversion, var name => Spelling.Members<JobKind>()[name] };
            var file = JobFile.Load(parsed.GetRequiredValue(JobOptions.Job), kind);
            Warnings.Print(file.Warnings);
            var budget = JobOptions.Budget(parsed);
            using var pool = new WorkerPool(budget.Threads);
            var plan = await pool.RunAsync(file.Job.Check, cancellation);
            var meshes = PrintMeshes(file.Job, plan);
            Warnings.Print(plan.Warnings);
            PrintUnits(plan, meshes, await pool.RunAsync(() => UnitAllowance.Allot(plan, budget), cancellation), budget);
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
                $"Design from {design.Survey.Candidates.Count:N0} {design.Survey.Basic.Method} candidates, for {design.Blocks.Count:N0} blocks",
            StudyJob study => $"Study of {study.Cases.Length:N0} cases for {string.Join(" and ", surveys)}",
            _ => $"{(plan.Space is null ? "Forward run for" : "Inversion of")} {string.Join(" and ", surveys)}",
        });
        if (plan.Space is { } space)
        {
            Console.WriteLine($"Model: {space.FreeCells.Length:N0} free cells of {space.Mesh.CellCount:N0} ({Shape(space.Mesh)})");
            Console.WriteLine($"Optimiser: {(space.NeedsGradientsOnly ? "L-BFGS" : "Gauss-Newton")}");
            if (job is InversionJob { Start: not null } inversion && StartSearch.Provisional(inversion).Meshed is { } provisional)
            {
                Console.WriteLine($"Start: auto. This plan is for {provisional} Ωm; the run plans again for the ground that it finds.");
            }
        }

        var meshes = new OrderedDictionary<Mesh, int>();
        int[] numbers = [.. plan.Units.Select(unit => meshes.TryAdd(unit.Mesh, meshes.Count + 1) ? meshes.Count : meshes[unit.Mesh])];
        PrintTable(
            ["Mesh", "Cells", "Shape", "Finest (m)", "Extent (m)"],
            [.. meshes.Select(
                mesh => new[] { $"{mesh.Value}", $"{mesh.Key.CellCount:N0}", Shape(mesh.Key), Finest(mesh.Key), Extent(mesh.Key) })]);
        return numbers;
    }

    private static void PrintUnits(JobPlan plan, int[] meshes, UnitAllowance[] allowances, SiloBudget budget)
    {
        UnitForecast[] forecasts = [.. allowances.Select(allowance => allowance.Forecast)];
        PrintTable(
            ["Work unit", "Mesh", "Solver", "Solves", "Memory"],
            [.. forecasts.Select((forecast, i) => new[]
            {
                plan.NameOf(i),
                plan.Solves(i) ? $"{meshes[i]}" : "",
                plan.Solves(i) ? Spelling.Of(forecast.Solver) : "",
                $"{forecast.RightHandSides}",
                ByteSize.Format(forecast.PeakBytes),
            })]);

        // A forward unit keeps nothing, so only those that run together count. An inversion keeps all that it can.
        long[] together = [.. forecasts.Select(forecast => forecast.PeakBytes).OrderDescending()
            .Take(plan.Space is null ? budget.Threads : forecasts.Length)];
        var admitted = plan.Space is null
            ? together.Aggregate(0L, (sum, bytes) => sum + bytes <= budget.MemoryBytes ? sum + bytes : sum)
            : Math.Min(together.Sum(), budget.MemoryBytes);
        var optimiser = BytesForEachModelCell * (plan.Space?.Mesh.CellCount ?? 0);
        string Process(long solves) => ByteSize.Format(solves + budget.ReservedBytes);
        Console.WriteLine($"\nThreads: {budget.Threads}");
        Console.WriteLine($"Memory:  about {Process(Math.Min(admitted + optimiser, budget.MemoryBytes))} of {Process(budget.MemoryBytes)}" +
            (admitted < together.Sum() ? $"; with {Process(together.Sum() + optimiser)} the units need not take turns" : ""));
    }

    private static string Shape(Mesh mesh) =>
        mesh is TensorMesh tensor ? string.Join(" x ", tensor.Axes.Select(axis => axis.Count)) : mesh.Kind;

    private static string Finest(Mesh mesh)
    {
        if (mesh is TensorMesh tensor)
        {
            return string.Join(" x ", tensor.Axes.Select(axis => Rounded(axis.Widths.Min())));
        }

        var cell = mesh.Shape(Enumerable.Range(0, mesh.CellCount).MinBy(mesh.CellVolume));
        return string.Join(
            " x ", Enumerable.Range(0, 3).Select(axis => (cell[1 << axis] - cell[0]).Length()).Where(side => side > 0).Select(Rounded));
    }

    private static string Extent(Mesh mesh) =>
        string.Join(", ", "xyz".Select((name, axis) => $"{name} {Rounded(mesh.Bounds[axis].Min)} to {Rounded(mesh.Bounds[axis].Max)}"));

    private static string Rounded(double metres) => Math.Abs(metres) >= 100 ? $"{metres:0}" : Numbers.Format(metres, 3);

    private static void PrintTable(string[] header, string[][] rows)
    {
        Console.WriteLine($"\n{TextTable.Format(header, rows.Take(MostListed))}");
        if (rows.Length > MostListed)
        {
            Console.WriteLine($"and {rows.Length - MostListed:N0} more");
        }
    }
}
