// Plans a job, and fits its data twice on the grains' J·v and Jᵀ·w: by steepest descent written here, and with the library's optimiser.
// Run it:  dotnet run -c Release --project examples/library -- examples/dc/job.yaml
using Orleans.Fv;

var file = JobFile.Load(args[0], JobKind.Inversion);
var plan = await RunPlan.CreateAsync(file.Job);
Console.WriteLine($"{plan.Model!.FreeCells.Length} free cells, about {plan.PeakBytes / 1e6:0} MB");

// On a cluster: await JobCluster.ConnectAsync(new("localhost:6379")). An operator stores nothing, so the folder stays unused.
await using var runner = await JobRunner.StartEmbeddedAsync(new EmbeddedOptions(".state"));
await using var forward = runner.Open(file);
var (observed, errors) = forward.Observed!;

double[] model = [.. forward.Start];
for (var step = 0; step < 5; step++)
{
    double[] residual = [.. (await forward.PredictAsync(model)).Select((value, i) => (observed[i] - value) / errors[i])];
    Console.WriteLine($"step {step}: RMS {Math.Sqrt(residual.Average(value => value * value)):0.00}");

    // The step that would be best if the data were linear in the model, but at most a factor of e in any cell.
    var descent = await forward.MultiplyTransposedAsync(model, [.. residual.Select((value, i) => value / errors[i])]);
    var image = (await forward.MultiplyAsync(model, descent)).Select((value, i) => value / errors[i]);
    var length = Math.Min(descent.Sum(value => value * value) / image.Sum(value => value * value), 1 / descent.Max(Math.Abs));
    model = [.. model.Zip(descent, (value, change) => value + (length * change))];
}

// Any IDataOperator can stand in for 'forward' here.
var fit = await forward.CreateProblem().SolveAsync(forward);
Console.WriteLine($"optimiser: {fit.Stop} at RMS {fit.Rms:0.00} after {fit.Iterations.Length - 1} iterations");
