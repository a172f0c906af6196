namespace Orleans.Fv.Cluster;

/// <summary>Solves an inversion's models accurately, on units of their own that are opened when they are first needed.</summary>
/// <param name="open">Opens the units of the <see cref="Jobs.CheckPlan"/>.</param>
/// <param name="context">Takes their solves and their terrain data.</param>
internal sealed class FleetCheck(Func<CancellationToken, Task<DividedFleet>> open, RunContext context) : IAsyncDisposable
{
    private const string Checking = "checking the fit on finer meshes";

    private DividedFleet? fleet;
    private bool isTooLarge;
    private string? fault;
    private JobResult? latest;
    private double[]? latestModel;

    /// <summary>Null if the finer meshes are too large, or defeat their solver. Neither may cost the job its model.</summary>
    public async Task<JobResult?> SolveAsync(double[] model, CancellationToken cancellation)
    {
        if (model.AsSpan().SequenceEqual(latestModel))
        {
            return latest;
        }

        try
        {
            fleet ??= isTooLarge ? null : await open(cancellation);
            if (fleet is null)
            {
                return null;
            }

            var forward = new DividedOperator(fleet, context.Log) { Terrain = context.Terrain, Activity = Checking };
            var values = await forward.PredictAsync(model, cancellation);
            (latest, latestModel, fault) = (fleet.Whole.Plan.Result(values, [], [], [], seconds: 0), model, null);
            return latest;
        }
        catch (Exception error) when (error is InputException or ComputationException)
        {
            (isTooLarge, fault) = (fleet is null, error.Message);
            return null;
        }
    }

    /// <summary>The inversion's result, with what the latest check has to say.</summary>
    public JobResult AddTo(JobResult result) => fault is null
        ? result with { Refinement = result.Refinement ?? latest?.Refinement }
        : result with
        {
            Warnings =
            [
                .. result.Warnings,
                $"The final model could not be solved on finer meshes, so its RMS is unchecked and may be far too low. {fault}",
            ],
        };

    public ValueTask DisposeAsync() => fleet?.DisposeAsync() ?? ValueTask.CompletedTask;
}
