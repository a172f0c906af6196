using Orleans.Fv.Numerics;
using static Orleans.Fv.Cluster.Tests.ToyJobs;

namespace Orleans.Fv.Cluster.Tests;

[Quick]
public sealed class EarlyPlannerTests
{
    private readonly Probe probe = new();

    [Fact]
    public async Task A_plan_is_given_once_and_only_for_its_own_job()
    {
        using var pool = new WorkerPool(1);
        var planner = new EarlyPlanner(pool, Codec);
        byte[] Encoded(int units) => Codec.Encode<Job>(Forward(probe, units));

        await planner.Begin(Encoded(3), Token);
        Assert.Null(planner.Take(Encoded(4)));

        await planner.Begin(Encoded(3), Token);
        Assert.Equal(3, (await planner.Take(Encoded(3))!.Plan).UnitCount);
        Assert.Null(planner.Take(Encoded(3)));
    }
}
