namespace Orleans.Fv.Benchmarks;

/// <summary>How time and memory grow with the cells, the sources and the frequencies. Each row prints as soon as it is measured.</summary>
internal static class GrowthTable
{
    public static void Print(Workbench bench)
    {
        Console.WriteLine("| Model | Job | Whole run | The job alone | Against the first row |\n|---|---|---|---|---|");
        foreach (var isRough in new[] { false, true })
        {
            var one = new LandCase(1, "[10]") { IsRough = isRough };
            (string Name, LandCase Case)[] rows =
            [
                ("One source at one frequency", one),
                ("Ten times the cells", one with { Cells = 10 }),
                ("Ten sources", one with { Sources = 10 }),
                ("Ten frequencies over four decades", one with { Frequencies = "{from: 0.1, to: 1000, count: 10}" }),
                ("Forty over the same", one with { Frequencies = "{from: 0.1, to: 1000, count: 40}" }),
            ];
            double? first = null;
            foreach (var (name, land) in rows)
            {
                var run = bench.Typical(bench.Create(land.Write));
                var seconds = bench.LastJobSeconds();
                first ??= seconds;
                Console.WriteLine($"| {(isRough ? "Rough" : "Two bodies")} | {name} | {run} | {seconds:G2} s | {seconds / first:0.0} |");
            }
        }
    }
}
