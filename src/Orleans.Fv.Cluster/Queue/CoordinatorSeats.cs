namespace Orleans.Fv.Cluster;

/// <summary>Spreads the coordinators over the silos, so that they share neither a link and a memory nor a fate.</summary>
internal sealed class CoordinatorSeats(Placement placement, SiloBudget own)
{
    private readonly SiloRoster roster = new(placement, own);
    private readonly Dictionary<string, SiloAddress> seats = [];

    /// <summary>Where a job's coordinator is, or else where it is to start: on the largest of the silos that have the fewest.</summary>
    public async Task<SiloAddress> FindAsync(string job)
    {
        if (seats.TryGetValue(job, out var seat) && placement.StatusOf(seat) == SiloStatus.Active)
        {
            return seat;
        }

        await roster.GatherAsync();

        // A queue that outlives a coordinator replaces it sooner.
        return seats[job] = roster.Members.DefaultIfEmpty(roster.Home)
            .MinBy(silo => (seats.Values.Count(silo.Address.Equals), -silo.Budget.MemoryBytes, silo == roster.Home))!.Address;
    }

    public void Note(string job, SiloAddress seat) => seats[job] = seat;

    public void Free(string job) => seats.Remove(job);
}
