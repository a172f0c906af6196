namespace Orleans.Fv.Cluster;

/// <summary>Finds memory for a job's units. It waits for a larger silo if there is reason to expect one, and otherwise refuses.</summary>
/// <param name="isResumed">Whether the job was begun on a cluster that may have had larger silos.</param>
internal sealed class RoomSearch(bool isResumed = false)
{
    public static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);

    private long largestSeen;

    /// <summary>For units that the job can do without: they wait only for a silo like one that this coordinator has seen.</summary>
    public RoomSearch ForOptionalUnits() => new() { largestSeen = largestSeen };

    /// <exception cref="InputException">The job fits no silo of a settled cluster.</exception>
    public async Task UntilFitsAsync(Func<Task> allot, SiloRoster roster, ProgressBoard board, CancellationToken cancellation)
    {
        await roster.GatherAsync();
        while (true)
        {
            var (budgets, isSettled) = (roster.Budgets, roster.IsSettled);
            var largest = budgets.Max(silo => silo.MemoryBytes);
            largestSeen = Math.Max(largestSeen, largest);
            try
            {
                await allot();
                return;
            }
            catch (InputException refusal) when (isResumed || !isSettled || largest < largestSeen)
            {
                board.Show($"{JobProgress.Waiting} for a silo with room. {refusal.Message}", 0, 0);
            }

            for (; roster.Budgets.SequenceEqual(budgets) && roster.IsSettled == isSettled; roster.Refresh())
            {
                await Task.Delay(PollInterval, cancellation);
            }
        }
    }
}
