using Orleans.Fv.Numerics;
using Orleans.Runtime.Placement;

namespace Orleans.Fv.Cluster;

/// <summary>Reaches the grains of chosen silos. Left to itself, Orleans would put them all beside the caller.</summary>
internal sealed class Placement(IGrainFactory grains, IClusterMembershipService membership, ILocalSiloDetails local)
{
    public SiloAddress Here => local.SiloAddress;

    public IEnumerable<SiloAddress> ActiveSilos() =>
        membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active).Select(member => member.SiloAddress);

    public SiloStatus StatusOf(SiloAddress silo) => membership.CurrentSnapshot.GetSiloStatus(silo);

    public SharedArrays ArraysFrom(SiloAddress home, Guid run) => new(async (array, offset) =>
    {
        var chunk = await Retry.WhileAsync(
            () => StatusOf(home) != SiloStatus.Dead, () =>
                CallAsync(home, silo => silo.ReadAsync(run, array, offset)), CancellationToken.None);
        Telemetry.BytesMoved.Add(chunk.Bytes.Length);
        return chunk;
    });

    /// <summary>Makes a call whose grain, if it is not yet active, starts on the given silo.</summary>
    public TCall CallAsync<TCall>(SiloAddress silo, Func<ISiloGrain, TCall> call)
        where TCall : Task
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
        try
        {
            return call(grains.GetGrain<ISiloGrain>(silo.ToParsableString()));
        }
        finally
        {
            RequestContext.Remove(IPlacementDirector.PlacementHintKey);
        }
    }
}
