using Orleans.Fv.Inversion;
using static Orleans.Fv.Cluster.Tests.ToyJobs;

namespace Orleans.Fv.Cluster.Tests;

/// <summary>A job goes on under other limits, and shows its newest model at any time.</summary>
public sealed class NewTermsTests : IDisposable
{
    private const long Roomy = 100 * ToySurvey.UnitBytes;

    private readonly StateFolder folder = new();
    private readonly Probe probe = new();

    public static TheoryData<InversionSettings> Kinds =>
    [
        new InversionSettings(),
        new InversionSettings { Optimiser = Optimiser.Lbfgs, Target = 0.05 },
        new InversionSettings { Style = ModelStyle.Blocky, Weighting = Weighting.Sensitivity, Bounds = new(1, 500) },
        new InversionSettings { Optimiser = Optimiser.Lbfgs, Target = 0.3, SeeksSmoothest = true },
    ];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Kinds), DisableDiscoveryEnumeration = true)]
    public async Task A_limit_that_is_raised_one_iteration_at_a_time_gives_the_undisturbed_result(InversionSettings settings)
    {
        await using var runner = await folder.StartAsync();
        var undisturbed = await UndisturbedAsync(settings);
        var count = undisturbed.Inversion!.Iterations.Length - 1;
        for (var limit = 0; limit < count; limit++)
        {
            var cut = await runner.RunAsync(Job(settings with { Iterations = limit, Appraises = false }), null, Token);
            Assert.Equal(undisturbed.Inversion.Iterations[..(limit + 1)].ToArray(), cut.Inversion!.Iterations.ToArray());
        }

        probe.Solves.Clear();
        var resumed = await runner.RunAsync(Job(settings), null, Token);

        AssertSameInversion(undisturbed, resumed);
        Assert.Equal<double>(undisturbed.Inversion.DoiIndex, resumed.Inversion!.DoiIndex);
        Assert.InRange(count, 2, int.MaxValue);
        Assert.InRange(probe.Solves.Count, 1, undisturbed.Solves.Length - 1);
    }

    [Fact]
    public async Task Limits_that_are_met_already_end_the_job_without_a_solve_and_a_lower_target_takes_it_on()
    {
        await using var runner = await folder.StartAsync();
        async Task<InversionResult> RunAsync(double target, int iterations) =>
            (await runner.RunAsync(Job(new() { Target = target, Iterations = iterations, Appraises = false }), null, Token)).Inversion!;
        var first = await RunAsync(1, 2);
        probe.Solves.Clear();

        var (lowered, eased) = (await RunAsync(1, 1), await RunAsync(1.01 * first.Iterations[^1].Rms, 30));

        Assert.Equal((StopReason.IterationLimit, StopReason.TargetReached), (lowered.Stop, eased.Stop));
        Assert.All([lowered, eased], result => Assert.Equal<double>(first.Conductivity, result.Conductivity));
        Assert.Empty(probe.Solves);

        var closer = await RunAsync(0.5, 30);
        Assert.Equal(first.Iterations.ToArray(), closer.Iterations[..3].ToArray());
        Assert.InRange(closer.Iterations[^1].Rms, 0.4, 0.5);
        await Assert.ThrowsAsync<InputException>(() => runner.RunAsync(Job(new() { Misfit = MisfitKind.Robust }), null, Token));
    }

    [Theory, InlineData(Optimiser.Lbfgs), InlineData(Optimiser.Auto)]
    public async Task A_resumed_run_keeps_its_optimiser_though_the_other_would_be_chosen_now(Optimiser stored)
    {
        var settings = new InversionSettings { Optimiser = Optimiser.Lbfgs, Target = 0.05 };
        await folder.RunAsync(Job(settings with { Iterations = 1 }));
        var checkpoint = Codec.Decode<InversionCheckpoint>(File.ReadAllBytes(folder.Records("checkpoint*")[^1]));
        var job = Job(settings with { Optimiser = Optimiser.Auto });
        await folder.StoreAsync(("job", Codec.Encode<Job>(job)), ("checkpoint-1", Codec.Encode(checkpoint with { Optimiser = stored })));

        Assert.False(job.Plan().Space!.NeedsGradientsOnly);
        AssertSameInversion(await UndisturbedAsync(settings), await folder.RunAsync(job));
    }

    [Fact]
    public async Task A_running_job_shows_its_newest_model_and_a_finished_one_its_result()
    {
        var settings = new InversionSettings { Bounds = new(10, 100) };
        var afterOne = await UndisturbedAsync(settings with { Iterations = 1, Appraises = false });
        Task<JobResult> LatestAsync() =>
            LatestResult.ReadAsync(new FolderRecords(folder.Options.StateFolder), Codec, JobRunner.EmbeddedJobId, null, Token);
        await Assert.ThrowsAsync<InputException>(LatestAsync);
        var (seen, solves) = (new Lazy<JobResult>(() => LatestAsync().GetAwaiter().GetResult()), 0);
        probe.BeforeSolve = unit => _ = Interlocked.Increment(ref solves) > afterOne.Solves.Length ? seen.Value : null;

        var finished = await folder.RunAsync(Job(settings));

        AssertSameInversion(afterOne, seen.Value);
        Assert.Equal(StopReason.Unfinished, seen.Value.Inversion!.Stop);
        Assert.Contains("unfinished", Assert.Single(seen.Value.Warnings));
        AssertSameInversion(await UndisturbedAsync(settings), finished);
        Assert.Equal(finished.Inversion!.Stop, (await LatestAsync()).Inversion!.Stop);
    }

    [Fact]
    public async Task A_job_on_a_cluster_takes_new_limits_whether_it_has_finished_is_running_or_has_failed()
    {
        await using var cluster = await QueueCluster.StartAsync(new(), Roomy);
        var client = cluster.Client;
        var id = await client.SubmitAsync(Job(new() { Iterations = 1 }), "test", Token);
        var afterOne = await client.WaitAsync(id, null, Token);

        var hanging = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        probe.BeforeSolve = _ =>
        {
            hanging.TrySetResult();
            Probe.Hang();
        };
        await client.ResumeAsync(id, Job(new() { Iterations = 2 }), Token);
        await hanging.Task.WaitAsync(Token);
        var latest = await client.LatestAsync(id, Token);
        AssertSameInversion(afterOne, latest);
        Assert.Equal(StopReason.Unfinished, latest.Inversion!.Stop);

        probe.BeforeSolve = _ => throw new ComputationException("no convergence");
        await client.ResumeAsync(id, Job(new() { Iterations = 3 }), Token);
        await Assert.ThrowsAsync<ComputationException>(() => client.WaitAsync(id, null, Token));
        AssertSameInversion(afterOne, await client.LatestAsync(id, Token));

        probe.BeforeSolve = null;
        await Assert.ThrowsAsync<InputException>(() => client.ResumeAsync(id, Job(new() { Style = ModelStyle.Blocky }), Token));
        await client.ResumeAsync(id, Job(new()), Token);
        AssertSameInversion(await UndisturbedAsync(new()), await client.WaitAsync(id, null, Token));
    }

    private static async Task<JobResult> UndisturbedAsync(InversionSettings settings)
    {
        using var other = new StateFolder();
        return await other.RunAsync(Inverse(new()) with { Settings = settings });
    }

    private InversionJob Job(InversionSettings settings) => Inverse(probe) with { Settings = settings };
}
