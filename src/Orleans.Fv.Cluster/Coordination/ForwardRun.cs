using System.Threading.Channels;

namespace Orleans.Fv.Cluster;

/// <summary>Solves the units that no checkpoint holds, and stores each as it finishes.</summary>
internal sealed class ForwardRun(RunContext context)
{
    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(2);

    private readonly FinishedUnit?[] finished = new FinishedUnit?[context.Fleet.Plan.Units.Length];
    private readonly Channel<FinishedUnit> unsaved = Channel.CreateUnbounded<FinishedUnit>(new() { SingleReader = true });

    private int[] OpenUnits => [.. Enumerable.Range(0, finished.Length).Where(unit => finished[unit] is null)];

    public async Task<JobResult> RunAsync(CancellationToken cancellation)
    {
        await RestoreAsync();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var saving = SaveAsync(stop);
        try
        {
            var closed = new HashSet<UnitFleet>();
            do
            {
                await context.Pieces.FollowSilosAsync(stop.Token);

                // A closed fleet cannot be opened again. In the rare case that it is still the best, the job starts anew.
                await (closed.Contains(context.Pieces.Current) ? throw new OperationCanceledException() : SolveAsync(closed, stop.Token));
            }
            while (finished.Contains(null));
        }
        finally
        {
            unsaved.Writer.Complete();
            await saving;
        }

        var data = new double[context.Fleet.Plan.DataCount];
        foreach (var unit in finished)
        {
            DataVector.Place(unit!.Data, unit.DataIndices, data);
            context.Terrain.Place(unit.TerrainData, unit.DataIndices);
            context.Log.Add(unit.Solves);
        }

        return context.Result(data);
    }

    private async Task RestoreAsync()
    {
        var units = context.Fleet.Plan.Units;
        await foreach (var checkpoint in context.Archive.ReadCheckpointsAsync<ForwardCheckpoint>())
        {
            context.EarlierSeconds = Math.Max(context.EarlierSeconds, checkpoint.Seconds);
            foreach (var stored in checkpoint.Units)
            {
                if (stored.Unit < finished.Length && stored.DataIndices.AsSpan().SequenceEqual(units[stored.Unit].DataIndices))
                {
                    finished[stored.Unit] ??= stored;
                }
            }
        }
    }

    /// <summary>Solves the open units, or stops early if so many silos join that finer pieces would still finish sooner.</summary>
    private async Task SolveAsync(HashSet<UnitFleet> closed, CancellationToken cancellation)
    {
        var (fleet, gathering) = (context.Pieces.Current, new PieceGathering(context.Pieces.Plan, Finish));
        var pieces = gathering.PiecesOf(OpenUnits);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var round = fleet.RunAsync(new("solving", new SolveQuestion(Model: null), gathering.Add), pieces, stop.Token);
        var worthStopping = TimeSpan.FromSeconds(fleet.Forecast.RoundSeconds(pieces) / 2);
        var wasOutgrown = false;
        for (var waited = LookInterval; waited < worthStopping && !stop.IsCancellationRequested; waited += LookInterval)
        {
            if (await Task.WhenAny(round, Task.Delay(LookInterval, CancellationToken.None)) == round)
            {
                break;
            }

            // A silo that has only just joined may not count in the new division yet, so this takes two looks running.
            var isOutgrown = await context.Pieces.IsOutgrownAsync(OpenUnits, CancellationToken.None);
            await (isOutgrown && wasOutgrown ? stop.CancelAsync() : Task.CompletedTask);
            wasOutgrown = isOutgrown;
        }

        try
        {
            await round;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            // The units that have finished are kept, and the others are divided anew. Those that have begun would hold the
            // threads that the pieces need, and only closing their fleet stops them.
            closed.Add(fleet);
            await fleet.DisposeAsync();
        }
    }

    private void Finish(FinishedUnit unit)
    {
        finished[unit.Unit] = Array.TrueForAll(unit.Data, double.IsFinite) ? unit : throw new ComputationException(
            $"The unit \"{context.Fleet.Plan.NameOf(unit.Unit)}\" gave a value that is not finite. Check its sources and receivers.");
        unsaved.Writer.TryWrite(unit);
    }

    // The units that finish during one write share the next, so small units never wait for the disk.
    private async Task SaveAsync(CancellationTokenSource stop)
    {
        try
        {
            while (await unsaved.Reader.WaitToReadAsync())
            {
                var units = new List<FinishedUnit>();
                while (unsaved.Reader.TryRead(out var unit))
                {
                    units.Add(unit);
                }

                await context.Archive.AddCheckpointAsync(new ForwardCheckpoint([.. units], context.Seconds));
            }
        }
        catch
        {
            await stop.CancelAsync();
            throw;
        }
    }
}
