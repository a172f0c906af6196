using System.Diagnostics;
using Orleans.Fv.Cluster;
using Orleans.Fv.Inversion;
using Orleans.Fv.Jobs;

namespace Orleans.Fv.Benchmarks;

/// <summary>Times the questions of a real inversion, and the arithmetic between them.</summary>
internal sealed class StepRecorder(IForwardOperator forward) : IForwardOperator
{
    private readonly List<Step> steps = [];
    private (long Clock, TimeSpan Processor) lap = Now;
    private double[] lastModel = [];

    private static (long Clock, TimeSpan Processor) Now => (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);

    /// <summary>The start and the first iteration on one thread, without the check of the fit and the appraisal.</summary>
    public static async Task<Step[]> RecordAsync(InversionJob job)
    {
        job = job with { Settings = job.Settings with { Iterations = 1, Appraises = false } };
        await using var cluster = await SimulatedCluster.StartAsync(silos: 1);
        await using var fleet = await cluster.OpenAsync(await cluster.Pool.RunAsync(job.Plan));
        var driver = new InversionDriver(job, fleet.Plan.Space!);
        var recorder = new StepRecorder(new FleetOperator(fleet, new()));
        await driver.RunAsync(recorder, accurate: null, state: null, keep: _ => Task.CompletedTask, cluster.Pool, default);
        return [.. recorder.steps, new(StepKind.End, IsNewModel: false, recorder.Lap(), UnitSeconds: 0)];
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
        var (own, answer) = (Lap(), await ask());
        steps.Add(new(kind, !model.AsSpan().SequenceEqual(lastModel), own, Lap()));
        lastModel = model;
        return answer;
    }

    /// <summary>The clock also counts other programs, and the processor time also counts the compiler's thread.</summary>
    private double Lap()
    {
        var before = lap;
        lap = Now;
        return Math.Min(Stopwatch.GetElapsedTime(before.Clock, lap.Clock).TotalSeconds, (lap.Processor - before.Processor).TotalSeconds);
    }
}
