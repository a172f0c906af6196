namespace Orleans.Fv.Cluster;

/// <summary>The silo on which each unit of an inversion keeps its solution.</summary>
/// <param name="allowances">The units' costs, which the caller renews when the silos change.</param>
internal sealed class UnitHomes(UnitAllowance[] allowances)
{
    // A unit that moves loses its starting guess, so it stays unless another silo would finish it this much sooner.
    private const double LeastSpeedUp = 1.05;

    private readonly Member?[] homes = new Member?[allowances.Length];
    private readonly Dictionary<Member, List<int>> departed = [];
    private Member[] balancedAmong = [];

    /// <summary>Null while no silo is large enough.</summary>
    public Member? this[int unit] => homes[unit];

    /// <summary>The units that have moved away from a silo since it was last told.</summary>
    public int[] TakeDeparted(Member silo) => departed.Remove(silo, out var units) ? [.. units.Where(unit => homes[unit] != silo)] : [];

    /// <summary>Gives each unit without a silo, the costliest first, to the one with room that would finish it soonest.</summary>
    /// <param name="silos">The silos that there are now.</param>
    /// <param name="mayMove">Whether the solutions are out of date anyway, so that units may move to silos that have joined.</param>
    public void Settle(List<Member> silos, bool mayMove)
    {
        var isUneven = mayMove && !balancedAmong.SequenceEqual(silos);
        if (!isUneven && Array.TrueForAll(homes, home => home is { Left.IsCompleted: false }))
        {
            return;
        }

        var loads = silos.ToDictionary(silo => silo, _ => (Seconds: 0.0, Bytes: 0L));
        int[] units = [.. Enumerable.Range(0, homes.Length).OrderByDescending(unit => allowances[unit].Seconds)];
        foreach (var unit in units)
        {
            Put(unit, homes[unit] is { } home && loads.ContainsKey(home) && allowances[unit].FitsOn(home.Budget) ? home : null);
        }

        foreach (var unit in units.Where(unit => homes[unit] is null))
        {
            Put(unit, Best(unit));
        }

        foreach (var unit in isUneven ? units.Where(unit => homes[unit] is not null) : [])
        {
            var home = homes[unit]!;
            loads[home] = (loads[home].Seconds - allowances[unit].Seconds, loads[home].Bytes - allowances[unit].Forecast.PeakBytes);
            Put(unit, Burden(unit, Best(unit)!, LeastSpeedUp).CompareTo(Burden(unit, home)) < 0 ? Best(unit) : home);
            if (homes[unit] != home)
            {
                (departed.GetValueOrDefault(home) ?? (departed[home] = [])).Add(unit);
            }
        }

        balancedAmong = mayMove ? [.. silos] : balancedAmong;

        void Put(int unit, Member? silo)
        {
            homes[unit] = silo;
            if (silo is not null)
            {
                loads[silo] = (loads[silo].Seconds + allowances[unit].Seconds, loads[silo].Bytes + allowances[unit].Forecast.PeakBytes);
            }
        }

        (bool Evicts, double Seconds) Burden(int unit, Member silo, double handicap = 1) => (
            loads[silo].Bytes + allowances[unit].Forecast.PeakBytes > silo.Budget.MemoryBytes,
            handicap * (loads[silo].Seconds + allowances[unit].Seconds) / silo.Budget.Threads);

        Member? Best(int unit) => silos.Where(silo => allowances[unit].FitsOn(silo.Budget)).MinBy(silo => Burden(unit, silo));
    }
}
