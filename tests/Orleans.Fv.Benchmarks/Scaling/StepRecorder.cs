using System.Diagnostics;
using System.Runtime.InteropServices;
using Orleans.Fv.Cluster;
using Orleans.Fv.Inversion;
using Orleans.Fv.Jobs;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Benchmarks;

/// <summary>Times each unit's part in the questions of a real inversion, and the arithmetic between the questions.</summary>
internal sealed class StepRecorder(IForwardOperator forward, List<double> ofUnits) : IForwardOperator
{
    private readonly List<Step> steps = [];
    private (long Clock, TimeSpan Processor, TimeSpan Paused) lap = Now;
    private double[] lastModel = [];

    private static (long Clock, TimeSpan Processor, TimeSpan Paused) Now =>
        (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime, GC.GetTotalPauseDuration());

    /// <summary>A collection here sweeps the heaps of all the silos at once, and would be charged to whichever set it off.</summary>
    public static double WithoutCollections(double seconds, TimeSpan pausedBefore) =>
        Math.Max(0, seconds - (GC.GetTotalPauseDuration() - pausedBefore).TotalSeconds);

    /// <summary>The iterations as so many silos of one thread divide them, without the check of the fit and the appraisal.</summary>
    public static async Task<Step[]> RecordAsync(InversionJob job, int silos)
    {
        var ofUnits = new List<double>();
        JobPlan Timed(JobPlan plan)
        {
            CollectionsMarshal.SetCount(ofUnits, plan.Units.Length);
            WorkUnit[] units = [.. plan.Units.Select((unit, index) => new TimedUnit(unit, seconds => ofUnits[index] += seconds))];
            return plan.InPieces(units, plan.DataCount);
        }

        job = job with { Settings = job.Settings with { Appraises = false } };
        await using var cluster = await SimulatedCluster.StartAsync(silos);
        await using var fleet = await cluster.OpenDividedAsync(await cluster.Pool.RunAsync(job.Plan), Timed);
        await fleet.FollowSilosAsync(default);
        var stages = new InversionStages(job, fleet.Whole.Plan.Space!);
        var recorder = new StepRecorder(new DividedOperator(fleet, new()), ofUnits);
        var solvers = new InversionSolvers(fleet.Whole.Plan, recorder, Accurate: null, Voltages: null);
        await stages.RunAsync(solvers, new(null, null), keep: _ => Task.CompletedTask, cluster.Pool, default);
        return [.. recorder.steps, new(StepKind.End, IsNewModel: false, recorder.Lap(), UnitSeconds: [])];
    }

    public Task<double[]> PredictAsync(double[] model, CancellationToken cancellation) =>
        TimeAsync(StepKind.Predict, model, () => forward.PredictAsync(model, cancellation));

    public Task<double[]> MultiplyAsync(double[] model, double[] modelVector, CancellationToken cancellation) =>
        TimeAsync(StepKind.Multiply, model, () => forward.MultiplyAsync(model, modelVector, cancellation));

    public Task<double[]> MultiplyTransposedAsync(double[] model, double[] dataVector, CancellationToken cancellation) =>
        TimeAsync(StepKind.MultiplyTransposed, model, () => forward.MultiplyTransposedAsync(model, dataVector, cancellation));

    public Task<(double[] Image, double[] Normal)> MultiplyNormalAsync(
        double[] model, double[] modelVector, double[] weights, CancellationToken cancellation) =>
        TimeAsync(StepKind.MultiplyNormal, model, () => forward.MultiplyNormalAsync(model, modelVector, weights, cancellation));

    private async Task<T> TimeAsync<T>(StepKind kind, double[] model, Func<Task<T>> ask)
    {
        CollectionsMarshal.AsSpan(ofUnits).Clear();
        var (own, answer) = (Lap(), await ask());
        steps.Add(new(kind, !model.AsSpan().SequenceEqual(lastModel), own, [.. ofUnits]));
        (lastModel, lap) = (model, Now);
        return answer;
    }

    /// <summary>The clock also counts other programs, and the processor time also counts the compiler's thread.</summary>
    private double Lap() => WithoutCollections(
        Math.Min(Stopwatch.GetElapsedTime(lap.Clock).TotalSeconds, (Now.Processor - lap.Processor).TotalSeconds), lap.Paused);
}
