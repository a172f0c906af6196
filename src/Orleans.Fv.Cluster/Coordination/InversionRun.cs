using Orleans.Fv.Inversion;
using Orleans.Fv.Jobs;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Cluster;

/// <summary>Runs an inversion on the grains, and stores its state after every iteration.</summary>
internal sealed class InversionRun(
    RunContext context, InversionDriver driver, FleetCheck? check, OptimiserRoom room, WorkerPool pool, Action<IterationRecord> report)
{
    /// <summary>The second is there in case the newest is damaged.</summary>
    public const int CheckpointsKept = 2;

    private readonly ModelCells cells = ModelCells.Of(context.Fleet.Plan.Space!);
    private int iterationsShown;

    /// <param name="from">The checkpoint to go on from, or null to begin.</param>
    /// <param name="cancellation">Stops it.</param>
    public async Task<JobResult> RunAsync(InversionCheckpoint? from, CancellationToken cancellation)
    {
        if (from is not null)
        {
            context.EarlierSeconds = from.Seconds;
            context.Log.Add(from.Solves);
            context.Terrain.Values = from.TerrainData;
            Show(from.State);
        }

        var forward = new DividedOperator(context.Pieces, context.Log) { Terrain = from?.State.Check is null ? context.Terrain : null };
        driver = from is null ? await driver.WithRefinedStartAsync(forward, pool, cancellation) : driver;
        driver.PairsKept = room.Pairs;
        var solver = check is null ? null : new AccurateSolver(context.Fleet.Plan, CheckAsync);
        var running = driver.RunAsync(forward, solver, from?.State, KeepAsync, pool, cancellation);

        // Its vectors would stay in memory for the whole run.
        from = null;
        var outcome = await running;
        var result = context.Result(outcome.Predicted, [.. outcome.Warnings, .. room.Warnings]);
        result = result with { Inversion = outcome.Result, ModellingErrors = outcome.Errors };
        return ErrorReview.Reviewed(driver.Simulation, check?.AddTo(result) ?? result);

        // Terrain data must come from the same meshes as the data that they divide.
        async Task<JobResult?> CheckAsync(double[] model, CancellationToken stop)
        {
            var accurate = await check.SolveAsync(model, stop);
            forward.Terrain = accurate is null ? forward.Terrain : null;
            return accurate;
        }
    }

    private async Task KeepAsync(OptimiserState state)
    {
        await context.Archive.AddCheckpointAsync(new InversionCheckpoint(cells, state, context.Log.ToArray(), context.Seconds)
        {
            TerrainData = context.Terrain.Values,
            Optimiser = driver.Optimiser,
            Start = driver.Start,
        });
        await context.Archive.KeepNewestCheckpointsAsync(CheckpointsKept);

        // A step that finds no better model adds no iteration.
        var isNew = state.Iterations.Length != iterationsShown;
        Show(state);
        if (isNew)
        {
            report(state.Iterations[^1]);
        }
    }

    private void Show(OptimiserState state)
    {
        context.Board.Show(state.Iterations);
        iterationsShown = state.Iterations.Length;
    }
}
