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
            await context.Fleet.RunAsync(new("solving", SolveAsync, Add: (_, _) => { }), open, stop.Token);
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
                if (stored.Unit < units.Length && stored.DataIndices.AsSpan().SequenceEqual(units[stored.Unit].DataIndices))
                {
                    finished[stored.Unit] ??= stored;
                }
            }
        }
    }

    private async Task<UnitAnswer> SolveAsync(int index, ISolveGrain grain, UnitTerms terms)
    {
        var answer = await grain.PredictAsync(terms, model: null);
        if (answer.InDataSpace is { Values: var data })
        {
            var unit = context.Fleet.Plan.Units[index];
            if (!Array.TrueForAll(data, double.IsFinite))
            {
                throw new ComputationException(
                    $"The unit \"{unit.Name}\" gave a value that is not finite. Check its sources and receivers.");
            }

            finished[index] = new(index, unit.DataIndices, data, Array.ConvertAll(answer.Solves, solve => solve.ToRecord()));
            unsaved.Writer.TryWrite(finished[index]!);
        }

        return answer;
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
