namespace Orleans.Fv.Cluster;

/// <summary>Where the seconds of a forecast go.</summary>
/// <param name="Solving">The units' work, if it were spread evenly over all threads.</param>
/// <param name="Waiting">For the silo with the longest units.</param>
/// <param name="Memory">Units that take turns in memory, or solve again because they were evicted.</param>
/// <param name="Coordinator">What only the coordinator does: starting, planning, the optimiser and the results.</param>
/// <param name="Network">Vectors and messages between silos.</param>
internal readonly record struct TimeShares(double Solving, double Waiting, double Memory, double Coordinator, double Network)
{
    public double Total => Solving + Waiting + Memory + Coordinator + Network;

    public static TimeShares operator +(TimeShares a, TimeShares b) =>
        new(a.Solving + b.Solving, a.Waiting + b.Waiting, a.Memory + b.Memory, a.Coordinator + b.Coordinator, a.Network + b.Network);

    public static TimeShares operator *(double factor, TimeShares a) =>
        new(factor * a.Solving, factor * a.Waiting, factor * a.Memory, factor * a.Coordinator, factor * a.Network);
}
