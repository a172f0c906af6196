namespace Orleans.Fv.Benchmarks;

/// <summary>The processor time of this build against an earlier release. Each row prints as soon as it is measured.</summary>
internal static class ReleaseTable
{
    public static string[] UsualCases => ["slope-airborne", "slope-dc", "slope-tdem"];

    public static void Print(Workbench current, Workbench earlier, string[] names)
    {
        Console.WriteLine("| Case | Processor time | That of the earlier release | Ratio, new to old |\n|---|---|---|---|");
        foreach (var name in names)
        {
            var now = current.Median(current.Copy(name), run => run.ProcessorSeconds).ProcessorSeconds
                ?? throw new PlatformNotSupportedException("Processor time is measured only on Linux.");
            Console.WriteLine(earlier.Run(earlier.Copy(name))?.ProcessorSeconds is { } before
                ? $"| {name} | {now:0.0} s | {before:0.0} s | {now / before:0.00} |"
                : $"| {name} | {now:0.0} s | It fails | |");
        }
    }
}
