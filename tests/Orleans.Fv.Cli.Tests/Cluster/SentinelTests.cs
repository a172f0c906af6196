using static Orleans.Fv.Cli.Tests.Child;

namespace Orleans.Fv.Cli.Tests;

[Collection(LocalCluster.Collection)]
public sealed class SentinelTests
{
    [Fact]
    public async Task A_named_cluster_follows_its_Sentinel_to_a_new_primary_and_keeps_to_its_own_keys()
    {
        LocalCluster.NeedRedis();
        using var work = new Workspace();
        var (first, second, watching) = ($"{FreePort()}", $"{FreePort()}", $"{FreePort()}");
        Child Server(string port, params string[] more) => new(
        [
            "redis-server", "--bind", "127.0.0.1", "--port", port, "--dir", work["."], "--save", "", "--dbfilename", $"{port}.rdb",
            "--repl-diskless-sync-delay", "0", "--requirepass", "hunter2", "--masterauth", "hunter2", .. more,
        ]);
        using Child primary = Server(first), replica = Server(second, "--replicaof", "127.0.0.1", first);
        await replica.UntilAsync("Finished with success");
        var settings = work.Write(
            "sentinel.conf",
            $"""
            bind 127.0.0.1
            port {watching}
            requirepass hunter2
            sentinel monitor main 127.0.0.1 {first} 1
            sentinel auth-pass main hunter2
            sentinel down-after-milliseconds main 1500
            """);
        using var sentinel = new Child(["redis-server", settings, "--sentinel"]);

        var address = $"127.0.0.1:{watching},serviceName=main";
        using var silo = new Child(["fv", "silo", "--cluster", address, "--cluster-name", "north"], [new("FV_REDIS_PASSWORD", "hunter2")]);
        await Task.WhenAll(silo.UntilAsync("ready on"), sentinel.UntilAsync("+slave"));
        primary.Kill();
        await sentinel.UntilAsync("+switch-master");

        await using var client = await JobCluster.ConnectAsync(new(address) { Name = "north", RedisPassword = "hunter2" }, Token);
        var id = await client.SubmitAsync(new ForwardJob(ClusterJobs.Survey(9, frequencies: 1)), "test", Token);
        Assert.NotEmpty((await client.WaitAsync(id, null, Token)).Data);

        var keys = await RunAsync(["redis-cli", "-p", second, "--no-auth-warning", "-a", "hunter2", "keys", "*"]);
        Assert.All(keys.Split('\n', StringSplitOptions.RemoveEmptyEntries), key => Assert.StartsWith("north/", key));
        var stranger = new ClusterConnection(address) { RedisPassword = "hunter2", Patience = TimeSpan.Zero };
        Assert.Contains("has no silo", (await Assert.ThrowsAsync<InputException>(() => JobCluster.ConnectAsync(stranger, Token))).Message);
    }
}
