using System.IO.Hashing;
using System.Runtime.InteropServices;
using Orleans.Fv.Cluster;
using Orleans.Fv.Inversion;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Benchmarks;

/// <summary>
/// Kills an L-BFGS inversion of a cube after its first iteration and lets it resume for its second, embedded and on Redis.
/// The runs are processes of this program, since fv does not know their method.
/// </summary>
/// <param name="side">The cells along each edge.</param>
/// <param name="gigabytes">The memory limit, which decides how many pairs are kept.</param>
internal sealed class ResumeTable(int side, double gigabytes)
{
    public const string EmbeddedCommand = "resume-embedded";
    public const string SiloCommand = "resume-silo";

    private const string FirstIteration = "iteration 1,";
    private const string Outcome = "RMS from";
    private const double Resistivity = 50;

    private static readonly StateCodec Codec = new(typeof(SlabSurvey).Assembly);

    private SiloBudget Budget => SiloBudget.Create(memoryBytes: (long)(1e9 * gigabytes), reservedBytes: SiloBudget.ProcessBytes);

    private InversionJob Job
    {
        get
        {
            var slabs = Enumerable.Range(0, side);
            var observed = new Observations(
                [.. slabs.Select(slab => Math.Sin(0.1 * slab) - Math.Log(Resistivity))], [.. slabs.Select(_ => 1e-6)]);
            var axis = Axis.Uniform(-side, 0, side);
            var earth = new EarthModel { Layers = [new(0, Material.FromResistivity(Resistivity))] };
            return new(new(earth, [new SlabSurvey(side) { Observed = observed }]) { Mesh = new TensorMesh(axis, axis, axis) })
            {
                Settings = new() { Optimiser = Optimiser.Lbfgs, Iterations = 2, Appraises = false },
            };
        }
    }

    public async Task PrintAsync(string[] only)
    {
        Console.WriteLine($"| {(long)side * side * side:N0} parameters | Processor time | Peak memory | Outcome |\n|---|---|---|---|");
        var folder = Directory.CreateTempSubdirectory("fv-benchmark-");
        try
        {
            if (only is [] || only.Contains("embedded"))
            {
                using var running = Start(EmbeddedCommand, folder.FullName);
                using var resumed = KillAndRestart(running, EmbeddedCommand, folder.FullName, out var first);
                Print("Embedded", resumed.WaitFor(Outcome), first, resumed);
            }

            await (only is [] || only.Contains("redis") ? PrintOnRedisAsync(folder.FullName) : Task.CompletedTask);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>It stays after its end, so that its time and its memory can be read.</summary>
    public async Task RunEmbeddedAsync(string folder, CancellationToken stop)
    {
        var options = new EmbeddedOptions(folder) { MemoryBytes = Budget.MemoryBytes };
        await using var runner = await JobRunner.StartEmbeddedAsync(options, Codec, stop);
        var progress = new Progress<JobProgress>(now => Console.WriteLine($"iteration {now.Iterations.Length - 1}, {now.Activity}"));
        Console.WriteLine(Describe(await runner.RunAsync(Job, progress, stop)));
        await Task.Delay(Timeout.Infinite, stop);
    }

    public Task RunSiloAsync(string address, CancellationToken stop) =>
        WorkerSilo.RunAsync(new(new(address), Budget) { Codec = Codec }, Console.Out, stop);

    private static string Describe(JobResult result) =>
        $"{Outcome} {string.Join(" to ", result.Inversion!.Iterations.Select(iteration => $"{iteration.Rms:G6}"))}, " +
        $"model {XxHash3.HashToUInt64(MemoryMarshal.AsBytes(result.Inversion.Conductivity.AsSpan())):x16}. " +
        result.Warnings.FirstOrDefault(warning => warning.StartsWith("L-BFGS", StringComparison.Ordinal));

    private static void Print(string place, string outcome, (double Seconds, double Gigabytes) first, Server resumed) =>
        Console.WriteLine(resumed.Count("iteration 0,") > 0
            ? throw new InvalidOperationException("The inversion began afresh.")
            : $"| {place} | {first.Seconds:0} + {resumed.ProcessorSeconds:0} s " +
                $"| {first.Gigabytes:0.0} and {resumed.PeakGigabytes:0.0} GB | {outcome} |");

    private async Task PrintOnRedisAsync(string folder)
    {
        var port = Server.FreePort();
        var address = $"127.0.0.1:{port}";
        using var redis = Server.StartRedis(port, "--save", "", "--dir", folder);
        using var silo = Start(SiloCommand, address);
        silo.WaitFor("ready on");
        string id;
        await using (var cluster = await ConnectAsync(address))
        {
            id = await cluster.SubmitAsync(Job, "resume");
        }

        using var resumed = KillAndRestart(silo, SiloCommand, address, out var first);
        resumed.WaitFor(": Finished", ": Failed");
        await using var again = await ConnectAsync(address);
        Print("On Redis", Describe(await again.WaitAsync(id)), first, resumed);
    }

    private static async Task<JobCluster> ConnectAsync(string address)
    {
        var client = await GatewayClient.ConnectAsync(new(address), CancellationToken.None);
        return new(client.Grains, Codec, client);
    }

    private Server KillAndRestart(Server running, string command, string place, out (double Seconds, double Gigabytes) spent)
    {
        using (running)
        {
            running.WaitFor(FirstIteration, ": Failed");
            spent = (running.ProcessorSeconds, running.PeakGigabytes);
        }

        return Start(command, place);
    }

    private Server Start(string command, string place) =>
        new(Environment.ProcessPath!, command, place, "--side", $"{side}", "--gigabytes", $"{gigabytes}");
}
