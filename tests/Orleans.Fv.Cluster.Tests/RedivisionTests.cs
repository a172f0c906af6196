using static Orleans.Fv.Cluster.Tests.ToyJobs;

namespace Orleans.Fv.Cluster.Tests;

public sealed class RedivisionTests
{
    [Fact]
    public async Task A_forward_run_whose_silos_double_keeps_its_finished_units_and_stops_and_divides_the_last()
    {
        await using var cluster = await QueueCluster.StartWithThreadsAsync(1, new(), 100 * ToySurvey.UnitBytes);
        var stopped = new TaskCompletionSource();
        var (probe, stuck) = (new Probe(), new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));

        // The cheapest unit starts last, and never ends while it is whole. Its pieces see that it is stopped.
        probe.BeforeSolve = unit =>
        {
            if (unit == 0 && stuck.TrySetResult())
            {
                Numerics.Workers.Cancellation.Register(stopped.SetResult);
                Probe.Hang();
            }

            Assert.True(unit > 0 || stopped.Task.Wait(TimeSpan.FromSeconds(10), Token), "The whole unit still holds its thread.");
        };
        var running = cluster.RunAsync(Forward(probe, units: 3, isLong: true));
        await stuck.Task.WaitAsync(Token);

        // Only so many silos make it worth dividing the cheapest unit.
        for (var added = 0; added < 3; added++)
        {
            await cluster.AddSiloAsync();
        }

        var divided = await running;

        Assert.Equal([0, 0, 0, 1, 2], probe.Solves.Select(solve => solve.Unit).Order());
        using var folder = new StateFolder();
        var embedded = await folder.RunAsync(Forward(new(), units: 3, isLong: true));
        Assert.Equal<double>(embedded.Data, divided.Data);
        Assert.Equal<double>(embedded.TerrainFactors, divided.TerrainFactors);
    }
}
