using System.Collections.Concurrent;
using Orleans.Fv.Numerics;
using Orleans.Storage;
using static Orleans.Fv.Cluster.Tests.ToyJobs;

namespace Orleans.Fv.Cluster.Tests;

public sealed class QueueTests
{
    private const long Roomy = 100 * ToySurvey.UnitBytes;

    private readonly Probe probe = new();

    [Fact]
    public async Task A_job_waits_its_turn_and_an_ended_one_expires_with_all_that_it_stored()
    {
        await using var cluster = await QueueCluster.StartAsync(new() { MostRunning = 1, Expiry = TimeSpan.FromSeconds(2) }, Roomy);
        probe.BeforeSolve = _ => Probe.Hang();
        var first = await cluster.Client.SubmitAsync(Forward(probe), "first", Token);
        var second = await cluster.Client.SubmitAsync(Forward(new()), "second", Token);
        Assert.Equal([JobState.Running, JobState.Queued], (await cluster.Client.ListAsync(Token)).Select(job => job.State));
        await cluster.UntilAsync(async queue => await queue.MeasureAsync() is { Running: 1, Waiting: 1, CoreSeconds: > 0 });

        await cluster.Client.CancelAsync(first, Token);
        Assert.Equal(ForwardData(), (await cluster.Client.WaitAsync(second, null, Token)).Data);
        await cluster.UntilAsync(async queue => await queue.MeasureAsync() == new QueueLoad(0, 0, 0));
        for (var tries = 0; tries < 300 && (await cluster.Client.ListAsync(Token)).Count > 0; tries++)
        {
            await Task.Delay(100, Token);
        }

        Assert.Equal(["queue"], cluster.Storage.Keys);
    }

    [Fact]
    public async Task Units_go_only_where_they_fit_and_a_silo_that_joins_mid_job_gets_some()
    {
        await using var cluster = await QueueCluster.StartAsync(new(), ToySurvey.UnitBytes - 1, Roomy);
        await cluster.RunAsync(Forward(probe));
        Assert.Single(probe.Solves.DistinctBy(solve => solve.Pool));

        var joining = new Lazy<Task>(() => Task.Run(cluster.AddSiloAsync));
        probe.BeforeSolve = _ => Task.WaitAll(joining.Value, Task.Delay(120));
        probe.Solves.Clear();
        await cluster.RunAsync(Inverse(probe));
        Assert.Equal(2, probe.Solves.DistinctBy(solve => solve.Pool).Count());
    }

    [Fact]
    public async Task A_unit_that_fits_no_silo_is_refused_with_the_figures()
    {
        await using var cluster = await QueueCluster.StartAsync(new(), 1_000_000, 2_000_000);
        var error = await Assert.ThrowsAsync<InputException>(() => cluster.RunAsync(Forward(probe)));
        Assert.Contains("needs about 3 MB of memory, but the limit of the largest of 2 silos is 2 MB", error.Message);
    }

    [Fact]
    public async Task A_fault_that_passes_is_tried_again_and_one_that_stays_fails_the_job_with_its_cause()
    {
        await using var cluster = await QueueCluster.StartAsync(new(), Roomy);
        var faults = 2;
        probe.BeforeSolve = unit => _ = unit == 1 && faults-- > 0 ? throw new IOException("a bad sector") : 0;
        Assert.Equal(ForwardData(), (await cluster.RunAsync(Forward(probe))).Data);

        faults = 3;
        var error = await Assert.ThrowsAsync<ComputationException>(() => cluster.RunAsync(Forward(probe)));
        Assert.Equal("The unit \"toy 1\" failed with IOException: a bad sector", error.Message);
    }

    [Fact]
    public async Task A_unit_that_brings_its_silos_down_fails_the_job_and_leaves_the_others_alive()
    {
        await using var cluster = await QueueCluster.StartAsync(new(), [1, .. Enumerable.Repeat(Roomy, 7)]);

        // A silo that is killed within this process may still try the unit again as it goes.
        var killed = new ConcurrentDictionary<WorkerPool, Task>();
        probe.BeforeSolve = unit =>
        {
            if (unit == 2 && Workers.Pool is { } pool)
            {
                killed.GetOrAdd(pool, _ => Task.Run(() => cluster.KillAsync(pool)));
                Probe.Hang();
            }
        };

        var error = await Assert.ThrowsAsync<SilosLostException>(() => cluster.RunOnSmallestAsync(Forward(probe)));
        Assert.StartsWith("One silo after another was lost while it solved the unit \"toy 2\" (60 cells)", error.Message);
        Assert.Equal(6, killed.Count);
    }

