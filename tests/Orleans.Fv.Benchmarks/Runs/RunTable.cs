namespace Orleans.Fv.Benchmarks;

/// <summary>Whole runs, and the peers on those that they can take. Each row prints as soon as it is measured.</summary>
internal sealed class RunTable(Workbench bench)
{
    private const string Direct = "direct-48", Threads = "threads";

    private static readonly string[] OfEmg3d = ["marine-blocks-mesh", "land-rough", "land-sweep"];

    /// <param name="only">Cases and further rows, or none for the usual ones.</param>
    /// <param name="runsPeers">Whether the peers are timed too.</param>
    public void Print(string[] only, bool runsPeers)
    {
        Console.WriteLine("| Work | fv | Compared with | Ratio |\n|---|---|---|---|");
        foreach (var name in only.Length > 0 ? only : [.. bench.Names, Threads, Direct])
        {
            var cells = name switch
            {
                Direct => Compare(DirectProblem.Measure(), "MUMPS", runsPeers ? Mumps.Measure(bench) : null),
                Threads => OnOneThread(),
                _ when runsPeers && OfEmg3d.Contains(name) => AgainstEmg3d(name),
                _ => $"{bench.Typical(bench.Copy(name))} | |",
            };
            Console.WriteLine($"| {name} | {cells} |");
        }
    }

    private static string Compare(Measurement ours, string peer, Measurement? theirs) =>
        theirs is null ? $"{ours} | {peer} did not run |" : $"{ours} | {peer}: {theirs} | {theirs.Seconds / ours.Seconds:0.0}";

    private string AgainstEmg3d(string name)
    {
        var job = bench.Copy(name);
        var ours = bench.Typical(job);
        var driver = Path.Combine(AppContext.BaseDirectory, "Peers", "time_emg3d.py");
        var theirs = Measurement.Of(new("/usr/bin/python3", [driver, job, bench.Scratch("results/data.csv")]));

        // It solves in child processes, whose memory is not seen.
        var peer = theirs is null ? "emg3d" : $"emg3d ({theirs.Output.Split('\n')[0]})";
        return Compare(ours, peer, theirs is null ? null : theirs.SelfTimed with { PeakGigabytes = null });
    }

    private string OnOneThread()
    {
        var job = bench.Copy("land-sweep");
        var (one, oneJob) = (bench.Typical(job, "--threads", "1"), bench.LastJobSeconds());
        var (two, twoJob) = (bench.Typical(job, "--threads", "2"), bench.LastJobSeconds());
        return $"{two} | one thread: {one} | {one.Seconds / two.Seconds:0.00}; {oneJob / twoJob:0.00} without the start";
    }
}
