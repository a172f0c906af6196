namespace Orleans.Fv.Cli.Tests;

/// <summary>A real Redis and real silos of one thread each, on loopback. Nothing starts until a test asks for it.</summary>
public sealed class LocalCluster : IAsyncDisposable
{
    /// <summary>The tests that start servers take turns in two queues.</summary>
    public const string Collection = "servers", RecoveryCollection = "recovery";

    private readonly Workspace folder = new();
    private readonly int port = Child.FreePort();
    private readonly List<Child> everySilo = [];
    private Child? redis;
    private JobCluster? client;

    public string Address => $"127.0.0.1:{port}";

    internal Dictionary<string, string> Variables { get; } = [];

    internal IReadOnlyList<Child> EverySilo => everySilo;

    internal Child[] Silos => [.. everySilo.Where(silo => silo.IsAlive)];

    internal string Logs => string.Join("\n--\n", everySilo.Select(silo => silo.Text));

    /// <summary>CI sets FV_REQUIRE_TOOLS, which turns the skip into a failure.</summary>
    public static void NeedRedis()
    {
        var isInstalled =
            Environment.GetEnvironmentVariable("PATH")!.Split(':').Any(path => File.Exists(Path.Combine(path, "redis-server")));
        Assert.True(isInstalled || Environment.GetEnvironmentVariable("FV_REQUIRE_TOOLS") is null, "redis-server is not installed.");
        Assert.SkipUnless(isInstalled, "There is no redis-server on the PATH.");
    }

    public async Task StartRedisAsync()
    {
        NeedRedis();
        if (redis is not { IsAlive: true })
        {
            redis?.Dispose();
            redis = new(
            [
                "redis-server", "--bind", "127.0.0.1", "--port", $"{port}", "--appendonly", "yes", "--dir", folder["."],
                "--enable-debug-command", "local",
            ]);
            await redis.UntilAsync("Ready to accept");
        }
    }

    public void KillRedis() => redis!.Kill();

    public Task<string> AskRedisAsync(params string[] words) => Child.RunAsync(["redis-cli", "-p", $"{port}", .. words]);

    /// <summary>Starts or stops silos until there are so many.</summary>
    public async Task ResizeAsync(int count)
    {
        await StartRedisAsync();
        foreach (var silo in Silos.Skip(count))
        {
            silo.Signal("TERM");
            await silo.EndAsync();
        }

        await Task.WhenAll(Enumerable.Range(0, count - Silos.Length).Select(_ => AddSiloAsync()));
    }

    internal async Task<Child> AddSiloAsync(string memory = "2GB")
    {
        var silo = new Child(["fv", "silo", "--cluster", Address, "--threads", "1", "--memory", memory], Variables);
        everySilo.Add(silo);
        await silo.UntilAsync("ready on");
        return silo;
    }

    public async Task<JobCluster> ClientAsync() => client ??= await JobCluster.ConnectAsync(new(Address), Child.Token);

    public async Task DisconnectAsync()
    {
        await (client?.DisposeAsync() ?? ValueTask.CompletedTask);
        client = null;
    }

    public int Count(string text) => everySilo.Sum(silo => silo.Count(text));

    public Task UntilAsync(Func<bool> holds, double seconds = 60) => Child.UntilAsync(holds, () => Logs, seconds);

    public async ValueTask DisposeAsync()
    {
        await DisconnectAsync();
        everySilo.ForEach(silo => silo.Dispose());
        redis?.Dispose();
        folder.Dispose();
    }
}