    [Fact]
    public async Task A_job_whose_only_large_silo_is_lost_waits_says_so_and_goes_on_when_another_comes()
    {
        await using var cluster = await QueueCluster.StartAsync(new(), 1, Roomy);
        var seat = new TaskCompletionSource<WorkerPool>();
        probe.BeforeSolve = _ =>
        {
            seat.TrySetResult(Workers.Pool!);
            Probe.Hang();
        };
        var id = await cluster.Client.SubmitAsync(Inverse(probe), "test", Token);
        await cluster.KillAsync(await seat.Task);
        probe.BeforeSolve = null;
        JobInfo job;
        while ((job = await cluster.Client.StatusAsync(id, Token)).Progress?.Activity.StartsWith("waiting for a silo") != true)
        {
            Assert.Equal(JobState.Running, job.State);
            await Task.Delay(50, Token);
        }

        await cluster.AddSiloAsync();
        AssertSameInversion(await cluster.Client.WaitAsync(id, null, Token), await cluster.RunAsync(Inverse(new())));
    }

    [Fact]
    public async Task Coordinators_are_spread_over_the_silos()
    {
        await using var cluster = await QueueCluster.StartAsync(new(), Roomy, Roomy, Roomy);
        probe.BeforeSolve = _ => Probe.Hang();
        var seats = new HashSet<SiloAddress>();
        for (var job = 0; job < 3; job++)
        {
            var id = await cluster.Client.SubmitAsync(Forward(probe), "test", Token);
            while ((await cluster.Client.StatusAsync(id, Token)).Progress is null)
            {
                await Task.Delay(20, Token);
            }

            seats.Add((await cluster.Grains.GetGrain<ICoordinatorGrain>(id).WatchAsync(default)).Silo!);
        }

        Assert.Equal(3, seats.Count);

        // Silos that stop with jobs still running would hand them on from one to the next.
        await Task.WhenAll((await cluster.Client.ListAsync(Token)).Select(job => cluster.Client.CancelAsync(job.Id, Token)));
    }

    [Fact]
    public async Task A_write_that_is_cut_short_changes_nothing_and_a_superseded_coordinator_cannot_write()
    {
        var storage = new MemoryStorage();
        using ClusterJobStore old = new(storage, Codec, "job"), successor = new(storage, Codec, "job");
        await old.WriteAsync("job", "state", [1, 2]);
        storage.BeforeWrite = key => _ = key.EndsWith("/1", StringComparison.Ordinal) ? throw new IOException() : 0;
        await Assert.ThrowsAsync<IOException>(() => old.WriteAsync("job", "state", new byte[Chunk.MaxLength + 1]));
        storage.BeforeWrite = null;

        Assert.Equal([1, 2], await successor.ReadAsync("job", "state"));
        await successor.WriteAsync("job", "state", [3]);
        await Assert.ThrowsAsync<InconsistentStateException>(() => old.WriteAsync("job", "state", [4]));
        Assert.Equal([3], await successor.ReadAsync("job", "state"));
        Assert.Equal(2, storage.Keys.Length);
    }

    [Fact]
    public void The_work_left_falls_with_the_share_that_is_done_and_counts_the_iterations_to_come()
    {
        var board = new ProgressBoard();
        Assert.Null(board.CoreSecondsLeft);
        board.Expect(80);
        board.Show("solving", 1, 2, shareDone: 0.25);
        Assert.Equal(60, board.CoreSecondsLeft);

        // The start counts as one more.
        board.Follow(new(new() { Iterations = 3 }, iterationSeconds: 7, typicalIterations: 6));
        Assert.Equal(320, board.CoreSecondsLeft);
    }

    [Fact]
    public void An_upload_past_the_limit_is_refused_before_memory_is_taken() =>
        Assert.Throws<InvalidDataException>(() => new Upload().Add(new(0, Upload.MostBytes + 1, new byte[9])));
}
