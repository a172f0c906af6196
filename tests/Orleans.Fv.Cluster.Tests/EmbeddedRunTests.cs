using System.Net.NetworkInformation;
using Orleans.Configuration;
using Orleans.Fv.Inversion;
using static Orleans.Fv.Cluster.Tests.ToyJobs;

namespace Orleans.Fv.Cluster.Tests;

[Quick]
public sealed class EmbeddedRunTests : IDisposable
{
    private readonly StateFolder folder = new();
    private readonly Probe probe = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_forward_job_gives_its_data_in_order_and_frees_its_memory()
    {
        await using var runner = await folder.StartAsync();
        var reports = new Reports();
        var result = await runner.RunAsync(Forward(probe), reports, Token);

        Assert.Equal(ForwardData(), result.Data);
        Assert.Equal(new MeshSummary("tensor", 60), result.LargestMesh);
        Assert.Equal(["toy 0", "toy 1", "toy 2", "toy 3", "toy 4"], result.Solves.Select(solve => solve.Label));
        Assert.Equal(("solving", 5, 5), (reports[^1].Activity, reports[^1].UnitsDone, reports[^1].UnitCount));
        Assert.Equal(0, probe.LiveBytes);
    }

    [Fact]
    public async Task Starting_writes_nothing_and_opens_no_port()
    {
        var before = SiloPortListeners();
        await using var runner = await folder.StartAsync();

        Assert.False(Directory.Exists(folder.Options.StateFolder));
        Assert.Equal(before, SiloPortListeners());

        static int SiloPortListeners() => IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
            .Count(listener => listener.Port is EndpointOptions.DEFAULT_SILO_PORT or EndpointOptions.DEFAULT_GATEWAY_PORT);
    }

    [Fact]
    public async Task An_inversion_reaches_its_target_and_starts_each_solve_from_the_one_before()
    {
        await using var runner = await folder.StartAsync();
        var reports = new Reports();
        var result = await runner.RunAsync(Inverse(probe), reports, Token);

        Assert.Equal(StopReason.TargetReached, result.Inversion!.Stop);
        Assert.Empty(result.Warnings);
        double[] model = [.. result.Inversion.Conductivity.Select(value => Math.Log(value))];
        Assert.All(result.Data, (value, datum) => Assert.Equal(ToySurvey.Datum(datum, model), value, 1e-12));
        Assert.Equal(result.Inversion.Iterations.ToArray(), reports[^1].Iterations.ToArray());
        Assert.Equal(4, probe.Solves.Count(solve => !solve.HadPrevious));
        Assert.Equal(0, probe.LiveBytes);
    }

    [Fact]
    public async Task An_inversion_that_stops_short_says_so()
    {
        var result = await folder.RunAsync(Inverse(probe) with { Settings = new() { Iterations = 1 } });

        Assert.Matches(
            @"^The inversion stopped at RMS [\d.]+, short of its target 1: .* Raise inversion.iterations", Assert.Single(result.Warnings));
    }

    [Fact]
    public async Task An_inversion_over_its_budget_evicts_and_ends_with_the_same_model()
    {
        const long Budget = (2 * ToySurvey.UnitBytes) + 1000;
        var roomy = await folder.RunAsync(Inverse(new()));
        var tight = await folder.RunAsync(Inverse(probe), folder.Options with { MemoryBytes = Budget, Restart = true });

        AssertSameInversion(roomy, tight);
        Assert.InRange(probe.PeakBytes, 1, Budget);
        Assert.True(tight.Solves.Length > roomy.Solves.Length);
    }

    [Fact]
    public async Task Bad_input_is_refused_before_anything_is_solved_or_written()
    {
        await using var runner = await folder.StartAsync(folder.Options with { MemoryBytes = 2_000_000 });

        var large = await Assert.ThrowsAsync<InputException>(() => runner.RunAsync(Forward(probe), null, Token));
        var withoutData = new InversionJob(Forward(probe).Simulation);
        var unobserved = await Assert.ThrowsAsync<InputException>(() => runner.RunAsync(withoutData, null, Token));

        Assert.Equal(
            "The unit \"toy 0\" (60 cells) needs about 3 MB of memory, but the limit is 2 MB. Raise --memory, or use a coarser mesh.",
            large.Message);
        Assert.StartsWith("survey: the toy survey has no observed values", unobserved.Message);
        Assert.Empty(probe.Solves);
        Assert.False(Directory.Exists(folder.Options.StateFolder));
    }

    [Fact]
    public async Task Limits_that_are_not_positive_are_refused()
    {
        var threads = await Assert.ThrowsAsync<InputException>(() => folder.StartAsync(folder.Options with { Threads = 0 }));
        var memory = await Assert.ThrowsAsync<InputException>(() => folder.StartAsync(folder.Options with { MemoryBytes = -5 }));

        Assert.StartsWith("--threads is 0.", threads.Message);
        Assert.StartsWith("--memory is -5 bytes.", memory.Message);
    }

    [Fact]
    public async Task A_job_of_many_units_lists_a_bounded_number_of_solves_that_still_counts_them_all()
    {
        const int Units = SolveLog.ListedSolves + 200;
        var result = await folder.RunAsync(Forward(probe, Units));

        Assert.Equal(ForwardData(Units), result.Data);
        Assert.Equal(SolveLog.ListedSolves + 1, result.Solves.Length);
        Assert.Equal(Units, result.Solves.Sum(solve => solve.RightHandSides));
    }

    private sealed class Reports : List<JobProgress>, IProgress<JobProgress>
    {
        public void Report(JobProgress value) => Add(value);
    }
}
