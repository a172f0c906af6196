using Orleans.Fv.Inversion;
using Orleans.Fv.Jobs;

namespace Orleans.Fv.Cluster;

/// <summary>The memory that an inversion's optimiser has on the coordinator's silo, until this is disposed.</summary>
internal sealed class OptimiserRoom : IDisposable
{
    // With fewer, L-BFGS is little better than steepest descent.
    private const int LeastPairs = 3;

    // The start and the cells' places, the covariance's scratch, the states before and after a step, a trial, and the units' answers.
    private const int WorkingVectors = 24;

    // Vectors that await collection add half as much again.
    private const long BytesForAValue = sizeof(double) * 3 / 2;

    private readonly JobPlan plan;
    private readonly UnitScheduler scheduler;

    private OptimiserRoom(JobPlan plan, UnitScheduler scheduler, int pairs) =>
        (this.plan, this.scheduler, Pairs) = (plan, scheduler, pairs);

    /// <summary>How many of its steps L-BFGS may remember.</summary>
    public int Pairs { get; }

    public long Bytes => BytesFor(plan, Pairs);

    public string[] Warnings => Pairs == Lbfgs.MostPairs ? [] :
    [
        $"L-BFGS remembered {Pairs} steps in place of {Lbfgs.MostPairs}, so it may have needed more iterations. " +
        $"Raise --memory by {UnitAllowance.Size(BytesFor(plan, Lbfgs.MostPairs) - Bytes)} to keep them all.",
    ];

    /// <summary>Zero unless the plan is an inversion's.</summary>
    public static long LeastBytes(JobPlan plan) => BytesFor(plan, LeastPairs);

    /// <summary>Takes as much as is of use, and leaves room for the units that fit no other silo.</summary>
    /// <exception cref="BetterSeatException">Another silo has room for more.</exception>
    public static async Task<OptimiserRoom> ReserveAsync(
        UnitFleet fleet, UnitScheduler scheduler, JobOrder order, CancellationToken cancellation)
    {
        var (plan, roster) = (fleet.Plan, fleet.Roster);
        for (; ; roster.Refresh())
        {
            var own = PairsOn(roster.Home).ToArray();
            if (order.MayMove && roster.Members.MaxBy(silo => PairsOn(silo).Count()) is { } best && PairsOn(best).Count() > own.Length)
            {
                throw new BetterSeatException(best.Address);
            }

            // Other jobs' optimisers may have taken a part.
            foreach (var pairs in own)
            {
                if (scheduler.TryReserve(BytesFor(plan, pairs), within: RoomOn(roster.Home)))
                {
                    roster.SetAsideAtHome(BytesFor(plan, pairs));
                    return new(plan, scheduler, pairs);
                }
            }

            order.Board.Show($"{JobProgress.Waiting} for a silo with {UnitAllowance.Size(LeastBytes(plan))} for the optimiser", 0, 0);
            await Task.Delay(RoomSearch.PollInterval, cancellation);
        }

        IEnumerable<int> PairsOn(Member silo)
        {
            var room = RoomOn(silo);
            return Enumerable.Range(LeastPairs, Lbfgs.MostPairs - LeastPairs + 1).Reverse().Where(pairs => BytesFor(plan, pairs) <= room);
        }

        long RoomOn(Member silo)
        {
            var other = roster.Members.Where(member => member != silo).MaxBy(member => member.Budget.MemoryBytes);
            return silo.Budget.MemoryBytes - plan.RowBytes - fleet.Allowances
                .Max(unit => unit.FitsOn(silo.Budget) && (other is null || !unit.FitsOn(other.Budget)) ? unit.Forecast.PeakBytes : 0);
        }
    }

    public void Dispose() => scheduler.Unreserve(Bytes);

    private static long BytesFor(JobPlan plan, int pairs) => plan.Space is { } space
        ? BytesForAValue * space.Count * (WorkingVectors + (space.NeedsGradientsOnly ? Lbfgs.VectorsFor(pairs) : 0))
        : 0;
}

/// <summary>Stops a coordinator, so that it starts again on a silo with more room.</summary>
internal sealed class BetterSeatException(SiloAddress silo) : OperationCanceledException
{
    public SiloAddress Silo => silo;
}
