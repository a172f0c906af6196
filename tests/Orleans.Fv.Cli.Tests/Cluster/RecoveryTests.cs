using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using static Orleans.Fv.Cli.Tests.Child;

namespace Orleans.Fv.Cli.Tests;

[Collection(LocalCluster.RecoveryCollection)]
public sealed class RecoveryTests(LocalCluster cluster) : IClassFixture<LocalCluster>
{
    private const double SecondsToResume = 15;

    [Fact]
    public async Task One_two_and_three_silos_give_the_embedded_result_and_every_silo_works()
    {
        var (job, expected) = await ClusterJobs.InversionAsync();
        Assert.Equal(ClusterJobs.Iterations + 1, expected.Inversion!.Iterations.Length);
        for (var silos = 1; silos <= 3; silos++)
        {
            await cluster.ResizeAsync(silos);
            var client = await cluster.ClientAsync();
            var id = await client.SubmitAsync(job, "test", Token);
            ClusterJobs.AssertSame(expected, await client.WaitAsync(id, null, Token));
            Assert.Equal(silos, cluster.Count($"job {id}: solving"));
        }
    }

    [Fact]
    public Task A_killed_worker_and_three_coordinators_in_a_row_cost_no_iteration() => DisturbAsync(3, async (id, _, worker) =>
    {
        worker.Kill();
        var spares = Task.WhenAll(cluster.AddSiloAsync(), cluster.AddSiloAsync());

        // A coordinator also starts anew if the lost silo had its entry in Orleans' directory.
        await cluster.UntilAsync(() => cluster.Count($"job {id}: moving") + cluster.Count($"job {id}: coordinating") > 1, SecondsToResume);
        for (var lost = 1; lost <= 3; lost++)
        {
            Coordinator().Kill();
            await spares;
            await cluster.UntilAsync(() => Coordinator().IsAlive, SecondsToResume);
        }

        // A line of the log begins with its time.
        Child Coordinator() => cluster.EverySilo.MaxBy(
            silo => silo.Text.Split('\n').LastOrDefault(line => line.Contains($"job {id}: coordinating")) ?? "", StringComparer.Ordinal)!;
    });

    [Fact]
    public Task A_frozen_coordinator_is_replaced_and_joins_again_when_thawed() => DisturbAsync(2, async (id, coordinator, _) =>
    {
        var joins = coordinator.Count("ready on");
        coordinator.Signal("STOP");
        await cluster.UntilAsync(() => cluster.Count($"job {id}: coordinating") > 1);
        coordinator.Signal("CONT");
        await coordinator.UntilAsync("ready on", joins + 1);
    });

    [Fact]
    public async Task A_silo_that_is_told_to_stop_hands_its_job_to_one_that_is_too_small_and_waits_for_a_larger()
    {
        await cluster.ResizeAsync(1);
        var small = await cluster.AddSiloAsync(memory: "131MB");
        await DisturbAsync(2, async (id, coordinator, _) =>
        {
            coordinator.Signal("TERM");
            await coordinator.EndAsync();
            await small.UntilAsync($"job {id}: coordinating");
            string status;
            while (!(status = await RunAsync(["fv", "status", id, "--cluster", cluster.Address])).Contains("waiting for a silo with room"))
            {
                Assert.Contains(": running", status);
            }

            await cluster.AddSiloAsync();
        });
        small.Signal("TERM");
        await small.EndAsync();
    }

    [Fact]
    public Task A_restart_of_Redis_only_delays_the_job() => DisturbAsync(2, async (_, _, _) =>
    {
        cluster.KillRedis();
        await Task.Delay(1500, Token);
        await cluster.StartRedisAsync();
    });

    [Fact]
    public Task A_full_Redis_is_reported_and_only_delays_the_job() => DisturbAsync(2, async (id, _, _) =>
    {
        await cluster.AskRedisAsync("config", "set", "maxmemory", "1");
        var status = await RunAsync(["fv", "status", id, "--cluster", cluster.Address]);
        await cluster.UntilAsync(() => cluster.Silos.All(silo => silo.Count("Redis is full") > 0));
        await cluster.AskRedisAsync("config", "set", "maxmemory", "0");
        Assert.Contains("UTC: running", status);
        Assert.Contains("warning: Redis is full", status);
    });

