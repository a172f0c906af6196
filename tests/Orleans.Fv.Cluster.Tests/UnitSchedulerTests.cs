using Orleans.Fv.Numerics;
using static Orleans.Fv.Cluster.Tests.ToyJobs;

namespace Orleans.Fv.Cluster.Tests;

[Quick]
public sealed class UnitSchedulerTests
{
    [Theory]
    [InlineData(1, 1000)]
    [InlineData(3, 130)]
    public async Task Work_that_waits_for_a_thread_or_for_memory_starts_in_order_of_rank(int threads, long memoryBytes)
    {
        using var pool = new WorkerPool(threads);
        using var release = new ManualResetEventSlim();
        var scheduler = new UnitScheduler(new(threads, memoryBytes), pool);
        var order = new List<int>();

        var all = Task.WhenAll(Array.ConvertAll([9, 5, 2, 7], rank => scheduler.RunAsync(
            new(new(), Model: null, PeakBytes: 70, rank),
            () =>
            {
                release.Wait(Token);
                order.Add(rank);
                return rank;
            },
            Token)));
        release.Set();
        await all;

        Assert.Equal([9, 2, 5, 7], order);
    }

    [Fact]
    public async Task A_run_that_comes_later_does_not_wait_for_the_whole_of_an_earlier_one()
    {
        using var pool = new WorkerPool(1);
        using var release = new ManualResetEventSlim();
        var (scheduler, order) = (new UnitScheduler(new(1, 1000), pool), new List<char>());
        var shares = new Dictionary<char, ThreadShare> { ['a'] = new(), ['b'] = new() };

        var all = Task.WhenAll("aaaab".Select((run, rank) => scheduler.RunAsync(
            new(new(), null, 1, rank) { Share = shares[run] },
            () =>
            {
                release.Wait(Token);
                order.Add(run);
                return run;
            },
            Token)).ToArray());
        release.Set();
        await all;

        Assert.Equal("abaaa", string.Concat(order));
    }

    [Theory]
    [InlineData(false, 1, 50_000_000, 50_000_000)]
    [InlineData(true, 1, 50_017_280, 10_000_000)] // The optimiser has 288 bytes for each of 60 parameters.
    [InlineData(true, 2, 60_000_000, 20_000_000)]
    [InlineData(true, 1, 5_000_000, ToySurvey.UnitBytes)]
    public void A_unit_gets_its_share_of_the_memory_or_else_what_it_needs(bool inverts, int silos, long memoryBytes, long limit)
    {
        Job job = inverts ? Inverse(new()) : Forward(new());

        Assert.All(UnitAllowance.Allot(job.Plan(), [.. Enumerable.Repeat(new SiloBudget(1, memoryBytes), silos)]), allowance =>
            Assert.Equal(limit, allowance.MemoryLimit));
    }
}
