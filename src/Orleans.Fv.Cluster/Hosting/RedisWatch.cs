using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Orleans.Fv.Cluster;

/// <summary>A silo's eye on Redis: whether it takes writes, and whether it still has those that it took.</summary>
internal sealed class RedisWatch(RedisLink redis, ILogger log)
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    private volatile string? trouble;

    /// <summary>Why Redis cannot store the cluster's state, or null.</summary>
    public string? Trouble => trouble ?? (redis.IsConnected ? null : $"Redis does not answer at {redis.Place}.");

    public async Task UntilWritableAsync(CancellationToken stop)
    {
        while (!await IsWritableAsync().WaitAsync(stop))
        {
            await Task.Delay(Period, stop);
        }
    }

    /// <summary>
    /// Ends when Redis has come back empty or behind. Orleans passes over a membership table that is older than the one it knows, and
    /// the grains remember what is no longer stored, so the silo must then start afresh.
    /// </summary>
    public async Task UntilForgottenAsync(IServiceProvider silo, CancellationToken stop)
    {
        var (table, membership) = (silo.GetRequiredService<IMembershipTable>(), silo.GetRequiredService<IClusterMembershipService>());
        var (self, pulses) = (silo.GetRequiredService<ILocalSiloDetails>().SiloAddress, $"{redis.Name}/pulses");
        try
        {
            for (var last = 0L; ; await Task.Delay(Period, stop))
            {
                try
                {
                    if (!await IsWritableAsync())
                    {
                        continue;
                    }

                    // A table that is gone can be neither read nor left, so an empty one takes its place.
                    await table.InitializeMembershipTableAsync(tryInitTableVersion: true, stop);
                    var known = membership.CurrentSnapshot.Version.Value;
                    var pulse = await redis.Database.HashIncrementAsync(pulses, $"{self}");
                    var stored = await table.ReadRowAsync(self, stop);
                    if (pulse <= last || stored.Members.Count == 0 || stored.Version.Version < known)
                    {
                        return;
                    }

                    last = pulse;
                }
                catch (Exception) when (!stop.IsCancellationRequested)
                {
                    // The next probe tells of it.
                }
            }
        }
        finally
        {
            redis.Database.HashDeleteAsync(pulses, $"{self}").Ignore();
        }
    }

    private async Task<bool> IsWritableAsync()
    {
        var found = await redis.FindTroubleAsync();
        if (found is not null && found != trouble)
        {
            log.InTrouble(found);
        }
        else if (found is null && trouble is not null)
        {
            log.OutOfTrouble();
        }

        return (trouble = found) is null;
    }
}
