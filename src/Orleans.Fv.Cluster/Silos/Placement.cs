using Orleans.Runtime.Placement;

namespace Orleans.Fv.Cluster;

/// <summary>Reaches grains on chosen silos. Left to itself, Orleans would put them all beside the caller.</summary>
internal sealed class Placement(IGrainFactory grains, IClusterMembershipService membership, ILocalSiloDetails local)
{
    /// <summary>The timeout of a call that solves. The loss of a silo ends such a call long before.</summary>
    public const string LongCall = "7.00:00:00";

    public SiloAddress Here => local.SiloAddress;

    /// <summary>This silo first, then the other active ones.</summary>
    public SiloAddress[] Silos() =>
    [
        Here,
        .. membership.CurrentSnapshot.Members.Values
            .Where(member => member.Status == SiloStatus.Active && !member.SiloAddress.Equals(Here))
            .Select(member => member.SiloAddress)
            .Order(),
    ];

    /// <summary>The silo of each unit: the costliest first, each to the silo that would finish it soonest.</summary>
    public static int[] Assign(IEnumerable<int> costliestFirst, UnitAllowance[] allowances, SiloBudget[] silos)
    {
        const double Overhead = 1e-3;
        var loads = new double[silos.Length];
        var chosen = new int[allowances.Length];
        foreach (var unit in costliestFirst)
        {
            var cost = allowances[unit].Forecast.Seconds + Overhead;
            chosen[unit] = Enumerable.Range(0, silos.Length).MinBy(silo => (loads[silo] + cost) / silos[silo].Threads);
            loads[chosen[unit]] += cost;
        }

        return chosen;
    }

    public SharedArrays ArraysFrom(SiloAddress home, Guid run) =>
        new((array, offset) => CallAsync(home, silo => silo.ReadAsync(run, array, offset)));

    public Task<T> CallAsync<T>(SiloAddress silo, Func<ISiloGrain, Task<T>> call) =>
        On(silo, () => call(grains.GetGrain<ISiloGrain>(silo.ToParsableString())));

    public Task CloseAsync(SiloAddress silo, Guid run) =>
        On(silo, () => grains.GetGrain<ISiloGrain>(silo.ToParsableString()).CloseAsync(run));

    public ISolveGrain SolveGrain(Guid run, int unit) => grains.GetGrain<ISolveGrain>(unit, run.ToString("N"));

    /// <summary>Makes a call whose grain, if it is not yet active, starts on the given silo.</summary>
    public static TCall On<TCall>(SiloAddress silo, Func<TCall> call)
        where TCall : Task
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
        try
        {
            return call();
        }
        finally
        {
            RequestContext.Remove(IPlacementDirector.PlacementHintKey);
        }
    }
}
