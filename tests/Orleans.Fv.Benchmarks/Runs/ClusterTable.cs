using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Orleans.Fv.Benchmarks;

/// <summary>
/// Runs on silos of one thread each and a Redis, all on loopback. Times are the jobs' own, on silos that have run before.
/// </summary>
internal sealed class ClusterTable(Workbench bench) : IDisposable
{
    private const int TinyUnits = 10_000;

    private readonly List<Process> servers = [];
    private readonly SemaphoreSlim finished = new(0);
    private readonly int port = FreePort();

    public void Print()
    {
        Start("redis-server", "Ready to accept", "--bind", "127.0.0.1", "--port", $"{port}", "--appendonly", "yes", "--dir",
            bench.Scratch("."));
        var (sweep, tiny) = (bench.Copy("land-sweep"), TinyJob());
        Console.WriteLine("| Silos | land-sweep | 10,000 tiny units, for each | Of which solving |\n|---|---|---|---|");
        for (var silos = 1; silos <= 2; silos++)
        {
            Start(Workbench.Fv, "ready on", "silo", "--cluster", $"127.0.0.1:{port}", "--threads", "1", "--memory", "4GB");
            var (ofSweep, ofTiny) = (Seconds(sweep, runs: 6), Seconds(tiny, runs: 2));
            Console.WriteLine($"| {silos} | {ofSweep:0.00} s | {1e3 * ofTiny / TinyUnits:0.00} ms | {1e3 * bench.LastSolveSeconds() / TinyUnits / silos:0.00} ms |");
        }
    }

    public void Dispose()
    {
        foreach (var server in servers)
        {
            server.Kill();
            server.WaitForExit();
            server.Dispose();
        }

        finished.Dispose();
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>The best of some runs, the first of which also compile the solvers. No client takes a core meanwhile.</summary>
    private double Seconds(string job, int runs) => Enumerable.Range(0, runs).Min(_ =>
    {
        string[] cluster = ["--cluster", $"127.0.0.1:{port}"];
        var id = bench.Run(job, options: ["--detach", .. cluster])?.Output.Trim()
            ?? throw new InvalidOperationException($"fv refuses {job}.");
        return finished.Wait(TimeSpan.FromMinutes(5)) &&
            Measurement.Of(new(Workbench.Fv, ["results", id, "-o", bench.Scratch("results"), .. cluster])) is not null
            ? bench.LastJobSeconds()
            : throw new InvalidOperationException($"fv fails on {job}.");
    });

    private string TinyJob()
    {
        var job = bench.Copy("land-sweep");
        var folder = Path.GetDirectoryName(job)!;
        File.WriteAllText(Path.Combine(folder, "mesh.msh"), "4 4 4\n-100 -100 100\n4*50\n4*50\n4*50\n");
        File.WriteAllLines(
            Path.Combine(folder, "survey.csv"),
            Enumerable.Range(1, TinyUnits).Select(frequency => $"tx,{frequency},40,10,-20,ex").Prepend("source,frequency,x,y,z,component"));
        File.WriteAllText(job, """
            mesh: {file: mesh.msh}
            model: {layers: [{top: 0, resistivity: 60}]}
            survey: {method: fdem, sources: [{name: tx, type: wire, path: [[-50, 0, 0], [0, 0, 0]]}], data: survey.csv}
            """);
        return job;
    }

    private void Start(string program, string readyLine, params string[] arguments)
    {
        var ready = new TaskCompletionSource();
        var server =
            Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        servers.Add(server);
        server.OutputDataReceived += Note;
        server.ErrorDataReceived += Note;
        server.BeginOutputReadLine();
        server.BeginErrorReadLine();
        ready.Task.WaitAsync(TimeSpan.FromMinutes(1)).Wait();

        void Note(object sender, DataReceivedEventArgs line)
        {
            if (line.Data?.Contains(readyLine) == true)
            {
                ready.TrySetResult();
            }
            else if (line.Data?.EndsWith(": Finished", StringComparison.Ordinal) == true)
            {
                finished.Release();
            }
        }
    }
}
