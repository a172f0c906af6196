using Orleans.Fv.Inversion;
using Orleans.Fv.Jobs;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Cluster;

/// <summary>Runs an inversion on the grains, and stores its state after every iteration.</summary>
internal sealed class InversionRun(
    RunContext context, InversionJob job, InversionStages stages, OptimiserRoom room, WorkerPool pool, Action<IterationRecord> report)
{
    /// <summary>The second is there in case the newest is damaged.</summary>
    public const int CheckpointsKept = 2;

    private readonly ModelCells cells = ModelCells.Of(context.Fleet.Plan.Space!);
    private (int Number, bool IsOfPolarisation)? lastShown;

    /// <param name="open">Opens further units: at a shift of the polarisation or as the job has them, and of the check or not.</param>
    /// <param name="from">The checkpoint to go on from, or null to begin.</param>
    /// <param name="cancellation">Stops it.</param>
    public async Task<JobResult> RunAsync(
        Func<double?, bool, CancellationToken, Task<DividedFleet>> open, InversionCheckpoint? from, CancellationToken cancellation)
    {
        if (from is not null)
        {
            context.EarlierSeconds = from.Seconds;
            context.Log.Add(from.Solves);
            context.Terrain.Values = from.TerrainData;
            Show(from.Stages());
        }

        var isChecked = from?.Stages() is { Resistivity.Check: not null };
        var forward = new DividedOperator(context.Pieces, context.Log) { Terrain = isChecked ? null : context.Terrain };
        await (from is null ? stages.RefineStartAsync(forward, pool, cancellation) : Task.CompletedTask);
        stages.PairsKept = room.Pairs;
        await using var check = job.ChecksFit ? new FleetCheck(stop => open(null, true, stop), context) : null;
        await using var voltages = new FleetVoltages(job, forward, check, (shift, isCheck, stop) => open(shift, isCheck, stop), context);
        var plan = context.Fleet.Plan;
        var solvers = new InversionSolvers(plan, forward, check is null ? null : new(plan, CheckAsync), voltages);
        var running = stages.RunAsync(solvers, from?.Stages() ?? new(null, null), KeepAsync, pool, cancellation);

        // Its vectors would stay in memory for the whole run.
        from = null;
        var outcome = await running;
        var result = stages.Complete(context.Result([]), outcome with { Warnings = [.. outcome.Warnings, .. room.Warnings] });
        result = voltages.Checks.Prepend(check).Aggregate(result, (sofar, own) => own?.AddTo(sofar) ?? sofar);
        return ErrorReview.Reviewed(job.Simulation, result);

        // Terrain data must come from the same meshes as the data that they divide.
        async Task<JobResult?> CheckAsync(double[] model, CancellationToken stop)
        {
            var accurate = await check.SolveAsync(model, stop);
            forward.Terrain = accurate is null ? forward.Terrain : null;
            return accurate;
        }
    }

    private async Task KeepAsync(InversionState state)
    {
        var current = state.Polarisation ?? state.Resistivity!;
        await context.Archive.AddCheckpointAsync(new InversionCheckpoint(cells, current, context.Log.ToArray(), context.Seconds)
        {
            TerrainData = context.Terrain.Values,
            Optimiser = stages.Optimiser,
            Start = stages.Start,
            IsOfPolarisation = state.Polarisation is not null,
            Resistivity = state.Polarisation is null ? null : state.Resistivity,
        });
        await context.Archive.KeepNewestCheckpointsAsync(CheckpointsKept);

        // A step that finds no better model adds no iteration.
        var last = state.Iterations[^1];
        var isNew = (last.Number, last.IsOfPolarisation) != lastShown;
        Show(state);
        if (isNew)
        {
            report(last);
        }
    }

    private void Show(InversionState state)
    {
        var iterations = state.Iterations;
        context.Board.Show(iterations);
        lastShown = (iterations[^1].Number, iterations[^1].IsOfPolarisation);
    }
}
