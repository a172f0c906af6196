using System.Globalization;

namespace Orleans.Fv.Benchmarks;

/// <summary>Whole runs against the peers. Each row prints as soon as it is measured.</summary>
internal sealed class RunTable(Workbench bench, FileInfo? emg3d)
{
    private const string Marine = "marine-blocks-mesh";

    public void Print(string[] only)
    {
        (string Name, Func<string> Cells)[] rows =
        [
            (Marine, () => AgainstEmg3d(Marine, processes: 1)),
            ("land-sweep", () => AgainstEmg3d("land-sweep", processes: 2)),
            ("land-rough", () => AgainstEmg3d("land-rough", processes: 2)),
            ("direct-48", () => Compare(DirectProblem.Measure(), "MUMPS", Mumps.Measure(bench))),
            ("century-mesh", () => $"{bench.Median(bench.Copy("century-mesh"))} | |"),
            ("skytem", () => $"{bench.Median(bench.Copy("skytem"))} | |"),
            ("skytem-3d", () => $"{bench.Run(bench.Copy("skytem-3d"))} | |"),
            ("marine-20m", Scaling),
            ("threads", Threads),
        ];
        Console.WriteLine("| Work | fv | Compared with | Ratio |\n|---|---|---|---|");
        foreach (var (name, cells) in rows.Where(row => only.Length == 0 || only.Contains(row.Name)))
        {
            Console.WriteLine($"| {name} | {cells()} |");
        }
    }

    private static string Compare(Measurement ours, string peer, Measurement? theirs) =>
        theirs is null ? $"{ours} | {peer} is not installed |" : $"{ours} | {peer}: {theirs} | {theirs.Seconds / ours.Seconds:0.0}";

    /// <summary>Cuts an axis into more cells, with the same stretching.</summary>
    private static string Refined(string widthLine, int count)
    {
        double[] nodes = [0, .. widthLine.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
        for (var i = 1; i < nodes.Length; i++)
        {
            nodes[i] += nodes[i - 1];
        }

        double Node(int index)
        {
            var (cell, rest) = Math.DivRem(index * (nodes.Length - 1), count);
            return rest == 0 ? nodes[cell] : double.Lerp(nodes[cell], nodes[cell + 1], (double)rest / count);
        }

        return string.Join(' ', Enumerable.Range(0, count).Select(index => Node(index + 1) - Node(index)));
    }

    private string AgainstEmg3d(string name, int processes)
    {
        var ours = bench.Median(bench.Copy(name));
        var theirs = emg3d is null
            ? null
            : Measurement.Of(new("/usr/bin/python3", [emg3d.FullName, bench.Original(name), "--processes", $"{processes}"]));

        // It solves in child processes, whose memory is not seen.
        return Compare(ours, "emg3d", theirs is null ? null : theirs.SelfTimed with { PeakGigabytes = null });
    }

    private string Scaling()
    {
        const int X = 512, Y = 208, Z = 192;
        var job = bench.Copy(Marine);
        var small = bench.Median(job);
        var mesh = Path.Combine(Path.GetDirectoryName(job)!, "mesh.msh");
        var lines = File.ReadAllLines(mesh);
        var cells = lines[0].Split(' ').Aggregate(1.0, (product, count) => product * int.Parse(count, CultureInfo.InvariantCulture));
        File.WriteAllLines(mesh, [$"{X} {Y} {Z}", lines[1], Refined(lines[2], X), Refined(lines[3], Y), Refined(lines[4], Z)]);
        var large = bench.Run(job, options: ["--memory", "10GB"]) ?? throw new InvalidOperationException("The large model fails.");
        return $"{large} | 2 million cells: {small} | {large.Seconds / (X * Y * Z) / (small.Seconds / cells):0.00} for each cell";
    }

    private string Threads()
    {
        var job = bench.Copy("land-sweep");
        var (one, oneJob) = (bench.Median(job, "--threads", "1"), bench.LastJobSeconds());
        var (two, twoJob) = (bench.Median(job, "--threads", "2"), bench.LastJobSeconds());
        return $"{two} | one thread: {one} | {one.Seconds / two.Seconds:0.00}; {oneJob / twoJob:0.00} without the start";
    }
}
