namespace Orleans.Fv.Benchmarks;

/// <summary>This build against an earlier release. Each row prints as soon as it is measured.</summary>
internal static class ReleaseTable
{
    public static void Print(Workbench current, Workbench earlier, IEnumerable<string> names)
    {
        Console.WriteLine("| Case | Now | The earlier release | Ratio | That of the processor times |\n|---|---|---|---|---|");
        foreach (var name in names)
        {
            var job = current.Copy(name);
            var now = current.Typical(job);
            Console.WriteLine(earlier.Run(job) is { } before
                ? $"| {name} | {now} | {before} | {before.Seconds / now.Seconds:0.0} | " +
                    $"{before.ProcessorSeconds / now.ProcessorSeconds:0.0} |"
                : $"| {name} | {now} | It fails | | |");
        }
    }
}
