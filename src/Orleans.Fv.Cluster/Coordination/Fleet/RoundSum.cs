using System.Diagnostics;

namespace Orleans.Fv.Cluster;

/// <summary>
/// Adds the terms in model space of a round's batches. Short ones have come with their answers. Long ones stay on their silos, which
/// add them along a tree when all are there. That changes nothing on any silo, so it can be broken off and begun again.
/// </summary>
/// <param name="run">The run.</param>
/// <param name="length">The length of the sum.</param>
/// <param name="roster">Tells when a silo leaves.</param>
/// <param name="placement">Reaches the silos.</param>
internal sealed class RoundSum(Guid run, int length, SiloRoster roster, Placement placement)
{
    private static readonly TimeSpan LongestUnexplainedStop = TimeSpan.FromMinutes(1);

    // By the first unit, so that the order does not depend on who answered first.
    private readonly SortedList<int, Patch> arrived = [];
    private readonly SortedList<int, SentBatch> held = [];

    public void Add(SentBatch sent, BatchAnswer answer)
    {
        if (sent.Batch.HoldsTerm)
        {
            held.Add(sent.Batch.Units[0].Unit, sent);
        }
        else if (answer.Term is { } term)
        {
            arrived.Add(sent.Batch.Units[0].Unit, term);
        }
    }

    /// <summary>Forgets the batches whose terms have left with their silos.</summary>
    public SentBatch[] TakeLost()
    {
        SentBatch[] lost = [.. held.Values.Where(sent => sent.Silo.Left.IsCompleted)];
        Array.ForEach(lost, sent => held.Remove(sent.Batch.Units[0].Unit));
        return lost;
    }

    /// <returns>Null if a silo has left with its term.</returns>
    public async Task<double[]?> TryAddUpAsync(TimeSpan pollInterval, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var (work, stopped) = (AddUpAsync(stop.Token), new Stopwatch());
        work.Ignore();

        // A silo that is stopping cancels its work before the membership says why.
        while (!work.IsCompleted || (work.IsCanceled && stopped.Elapsed < LongestUnexplainedStop))
        {
            (work.IsCanceled ? (Action)stopped.Start : stopped.Reset)();
            var pause = Task.Delay(pollInterval, cancellation);
            await (work.IsCanceled ? pause : Task.WhenAny(work, pause));
            cancellation.ThrowIfCancellationRequested();
            roster.Refresh();
            if (!work.IsCompletedSuccessfully && held.Values.Any(sent => sent.Silo.Left.IsCompleted))
            {
                await stop.CancelAsync();
                return null;
            }
        }

        return await work;
    }

    private async Task<double[]> AddUpAsync(CancellationToken cancellation)
    {
        var sum = new double[length];
        foreach (var term in arrived.Values)
        {
            term.AddTo(sum);
        }

        var silos = held.Values.GroupBy(sent => sent.Silo.Address, sent => sent.Batch.Number).ToArray();
        var tree = new SiloTree(1 + silos.Length, (long)sizeof(double) * length);
        SumBranch[] Below(int node) =>
            [.. tree.Below(node).Select(child => new SumBranch(silos[child - 1].Key, [.. silos[child - 1]], Below(child)))];
        var branches = Below(0);
        await (branches.Length == 0 ? Task.CompletedTask : Slice.ForEachAsync(length, AddAsync, cancellation));
        return sum;

        async Task AddAsync(Slice slice)
        {
            foreach (var term in await Retry.WhileAsync(() => true, () => placement.SumsAsync(run, branches, slice), cancellation))
            {
                term.AddTo(sum.AsSpan(slice.Start, slice.Length));
            }
        }
    }
}
