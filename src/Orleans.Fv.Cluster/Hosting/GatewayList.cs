using Orleans.Clustering.Redis;
using Orleans.Messaging;

namespace Orleans.Fv.Cluster;

/// <summary>The silos that a client may call. Orleans' own list begins with a write, which a full Redis refuses.</summary>
internal sealed class GatewayList(IMembershipTable table) : IGatewayListProvider
{
    public static readonly TimeSpan RefreshPeriod = TimeSpan.FromSeconds(2);

    public TimeSpan MaxStaleness => RefreshPeriod;

    public bool IsUpdatable => true;

    /// <summary>How many there were at the last look.</summary>
    public int Count { get; private set; }

    public Task InitializeGatewayListProvider() => table.InitializeMembershipTableAsync(tryInitTableVersion: false, default);

    public async Task<IList<Uri>> GetGateways()
    {
        Uri[] gateways;
        try
        {
            var rows = (await table.ReadAllAsync(default)).Members;
            var silos = rows.Select(row => row.Item1).Where(silo => silo.Status == SiloStatus.Active);
            gateways = [.. silos.Select(
                silo => SiloAddress.New(silo.SiloAddress.Endpoint.Address, silo.ProxyPort, silo.SiloAddress.Generation).ToGatewayUri())];
        }
        catch (RedisClusteringException)
        {
            // No silo has made the table yet.
            gateways = [];
        }

        Count = gateways.Length;
        return gateways;
    }
}
