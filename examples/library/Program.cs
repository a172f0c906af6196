// An inversion of your own on the grains' J·v and Jᵀ·w: steepest descent on the weighted misfit, with an exact linear step.
// Run it:  dotnet run -c Release --project examples/library -- examples/dc/job.yaml
using Orleans.Fv;

var simulation = JobFile.Load(args[0], JobKind.Inversion).Job.Simulation;
var (observed, errors) = simulation.Surveys[0].Observed!;

// On a cluster: await JobCluster.ConnectAsync(new("localhost:6379")). An operator stores nothing, so the folder stays unused.
await using var runner = await JobRunner.StartEmbeddedAsync(new EmbeddedOptions(".state"));
await using var forward = runner.Open(simulation);

double[] model = [.. forward.Start];
for (var step = 0; step <= 12; step++)
{
    double[] residual = [.. (await forward.PredictAsync(model)).Select((value, i) => (observed[i] - value) / errors[i])];
    Console.WriteLine($"step {step}: RMS {Math.Sqrt(residual.Average(value => value * value)):0.00}");

    var descent = await forward.MultiplyTransposedAsync(model, [.. residual.Select((value, i) => value / errors[i])]);
    var image = (await forward.MultiplyAsync(model, descent)).Select((value, i) => value / errors[i]);
    var length = Math.Min(descent.Sum(value => value * value) / image.Sum(value => value * value), 1 / descent.Max(Math.Abs));
    model = [.. model.Zip(descent, (value, change) => value + (length * change))];
}
