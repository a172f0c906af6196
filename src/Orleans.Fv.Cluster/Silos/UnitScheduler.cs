using System.Diagnostics;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Cluster;

/// <summary>What a piece of work asks of the silo.</summary>
/// <param name="Cache">The unit's solution so far.</param>
/// <param name="Model">The name of the model that the work is for.</param>
/// <param name="PeakBytes">The forecast of one solution, with its sensitivities.</param>
/// <param name="Rank">The lowest goes first.</param>
internal sealed record Claim(UnitCache Cache, string? Model, long PeakBytes, int Rank)
{
    public ThreadShare? Share { get; init; }

    /// <summary>The part of the silo's memory that the job's rows take.</summary>
    public long RowBytes { get; init; }
}

/// <summary>How much of a silo's threads a run has had. The run that has had least goes next.</summary>
internal sealed class ThreadShare
{
    public double Seconds { get; set; }
}

/// <summary>Starts units on the silo's threads when their memory is free, and evicts idle solutions to free it.</summary>
internal sealed class UnitScheduler(SiloBudget budget, WorkerPool pool)
{
    private readonly Lock gate = new();
    private readonly ThreadShare common = new();
    private readonly Dictionary<ThreadShare, PriorityQueue<Ticket, int>> waiting = [];
    private readonly List<Ticket> running = [];
    private readonly LinkedList<UnitCache> idle = [];
    private readonly Dictionary<UnitCache, LinkedListNode<UnitCache>> idleNodes = [];
    private long idleBytes;
    private long reservedBytes;
    private double leastSeconds;

    public async Task<T> RunAsync<T>(Claim claim, Func<T> work, CancellationToken cancellation)
    {
        var ticket = new Ticket(claim, claim.Share ?? common, cancellation);
        lock (gate)
        {
            // A run gets no credit for the time before it came.
            ticket.Share.Seconds = Math.Max(ticket.Share.Seconds, leastSeconds);
            (waiting.GetValueOrDefault(ticket.Share) ?? (waiting[ticket.Share] = new())).Enqueue(ticket, claim.Rank);
            Admit();
        }

        await ticket.Admitted.Task.ConfigureAwait(false);
        var began = Stopwatch.GetTimestamp();
        try
        {
            return await pool.RunAsync(() => WorkAfterCollecting(ticket, work), cancellation).ConfigureAwait(false);
        }
        finally
        {
            lock (gate)
            {
                ticket.Share.Seconds += Stopwatch.GetElapsedTime(began).TotalSeconds;
                running.Remove(ticket);
                Park(claim.Cache);
                Admit();
            }
        }
    }

    /// <summary>Keeps memory from the units, unless all that is so kept would then pass a limit.</summary>
    public bool TryReserve(long bytes, long within)
    {
        lock (gate)
        {
            var fits = reservedBytes + bytes <= within;
            reservedBytes += fits ? bytes : 0;
            EvictDownTo(budget.MemoryBytes - reservedBytes - running.Sum(ticket => ticket.Bytes));
            return fits;
        }
    }

    public void Unreserve(long bytes)
    {
        lock (gate)
        {
            reservedBytes -= bytes;
            Admit();
        }
    }

    /// <summary>Frees a unit's solution for good: now, or when the work on it ends.</summary>
    public void Release(UnitCache cache)
    {
        lock (gate)
        {
            cache.IsReleased = true;
            Evict(cache);
        }
    }

    /// <summary>Garbage and kept blocks are in no forecast, so they go before they could take the process past its limit.</summary>
    private T WorkAfterCollecting<T>(Ticket ticket, Func<T> work)
    {
        // Reading the working set is a system call, which small units are spared.
        const long LeastWatchedBytes = 20_000_000;
        var added = ticket.Bytes - ticket.Claim.Cache.Bytes;
        var solves = ticket.Claim.Cache.IsEmpty || ticket.OldBytes > 0;
        if (solves && added > LeastWatchedBytes &&
            Environment.WorkingSet + (added * budget.Threads) > budget.MemoryBytes + budget.ReservedBytes)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            NativeHeap.Trim();
        }

        LargeArray.CollectIfDue();
        return work();
    }

    private void Admit()
    {
        while (running.Count < budget.Threads && waiting.Count > 0)
        {
            var (share, queue) = waiting.MinBy(run => (running.Count(ticket => ticket.Share == run.Key), run.Key.Seconds));
            var next = queue.Peek();
            if (next.Cancellation.IsCancellationRequested)
            {
                next.Admitted.SetCanceled(next.Cancellation);
            }
            else if (TryMakeRoom(next))
            {
                running.Add(next);
                leastSeconds = waiting.Keys.Min(run => run.Seconds);
                next.Admitted.SetResult();
            }
            else
            {
                break;
            }

            queue.Dequeue();
            _ = queue.Count == 0 && waiting.Remove(share);
        }

        Telemetry.Memory.Record(reservedBytes + idleBytes + running.Sum(ticket => ticket.Bytes));
    }

    private bool TryMakeRoom(Ticket ticket)
    {
        var (cache, model, peakBytes, _) = ticket.Claim;
        var room = budget.MemoryBytes - reservedBytes - ticket.Claim.RowBytes;
        if (cache.Model != model && peakBytes + cache.Bytes > room)
        {
            Evict(cache);
        }

        ticket.OldBytes = cache.Model == model ? 0 : cache.Bytes;
        ticket.Bytes = Math.Max(peakBytes + ticket.OldBytes, cache.Bytes);
        var busyBytes = ticket.Bytes + running.Sum(other => other.Bytes);
        var excess = busyBytes + idleBytes - cache.Bytes - room;

        // Waiting for running units to drop their old solutions is cheaper than solving an evicted one again.
        if (running.Count > 0 && (busyBytes > room || (excess > 0 && excess <= running.Sum(other => other.OldBytes))))
        {
            return false;
        }

        Unpark(cache);
        EvictDownTo(room - busyBytes);
        return true;
    }

    /// <summary>Units are asked in rounds, so the one that worked last is the one that is needed latest.</summary>
    private void EvictDownTo(long bytes)
    {
        while (idleBytes > bytes && idle.Last is { } latest)
        {
            Evict(latest.Value);
            Telemetry.Evictions.Add(1);
        }
    }

    private void Park(UnitCache cache)
    {
        if (cache.IsReleased || cache.IsEmpty)
        {
            cache.Clear();
            return;
        }

        idleBytes += cache.Measure();
        idleNodes[cache] = idle.AddLast(cache);
    }

    private bool Unpark(UnitCache cache)
    {
        if (!idleNodes.Remove(cache, out var node))
        {
            return false;
        }

        idle.Remove(node);
        idleBytes -= cache.Bytes;
        return true;
    }

    private void Evict(UnitCache cache)
    {
        if (Unpark(cache))
        {
            cache.Clear();
        }
    }

    private sealed class Ticket(Claim claim, ThreadShare share, CancellationToken cancellation)
    {
        public ThreadShare Share => share;

        public Claim Claim => claim;

        public CancellationToken Cancellation => cancellation;

        public TaskCompletionSource Admitted { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        /// <summary>All that is set aside for the work.</summary>
        public long Bytes { get; set; }

        /// <summary>The part of it that holds the solution for another model.</summary>
        public long OldBytes { get; set; }
    }
}