    [Fact]
    public async Task Silos_join_again_when_Redis_comes_back_behind_or_empty()
    {
        await cluster.ResizeAsync(1);
        await cluster.DisconnectAsync();

        // The copy lacks the second silo, and the first one's latest pulses.
        await cluster.AskRedisAsync("save");
        await cluster.ResizeAsync(2);
        foreach (var loss in new[] { "debug reload nosave", "flushall" })
        {
            var joins = cluster.Silos.ToDictionary(silo => silo, silo => silo.Count("ready on"));
            Assert.Equal("OK", await cluster.AskRedisAsync(loss.Split(' ')));
            await cluster.UntilAsync(() => joins.All(silo => silo.Key.Count("ready on") > silo.Value));
        }

        var client = await cluster.ClientAsync();
        var id = await client.SubmitAsync(new ForwardJob(ClusterJobs.Survey(9, frequencies: 2)), "test", Token);
        Assert.NotEmpty((await client.WaitAsync(id, null, Token)).Data);
    }

    [Fact]
    public Task A_job_outlives_the_loss_of_everything() => DisturbAsync(2, async (id, _, _) =>
    {
        Array.ForEach(cluster.Silos, silo => silo.Kill());
        cluster.KillRedis();
        await cluster.ResizeAsync(2);
        await cluster.UntilAsync(() => cluster.Count($"job {id}: coordinating") > 1);
    });

    [Fact]
    public async Task A_model_above_the_message_limit_reaches_every_silo()
    {
        await cluster.ResizeAsync(2);
        var (small, fine) = (ClusterJobs.Survey(9, frequencies: 2), new TensorMesh(
            Axis.Uniform(-140, 140, 280), Axis.Uniform(-100, 100, 200), Axis.Uniform(-140, 0, 252)));
        Assert.True(sizeof(double) * fine.CellCount > 100 << 20);
        var grid = new ConductivityGrid(fine, [.. Enumerable.Repeat(1 / 60.0, fine.CellCount)]);

        var client = await cluster.ClientAsync();
        var id = await client.SubmitAsync(
            new ForwardJob(small with { Earth = small.Earth with { Layers = [], Grid = grid } }), "large", Token);
        ClusterJobs.AssertSame(await ClusterJobs.RunEmbeddedAsync(new ForwardJob(small)), await client.WaitAsync(id, null, Token));
        Assert.Equal(2, cluster.Count($"job {id}: solving"));
    }

    /// <summary>Calls disturb(job's id, the coordinator's silo, another silo) after the first iteration.</summary>
    private async Task DisturbAsync(int silos, Func<string, Child, Child, Task> disturb)
    {
        await cluster.ResizeAsync(silos);
        var (job, expected) = await ClusterJobs.InversionAsync();
        var id = await (await cluster.ClientAsync()).SubmitAsync(job, "test", Token);
        await cluster.DisconnectAsync();
        await cluster.UntilAsync(() => cluster.Count($"job {id}: iteration 1,") > 0);
        Assert.Equal(0, cluster.Count($"job {id}: iteration {ClusterJobs.Iterations - 1},"));

        var coordinator = cluster.Silos.Single(silo => silo.Count($"job {id}: iteration 1,") > 0);
        await disturb(id, coordinator, cluster.Silos.First(silo => silo != coordinator));
        await cluster.UntilAsync(() => cluster.Count($"job {id}: F") > 0);
        ClusterJobs.AssertSame(expected, await (await cluster.ClientAsync()).WaitAsync(id, null, Token));

        // An iteration is logged once it is stored, so none that was finished has been done twice.
        Assert.All(Enumerable.Range(0, ClusterJobs.Iterations + 1), number =>
            Assert.InRange(cluster.Count($"job {id}: iteration {number},"), 0, 1));
    }
}
