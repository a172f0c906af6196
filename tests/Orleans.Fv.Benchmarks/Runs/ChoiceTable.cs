namespace Orleans.Fv.Benchmarks;

internal static class ChoiceTable
{
    /// <summary>A fixed solver is stopped once it is clearly slower than auto.</summary>
    public static void Print(Workbench bench, string[] only)
    {
        Console.WriteLine("| Case | auto | layered | multigrid | direct | auto / best |\n|---|---|---|---|---|---|");
        foreach (var name in only.Length > 0 ? only : bench.Names)
        {
            if (bench.Run(bench.Copy(name))?.Seconds is not { } auto)
            {
                Console.WriteLine($"| {name} | fails | | | | |");
                continue;
            }

            double?[] times =
                [.. "layered multigrid direct".Split()
                    .Select(type => bench.Run(bench.Copy(name, $"solver: {{type: {type}}}"), 1.1 * auto)?.Seconds)];
            var cells = string.Join(" | ", times.Select(seconds => seconds is null ? "slower" : $"{seconds:0.0} s"));
            Console.WriteLine($"| {name} | {auto:0.0} s | {cells} | {auto / Math.Min(auto, times.Min() ?? auto):0.00} |");
        }
    }
}
