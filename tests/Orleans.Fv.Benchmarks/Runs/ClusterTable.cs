namespace Orleans.Fv.Benchmarks;

/// <summary>
/// Runs on silos of one thread each and a Redis, all on loopback. Times are the jobs' own, on silos that have run before.
/// </summary>
internal sealed class ClusterTable(Workbench bench) : IDisposable
{
    private const int TinyUnits = 10_000;

    private readonly List<Server> servers = [];
    private readonly int port = Server.FreePort();

    public void Print()
    {
        StartRedis();
        var (sweep, tiny) = (bench.Copy("land-sweep"), TinyJob());
        Console.WriteLine("| Silos | land-sweep | 10,000 tiny units, for each | Of which solving |\n|---|---|---|---|");
        for (var silos = 1; silos <= 2; silos++)
        {
            StartSilo();
            var (ofSweep, ofTiny) = (Seconds(sweep, runs: 6), Seconds(tiny, runs: 2));
            var solving = 1e3 * bench.LastSolveSeconds() / TinyUnits / silos;
            Console.WriteLine($"| {silos} | {ofSweep:0.00} s | {1e3 * ofTiny / TinyUnits:0.00} ms | {solving:0.00} ms |");
        }
    }

    /// <summary>The better of two runs of each case on one silo, and on two.</summary>
    public void PrintSpeedUps(string[] names, int? iterations)
    {
        var jobs = Array.ConvertAll(names, name => iterations is { } most ? bench.CopyCapped(name, most) : bench.Copy(name));
        StartRedis();
        StartSilo();
        var onOne = Array.ConvertAll(jobs, job => Seconds(job, runs: 2));
        StartSilo();
        Console.WriteLine("| Case | One silo | Two silos | Times as fast |\n|---|---|---|---|");
        foreach (var (name, job, one) in names.Zip(jobs, onOne))
        {
            var two = Seconds(job, runs: 2);
            Console.WriteLine($"| {name} | {one:0.0} s | {two:0.0} s | {one / two:0.00} |");
        }
    }

    public void Dispose() => servers.ForEach(server => server.Dispose());

    /// <summary>The best of some runs, the first of which also compile the solvers. No client takes a core meanwhile.</summary>
    private double Seconds(string job, int runs) => Enumerable.Range(0, runs).Min(_ =>
    {
        string[] cluster = ["--cluster", $"127.0.0.1:{port}"];
        var id = bench.Run(job, options: ["--detach", .. cluster])?.Output.Trim()
            ?? throw new InvalidOperationException($"fv refuses {job}.");
        return HasFinished(id) &&
            Measurement.Of(new(InstalledTool.Path, ["results", id, "-o", bench.Scratch("results"), .. cluster])) is not null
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

    private void StartRedis() => servers.Add(Server.StartRedis(port, "--appendonly", "yes", "--dir", bench.Scratch(".")));

    private void StartSilo()
    {
        servers.Add(new(InstalledTool.Path, "silo", "--cluster", $"127.0.0.1:{port}", "--threads", "1", "--memory", "8GB"));
        servers[^1].WaitFor("ready on");
    }

    private bool HasFinished(string id) =>
        Server.WaitForAny(servers, $"job {id}: Finished", $"job {id}: Failed").EndsWith("Finished", StringComparison.Ordinal);
}
