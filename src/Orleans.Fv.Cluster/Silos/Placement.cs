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

    /// <summary>Reads from the nearest of some silos that answers. The last is the coordinator's, which has no source.</summary>
    public ArraySource? SourceOf(RunHandle run, SiloAddress[] above) => above.Length == 0 ? null : async (array, places) =>
    {
        async Task<Chunk> ReadAsync(int from)
        {
            var chunk = await CallAsync(above[from], silo => silo.ReadAsync(run, array, places.Bounds, above[(from + 1)..]));
            Telemetry.BytesMoved.Add(chunk.Bytes.Length);
            return chunk;
        }

        foreach (var inner in Enumerable.Range(0, above.Length - 1).Where(inner => StatusOf(above[inner]) == SiloStatus.Active))
        {
            try
            {
                return await ReadAsync(inner);
            }
            catch (Exception error) when (Retry.IsPassing(error) || error is OperationCanceledException)
            {
                Telemetry.Retries.Add(1);
            }
        }

        return await Retry.WhileAsync(
            () => StatusOf(run.Home) != SiloStatus.Dead, () => ReadAsync(above.Length - 1), CancellationToken.None);
    };

    /// <summary>The sum of each branch in a slice.</summary>
    public Task<Patch[]> SumsAsync(Guid run, SumBranch[] branches, Slice slice) => Task.WhenAll(branches.Select(async branch =>
    {
        var sum = await CallAsync(branch.Silo, silo => silo.SumAsync(run, branch, slice));
        Telemetry.BytesMoved.Add(sum.Bytes);
        return sum;
    }));

    public TCall CallAsync<TCall>(SiloAddress silo, Func<ISiloGrain, TCall> call)
        where TCall : Task => CallAsync(silo, grains.GetGrain<ISiloGrain>(silo.ToParsableString()), call);

    /// <summary>Makes a call whose grain, if it is not yet active, starts on the given silo.</summary>
    public static TCall CallAsync<TGrain, TCall>(SiloAddress silo, TGrain grain, Func<TGrain, TCall> call)
        where TCall : Task
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
        try
        {
            return call(grain);
        }
        finally
        {
            RequestContext.Remove(IPlacementDirector.PlacementHintKey);
        }
    }
}
