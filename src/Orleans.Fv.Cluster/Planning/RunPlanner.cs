using Orleans.Fv.Inversion;
using Orleans.Fv.Jobs;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Cluster;

/// <summary>Makes a <see cref="RunPlan"/> from the plan and the allowances that a coordinator would derive.</summary>
internal static class RunPlanner
{
    /// <param name="job">The job.</param>
    /// <param name="options">Its machines.</param>
    /// <param name="onChecked">Is given the meshes, the model and the warnings before the job can be refused for its size.</param>
    /// <param name="cancellation">Stops it.</param>
    public static async Task<RunPlan> PlanAsync(Job job, PlanOptions options, Action<RunPlan>? onChecked, CancellationToken cancellation)
    {
        if (options.Silos is < 1 or > PlanOptions.MostSilos)
        {
            throw new InputException($"The plan is for {options.Silos} silos. Give a number from 1 to {PlanOptions.MostSilos}.");
        }

        var budget = SiloBudget.Create(options.Threads, options.MemoryBytes, options.ReservedBytes);

        // Threads beyond the cores only take turns.
        var onCores = budget with { Threads = Math.Min(budget.Threads, Environment.ProcessorCount) };
        using var pool = new WorkerPool(onCores.Threads);
        var work = await pool.RunAsync(job.Check, cancellation).ConfigureAwait(false);
        var plan = LaidOut(work) with { Budget = budget };
        onChecked?.Invoke(plan);

        Task<ClusterPlan> OnAsync(int count) => pool.RunAsync(() => ClusterPlan.For(work, count, budget), cancellation);
        var alone = await OnAsync(1).ConfigureAwait(false);
        var slowness = await Task.Run(MachineSpeed.MeasureSlowness, cancellation).ConfigureAwait(false);
        plan = plan with { Units = [.. UnitsOf(work, plan, alone.Allowances, slowness)] };
        if (options.Silos is not { } silos)
        {
            return WithTime(WithMemory(plan, alone), job, new(work, alone.Allowances, onCores), slowness);
        }

        var counts = new[] { silos / 2, silos, 2 * silos }.Where(count => count > 1);
        ClusterPlan[] clusters = [alone, .. await Task.WhenAll(counts.Select(OnAsync)).ConfigureAwait(false)];
        var asked = clusters.Single(cluster => cluster.Silos == silos);
        return WithTime(WithMemory(plan, asked), job, asked.Forecast, slowness) with
        {
            Clusters = [.. clusters.Select(cluster => Compared(job, alone, cluster, slowness))],
        };
    }

    private static RunPlan LaidOut(JobPlan work) => new()
    {
        Meshes = [.. work.Units.Select(unit => unit.Mesh).Distinct()],
        Model = work.Space is not { } space ? null : new(space.Mesh)
        {
            FreeCells = [.. space.FreeCells],
            Optimiser = space.NeedsGradientsOnly ? Optimiser.Lbfgs : Optimiser.GaussNewton,
            Epochs = space.Epochs.Length,
        },
        Design = work.Design is { } design ? (design.Survey.Candidates.Count, design.Parameters) : null,
        Warnings = [.. LikeWarnings.Counted(work.Warnings)],
    };

    private static IEnumerable<PlannedUnit> UnitsOf(JobPlan work, RunPlan plan, UnitAllowance[] allowances, double slowness)
    {
        Dictionary<Mesh, int> places = plan.Meshes.Index().ToDictionary(mesh => mesh.Item, mesh => mesh.Index);
        return allowances.Select((allowance, unit) => new PlannedUnit(work.NameOf(unit))
        {
            Mesh = work.Solves(unit) ? places[work.Units[unit].Mesh] : null,
            Solver = work.Solves(unit) ? allowance.Forecast.Solver : null,
            Solves = allowance.Forecast.RightHandSides,
            PeakBytes = allowance.Forecast.PeakBytes,
            Seconds = slowness * allowance.Seconds,
        });
    }

    private static RunPlan WithMemory(RunPlan plan, ClusterPlan cluster)
    {
        var (peak, unhindered) = cluster.Forecast.Bytes;
        return plan with { PeakBytes = peak, UnhinderedBytes = unhindered, RowBytes = cluster.Plan.RowBytes };
    }

    private static RunPlan WithTime(RunPlan plan, Job job, JobForecast forecast, double slowness) => plan with
    {
        Seconds = slowness * forecast.Seconds(IterationsOfAllStages(job, forecast)),
        Iterations = IterationsOf(job, forecast),
        IterationSeconds = job is InversionJob ? slowness * forecast.IterationSeconds : 0,
        IsAtLimit = job is InversionJob && IterationsOf(job, forecast) < forecast.TypicalIterations,
    };

    private static PlannedCluster Compared(Job job, ClusterPlan alone, ClusterPlan cluster, double slowness)
    {
        var scaling = ScalingForecast.Of(alone.Forecast, cluster.Forecast, cluster.Silos, IterationsOfAllStages(job, cluster.Forecast));
        return new(
            scaling with { Seconds = slowness * scaling.Seconds, LimitSeconds = slowness * scaling.LimitSeconds },
            cluster.Plan.UnitCount,
            cluster.Explain(scaling.Limit));
    }

    private static int IterationsOf(Job job, JobForecast forecast) =>
        job is InversionJob inversion ? Math.Min(forecast.TypicalIterations, inversion.Settings.Iterations) : 0;

    /// <summary>The start of a second stage costs about one more.</summary>
    private static int IterationsOfAllStages(Job job, JobForecast forecast) =>
        job is InversionJob { HasTwoStages: true } ? (2 * IterationsOf(job, forecast)) + 1 : IterationsOf(job, forecast);
}
