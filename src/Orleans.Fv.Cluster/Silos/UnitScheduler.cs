using Orleans.Fv.Numerics;

namespace Orleans.Fv.Cluster;

/// <summary>What a piece of work asks of the silo.</summary>
/// <param name="Residence">The unit's solution so far.</param>
/// <param name="Model">The name of the model that the work is for.</param>
/// <param name="PeakBytes">The forecast of one solution, with its sensitivities.</param>
/// <param name="Rank">The lowest goes first.</param>
internal sealed record Claim(Residence Residence, string? Model, long PeakBytes, int Rank);

/// <summary>Starts units on the silo's threads when their memory is free, and evicts idle solutions to free it.</summary>
internal sealed class UnitScheduler(SiloBudget budget, WorkerPool pool)
{
    private readonly Lock gate = new();
    private readonly PriorityQueue<Ticket, int> waiting = new();
    private readonly List<Ticket> running = [];
    private readonly LinkedList<Residence> idle = [];
    private readonly Dictionary<Residence, LinkedListNode<Residence>> idleNodes = [];
    private long idleBytes;

    public async Task<T> RunAsync<T>(Claim claim, Func<T> work, CancellationToken cancellation)
    {
        var ticket = new Ticket(claim, cancellation);
        lock (gate)
        {
            waiting.Enqueue(ticket, claim.Rank);
            Admit();
        }

        await ticket.Admitted.Task.ConfigureAwait(false);
        try
        {
            return await pool.RunAsync(work, cancellation).ConfigureAwait(false);
        }
        finally
        {
            lock (gate)
            {
                running.Remove(ticket);
                Park(claim.Residence);
                Admit();
            }
        }
    }

    /// <summary>Frees a unit's solution for good: now, or when the work on it ends.</summary>
    public void Release(Residence residence)
    {
        lock (gate)
        {
            residence.IsReleased = true;
            Evict(residence);
        }
    }

    private void Admit()
    {
        while (running.Count < budget.Threads && waiting.TryPeek(out var next, out _))
        {
            if (next.Cancellation.IsCancellationRequested)
            {
                waiting.Dequeue().Admitted.SetCanceled(next.Cancellation);
            }
            else if (TryMakeRoom(next))
            {
                running.Add(waiting.Dequeue());
                next.Admitted.SetResult();
            }
            else
            {
                return;
            }
        }
    }

    private bool TryMakeRoom(Ticket ticket)
    {
        var (residence, model, peakBytes, _) = ticket.Claim;
        if (residence.Model != model && peakBytes + residence.Bytes > budget.MemoryBytes)
        {
            Evict(residence);
        }

        ticket.OldBytes = residence.Model == model ? 0 : residence.Bytes;
        ticket.Bytes = Math.Max(peakBytes + ticket.OldBytes, residence.Bytes);
        var busyBytes = ticket.Bytes + running.Sum(other => other.Bytes);
        var excess = busyBytes + idleBytes - residence.Bytes - budget.MemoryBytes;

        // Waiting for running units to drop their old solutions is cheaper than solving an evicted one again.
        if (running.Count > 0 && (busyBytes > budget.MemoryBytes || (excess > 0 && excess <= running.Sum(other => other.OldBytes))))
        {
            return false;
        }

        // Units are asked in rounds, so the one that worked last is the one that is needed latest.
        Unpark(residence);
        while (busyBytes + idleBytes > budget.MemoryBytes && idle.Last is { } latest)
        {
            Evict(latest.Value);
        }

        return true;
    }

    private void Park(Residence residence)
    {
        if (residence.IsReleased || residence.Solution is null)
        {
            residence.Clear();
            return;
        }

        idleBytes += residence.Bytes = residence.Solution.Bytes;
        idleNodes[residence] = idle.AddLast(residence);
    }

    private bool Unpark(Residence residence)
    {
        if (!idleNodes.Remove(residence, out var node))
        {
            return false;
        }

        idle.Remove(node);
        idleBytes -= residence.Bytes;
        return true;
    }

    private void Evict(Residence residence)
    {
        if (Unpark(residence))
        {
            residence.Clear();
        }
    }

    private sealed class Ticket(Claim claim, CancellationToken cancellation)
    {
        public Claim Claim => claim;

        public CancellationToken Cancellation => cancellation;

        public TaskCompletionSource Admitted { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        /// <summary>All that is set aside for the work.</summary>
        public long Bytes { get; set; }

        /// <summary>The part of it that holds the solution for another model.</summary>
        public long OldBytes { get; set; }
    }
}
