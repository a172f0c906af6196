using System.Diagnostics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Benchmarks;

/// <summary>
/// Gives real silos a unit that needs more memory than they have, though less than they claim. Each is killed as the kernel would kill
/// it, and is replaced, until the job fails. A silo that is too small for the unit stays.
/// </summary>
internal sealed class ExhaustionTrial : IDisposable
{
    private const long ContainerBytes = 400_000_000;
    private const int CellsAlongAnEdge = 36;

    // Three are enough, unless one of them takes the coordinator's entry in Orleans' directory with it.
    private const int MostKilled = 7;

    // A machine that has run out swaps for a while before it kills.
    private static readonly TimeSpan Swapping = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly int port = Server.FreePort();
    private readonly List<Server> servers = [];

    private string Address => $"127.0.0.1:{port}";

    private bool HasEnded => Count(": Failed") + Count(": Finished") > 0;

    private int LossesNoticed => Count(": coordinating") + Count(": moving");

    /// <returns>0 if the job failed and named the unit and the memory, and otherwise 1.</returns>
    public async Task<int> RunAsync(CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        stop.CancelAfter(Patience);
        var clock = Stopwatch.StartNew();
        servers.Add(Server.StartRedis(port, "--save", ""));
        AddSilo("140MB");
        var large = AddLargeSilo();
        await using var client = await JobCluster.ConnectAsync(new(Address), stop.Token);
        var (id, killed) = (await client.SubmitAsync(Job(), "exhaustion", stop.Token), 0);
        while (killed < MostKilled && await UntilAsync(() => large.PeakGigabytes * 1e9 > ContainerBytes, stop.Token))
        {
            await Task.Delay(Swapping, stop.Token);
            var before = LossesNoticed;
            large.Dispose();
            killed++;
            large = await UntilAsync(() => LossesNoticed > before, stop.Token) ? AddLargeSilo() : large;
        }

        var job = await client.StatusAsync(id, stop.Token);
        Console.WriteLine($"{killed} silos were killed in {clock.Elapsed.TotalSeconds:0} s. {job.State}: {job.Error}");
        string[] causes = ["One silo after another was lost while it solved the unit \"30 Hz", "its memory was running out"];
        return job is { State: JobState.Failed, Error: { } error } && causes.All(error.Contains) ? 0 : 1;
    }

    public void Dispose() => servers.ForEach(server => server.Dispose());

    private static ForwardJob Job()
    {
        var earth = new EarthModel { Layers = [new(0, Material.FromResistivity(60))] };
        var (axis, wire) = (Axis.Uniform(-180, 180, CellsAlongAnEdge), new Wire("tx", [new(-90, -5, 0), new(-60, 4, 0)], 2.5));
        var survey = new FdemSurvey([wire], [new(0, 30, new(34, 7, 0), FdemComponent.Ex)]);
        return new(new(earth, [survey]) { Mesh = new TensorMesh(axis, axis, axis), Solver = SolverType.Direct });
    }

    private int Count(string text) => servers.Sum(server => server.Count(text));

    /// <returns>False if the job has ended.</returns>
    private async Task<bool> UntilAsync(Func<bool> holds, CancellationToken cancellation)
    {
        while (!HasEnded && !holds())
        {
            await Task.Delay(PollInterval, cancellation);
        }

        return !HasEnded;
    }

    /// <summary>The runtime takes this variable as it takes a container's limit.</summary>
    private Server AddLargeSilo() => AddSilo("16GB", $"DOTNET_GCTotalPhysicalMemory={ContainerBytes:X}");

    private Server AddSilo(string memory, params string[] variables)
    {
        servers.Add(new("env", [.. variables, InstalledTool.Path, "silo", "--cluster", Address, "--threads", "1", "--memory", memory]));
        servers[^1].WaitFor("ready on");
        return servers[^1];
    }
}
