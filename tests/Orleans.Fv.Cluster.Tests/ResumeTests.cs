using static Orleans.Fv.Cluster.Tests.ToyJobs;

namespace Orleans.Fv.Cluster.Tests;

public sealed class ResumeTests : IDisposable
{
    private readonly StateFolder folder = new();
    private readonly Probe probe = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task An_interrupted_forward_job_solves_only_the_units_that_were_left()
    {
        var started = 0;
        probe.BeforeSolve = _ =>
        {
            if (Interlocked.Increment(ref started) is 4 or 5)
            {
                Probe.Hang();
            }
        };
        await using (var runner = await folder.StartAsync())
        {
            using var interrupt = new CancelAfterUnits(3);
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => runner.RunAsync(Forward(probe), interrupt, interrupt.Token));
        }

        probe.Solves.Clear();
        var result = await folder.RunAsync(Forward(probe));

        Assert.Equal(ForwardData(), result.Data);
        Assert.Equal(TerrainFactors(units: 5), result.TerrainFactors);
        Assert.Equal(2, probe.Solves.Count);
        Assert.Equal(5, result.Solves.Length);
        Assert.Empty(folder.Records("checkpoint*"));
    }

    [Fact]
    public async Task An_inversion_that_resumes_after_its_last_iteration_keeps_its_terrain_factors()
    {
        var job = Inverse(probe) with { Settings = new() { Appraises = false } };
        await folder.RunAsync(job);
        File.Delete(Assert.Single(folder.Records("result*")));
        probe.Solves.Clear();

        Assert.Equal(TerrainFactors(units: 4), (await folder.RunAsync(job)).TerrainFactors);
        Assert.Empty(probe.Solves);
    }

    [Fact]
    public async Task An_inversion_whose_newest_checkpoint_is_damaged_goes_on_from_the_one_before()
    {
        var undisturbed = await folder.RunAsync(Inverse(new()));
        var restart = folder.Options with { Restart = true };
        await InterruptAsync(probe, undisturbed.Solves.Length - 1, interrupt => folder.RunAsync(Inverse(probe), restart, interrupt));
        var newest = folder.Records("checkpoint*")[^1];
        File.WriteAllBytes(newest, File.ReadAllBytes(newest)[..^40]);
        var resumed = await folder.RunAsync(Inverse(probe));

        AssertSameInversion(undisturbed, resumed);
        Assert.StartsWith($"The stored {Path.GetFileNameWithoutExtension(newest)} is damaged", Assert.Single(resumed.Warnings));
        Assert.True(probe.Solves.Count < undisturbed.Solves.Length);
    }

    [Fact]
    public async Task A_finished_job_gives_its_result_again_even_when_its_rows_have_moved_in_their_file()
    {
        var job = Forward(probe);
        var first = await folder.RunAsync(job);
        probe.Solves.Clear();
        var moved = job.Simulation with { Surveys = [job.Simulation.Surveys[0] with { Origin = new("elsewhere.csv", [7, 8]) }] };
        var again = await folder.RunAsync(job with { Simulation = moved });

        Assert.Equal<double>(first.Data, again.Data);
        Assert.Equal(first.Seconds, again.Seconds);
        Assert.Empty(probe.Solves);
    }

    [Fact]
    public async Task A_changed_job_is_refused_until_it_restarts_and_a_bad_restart_discards_nothing()
    {
        var restart = folder.Options with { Restart = true };
        await folder.RunAsync(Forward(probe));
        await Assert.ThrowsAsync<InputException>(() => folder.RunAsync(Forward(probe, units: 0), restart));
        var refusal = await Assert.ThrowsAsync<InputException>(() => folder.RunAsync(Forward(probe, units: 6)));

        Assert.Contains("different job. Use --restart", refusal.Message);
        Assert.Single(folder.Records("result*"));
        Assert.Equal(ForwardData(6), (await folder.RunAsync(Forward(probe, units: 6), restart)).Data);
    }

    [Fact]
    public async Task Two_runs_cannot_share_a_folder()
    {
        await using var first = await folder.StartAsync();
        await first.RunAsync(Forward(probe), null, Token);

        var restart = folder.Options with { Restart = true };
        var refusal = await Assert.ThrowsAsync<InputException>(() => folder.RunAsync(Forward(probe), restart));

        Assert.Contains("another run is using this folder", refusal.Message);
        Assert.Single(folder.Records("result*"));
    }

    [Fact]
    public async Task A_folder_that_cannot_be_made_is_bad_input()
    {
        File.WriteAllText(folder.Options.StateFolder, "a file");

        var refusal = await Assert.ThrowsAsync<InputException>(() => folder.RunAsync(Forward(probe)));

        Assert.Contains("Choose a writable output folder", refusal.Message);
        Assert.Empty(probe.Solves);
    }

    private sealed class CancelAfterUnits(int count) : CancellationTokenSource, IProgress<JobProgress>
    {
        public void Report(JobProgress value)
        {
            if (value.UnitsDone == count)
            {
                Cancel();
            }
        }
    }
}
