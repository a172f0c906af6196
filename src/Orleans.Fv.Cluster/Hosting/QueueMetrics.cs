using System.Diagnostics.Metrics;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Cluster;

/// <summary>The work that the whole cluster has before it. Every silo tells the same, so an autoscaler may ask any.</summary>
internal sealed class QueueMetrics : IDisposable
{
    private static readonly Figure[] Figures =
    [
        new("fv.queue.work", "s", "The forecast core-seconds that the running jobs have left.", load => load.CoreSeconds),
        new("fv.queue.running", null, "The jobs that are running.", load => load.Running),
        new("fv.queue.waiting", null, "The jobs that wait for their turn.", load => load.Waiting),
    ];

    private readonly Meter meter = new(Telemetry.Name);
    private readonly ObservableGauge<double>[] gauges;
    private volatile QueueLoad? latest;

    public QueueMetrics() => gauges = Array.ConvertAll(Figures, figure => meter.CreateObservableGauge<double>(
        figure.Name, () => latest is { } load ? [new Measurement<double>(figure.Read(load))] : [], figure.Unit, figure.Meaning));

    public bool AreExported => gauges.Any(gauge => gauge.Enabled);

    /// <summary>While the queue does not answer there are no figures, since a zero would have silos taken away.</summary>
    public async Task FollowAsync(IGrainFactory grains, CancellationToken stop)
    {
        for (; ; await Task.Delay(JobQueueGrain.Heartbeat, stop))
        {
            var asking = grains.GetGrain<IJobQueueGrain>(0).MeasureAsync().WaitAsync(stop);
            await ((Task)asking).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            latest = asking.IsCompletedSuccessfully ? await asking : null;
        }
    }

    /// <summary>Under the names that an OpenTelemetry collector would give them.</summary>
    public string? ToPrometheus() => latest is not { } load ? null : string.Concat(Figures.Select(figure =>
    {
        var name = figure.Name.Replace('.', '_') + (figure.Unit is null ? "" : "_seconds");
        return FormattableString.Invariant($"# HELP {name} {figure.Meaning}\n# TYPE {name} gauge\n{name} {figure.Read(load):0.###}\n");
    }));

    public void Dispose() => meter.Dispose();

    private sealed record Figure(string Name, string? Unit, string Meaning, Func<QueueLoad, double> Read);
}
