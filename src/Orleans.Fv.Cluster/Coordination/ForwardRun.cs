using System.Threading.Channels;

namespace Orleans.Fv.Cluster;

/// <summary>Solves the units that no checkpoint holds, and stores each as it finishes.</summary>
internal sealed class ForwardRun(RunContext context)
{
    private readonly FinishedUnit?[] finished = new FinishedUnit?[context.Fleet.Plan.Units.Length];
    private readonly Channel<FinishedUnit> unsaved = Channel.CreateUnbounded<FinishedUnit>(new() { SingleReader = true });

    public async Task<JobResult> RunAsync(CancellationToken cancellation)
    {
        await RestoreAsync();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var saving = SaveAsync(stop);
        try
        {
            int[] open = [.. Enumerable.Range(0, finished.Length).Where(unit => finished[unit] is null)];
            await context.Fleet.RunAsync(new("solving", new SolveQuestion(Model: null), Finish), open, stop.Token);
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

    private void Finish(UnitTerms[] units, BatchAnswer answer)
    {
        var at = 0;
        foreach (var ((index, _, _, _), solves, terrainData) in units.Zip(answer.Solves, answer.TerrainData()))
        {
            var unit = context.Fleet.Plan.Units[index];
            var data = answer.Values!.Values[at..(at += unit.DataIndices.Length)];
            finished[index] = Array.TrueForAll(data, double.IsFinite)
                ? new(index, unit.DataIndices, data, Array.ConvertAll(solves, solve => solve.ToRecord())) { TerrainData = terrainData }
                : throw new ComputationException(
                $"The unit \"{unit.Name}\" gave a value that is not finite. Check its sources and receivers.");
            unsaved.Writer.TryWrite(finished[index]!);
        }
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
