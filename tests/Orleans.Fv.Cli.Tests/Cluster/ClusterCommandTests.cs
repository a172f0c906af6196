using System.Text.RegularExpressions;
using static Orleans.Fv.Cli.Tests.Child;

namespace Orleans.Fv.Cli.Tests;

[Collection(LocalCluster.Collection)]
public sealed class ClusterCommandTests : IAsyncDisposable
{
    private readonly LocalCluster cluster = new();
    private readonly Workspace work = new();

    public async ValueTask DisposeAsync()
    {
        await cluster.DisposeAsync();
        work.Dispose();
    }

    [Fact]
    public async Task A_detached_job_is_cancelled_resumed_and_fetched_without_its_files_in_one_trace()
    {
        using var collector = new Collector();
        cluster.Variables["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Address;
        cluster.Variables["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";

        // The queue's figures go out only while a silo runs, which is shorter here than the usual minute between exports.
        cluster.Variables["OTEL_METRIC_EXPORT_INTERVAL"] = "1000";
        await Task.WhenAll(cluster.ResizeAsync(2), work.RunAsync("init fdem demo"));
        work.SkipMeshCheck("demo/job.yaml");
        var on = $"--cluster {cluster.Address}";

        var id = (await work.RunAsync($"invert demo/job.yaml --detach {on}")).Output.Trim();
        Assert.Equal(JobState.Cancelled, (await (await cluster.ClientAsync()).CancelAsync(id, Token)).State);
        Assert.Contains("is cancelled", (await work.RunAsync($"cancel {id} {on}")).Output);
        Assert.Contains("a different job", (await work.RunAsync($"forward demo/truth.yaml -o demo/results {on}", 2)).Error);
        Assert.Equal(id, (await work.RunAsync($"invert demo/job.yaml --detach {on}")).Output.Trim());
        Directory.Delete(work["demo"], recursive: true);

        await work.RunAsync($"results {id} -o out {on}");
        Assert.InRange((double)work.Json("out/summary.json")["rms"]!, 0.5, 1);
        Assert.Matches($"{id} +finished .* RMS .* invert demo/job.yaml", (await work.RunAsync($"jobs {on}")).Output);
        Assert.Contains("iteration 1: RMS", (await work.RunAsync($"status {id} {on}")).Output);
        Assert.Contains("has no job 'nothing'", (await work.RunAsync($"status nothing {on}", 2)).Error);
        Assert.Contains("is removed", (await work.RunAsync($"remove {id} {on}")).Output);
        Assert.DoesNotContain(id, await cluster.AskRedisAsync("keys", "*"));

        await cluster.ResizeAsync(0);
        var trace = collector.Spans.Last(span => span.Name == "job").Trace;
        var spans = collector.Spans.Where(span => span.Trace == trace).ToDictionary(span => span.Id);
        string Path(Collector.Span span) => spans.TryGetValue(span.Parent, out var parent) ? $"{Path(parent)}/{span.Name}" : span.Name;
        Assert.Equal(
            [
                "job", "job/appraisal", "job/appraisal/unit", "job/appraisal/unit/solve",
                "job/iteration", "job/iteration/unit", "job/iteration/unit/assemble", "job/iteration/unit/solve",
            ],
            spans.Values.Select(Path).Distinct().Order());
        Assert.Equal(2, spans.Values.DistinctBy(span => span.Sender).Count());
        Assert.Superset<string>(
            new HashSet<string> { "fv.solves", "fv.solver.iterations", "fv.inversion.iterations", "fv.inversion.rms", "fv.memory",
                "fv.moved", "fv.queue.work", "fv.queue.waiting" },
            collector.Metrics.ToHashSet());
    }

    [Fact]
    public async Task Spans_go_to_their_own_endpoint_and_are_sent_again_if_they_are_not_taken()
    {
        using var collector = new Collector { RefusesFirstSpans = true };
        var job = work.Write(
            "job.yaml",
            """
            mesh: {accuracy: coarse, check: false}
            model: {layers: [{top: 0, resistivity: 70}]}
            survey: {method: dc, electrodes: [[0, 0, 0], [10, 0, 0]], array: pole-pole}
            """);
        await RunAsync(
            ["fv", "forward", job],
            variables: [new("OTEL_EXPORTER_OTLP_ENDPOINT", $"{collector.Address}other/"),
                new("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT", $"{collector.Address}v1/traces"),
                new("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"), new("OTEL_BSP_SCHEDULE_DELAY", "100")]);
        Assert.NotEmpty(collector.Refused);
        Assert.Subset(collector.Spans.ToHashSet(), collector.Refused.ToHashSet());
    }

    [Fact]
    public async Task An_address_that_is_open_or_wrong_is_refused_and_its_password_is_never_shown()
    {
        await cluster.StartRedisAsync();
        (string Arguments, string Expected)[] refusals =
        [
            ($"silo --cluster {cluster.Address} --listen 192.0.2.1", "Add --tls DIR"),
            ($"silo --cluster {cluster.Address} --listen 0.0.0.0 --insecure", "need one address"),
            ($"silo --cluster {cluster.Address} --port {cluster.Address.Split(':')[1]}", "Choose another --port"),
            ($"silo --cluster {cluster.Address} --tls missing", "tls.crt"),
            ($"jobs --cluster 127.0.0.1:{FreePort()},password=hunter2 --wait 0", "Redis does not answer at 127.0.0.1"),
            ($"jobs --cluster redis://:hunter2@127.0.0.1:{FreePort()} --wait 1s", "after 1 s (--wait)"),
            ($"jobs --cluster {cluster.Address} --wait 5", "--wait is '5'"),
            ($"jobs --cluster {cluster.Address} --cluster-name a/b", "--cluster-name is 'a/b'"),
            ($"silo --cluster {cluster.Address} --keep 3s", "--keep is '3s'"),
            ($"jobs --cluster {cluster.Address},password=a,hunter2", "is not shown"),
            ($"jobs --cluster {cluster.Address},pasword=hunter2", "is not shown"),
            ("jobs", "No cluster is named"),
        ];
        await Task.WhenAll(refusals.Select(async refusal =>
        {
            var error = (await work.RunAsync(refusal.Arguments, 2)).Error;
            Assert.Contains(refusal.Expected, error);
            Assert.DoesNotContain("hunter2", error);
        }));
    }

    [Fact]
    public async Task A_sweep_whose_factorisations_need_three_times_the_memory_stays_within_it_as_forecast()
    {
        const double Megabytes = 650;
        await File.WriteAllTextAsync(work["mesh.msh"], "24 24 22\n-240 -240 120\n24*20\n24*20\n22*20\n", Token);
        await File.WriteAllTextAsync(
            work["job.yaml"],
            """
            mesh: {file: mesh.msh}
            model: {layers: [{top: 0, resistivity: 60}]}
            solver: {type: direct}
            survey: {method: fdem, sources: [{name: tx, type: wire, path: [[-90, -5, 0], [-60, 4, 0]], current: 2}], data: survey.csv}
            """,
            Token);

        // Frequencies with the same receivers would share one unit.
        var rows = Enumerable.Range(1, 10).Select(i => $"tx,{300 * i},{50 + i},7,0,ex");
        await File.WriteAllLinesAsync(work["survey.csv"], ["source,frequency,x,y,z,component", .. rows], Token);

        var plan = (await work.RunAsync($"plan job.yaml --memory {Megabytes}MB")).Output;
        double[] sizes =
            [.. Regex.Matches(plan, @"(direct +1 +|about )(\d+) MB").Select(match => double.Parse(match.Groups[2].Value, null))];
        Assert.InRange(sizes[..^1].Sum(), 3 * Megabytes, double.MaxValue);

        using var run = new Child(["fv", "forward", work["job.yaml"], "--memory", $"{Megabytes}MB"]);
        var peak = await run.PeakBytesAsync() / 1e6;
        Assert.InRange(peak, 0, Megabytes);
        Assert.InRange(sizes[^1] / peak, 0.75, 1.25);
    }
}
