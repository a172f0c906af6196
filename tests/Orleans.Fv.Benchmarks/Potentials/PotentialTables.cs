using Orleans.Fv.Solvers;

namespace Orleans.Fv.Benchmarks;

/// <summary>
/// Tables 2 to 5 of Haber and Ascher (2001) in their layout, each entry followed by block multigrid and the default solver.
/// </summary>
/// <param name="omegas">The rows of tables 3 and 5.</param>
internal sealed class PotentialTables(double[] omegas)
{
    public static readonly double[] AllOmegas = [0, 1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6];
    private static readonly double[] Permeabilities = [1e1, 1e2, 1e3];

    public void Print(string[] only)
    {
        foreach (var (name, print) in new (string, Action)[] { ("2", Sources), ("3", Contrasts), ("4", Grids), ("5", RandomGround) })
        {
            if (only.Length == 0 || only.Contains(name))
            {
                Console.WriteLine($"\nTable {name}. 'nc' is no convergence, and 0 a direct solve.");
                print();
            }
        }
    }

    private static void Sources()
    {
        string[] methods = ["A, φ with SSOR", "E with SSOR", "A, φ with multigrid", "default"];
        Row(["ω", .. methods.Select(name => $"Electric: {name}"), .. methods.Select(name => $"Magnetic: {name}")]);
        foreach (var omega in new[] { 1, 1e2, 1e4, 1e6 })
        {
            var electric = new CubeProblem(CubeProblem.Graded(), omega, 100, 1000);
            Row([$"{omega:0e0}", .. new[] { electric, electric with { IsMagnetic = true } }.SelectMany(problem => new[]
            {
                problem.Potentials(Preconditioner.Ssor), problem.PlainField(mostIterations: 15_000),
                problem.Potentials(Preconditioner.Multigrid), problem.Default(),
            }).Select(Timed)]);
        }
    }

    private void Contrasts() => ByContrast(
        [1e1, 1e2, 1e3, 1e4, 1e5, 1e6], new(CubeProblem.Graded(), 0, 1, 1), "ILU / multigrid / default",
        problem => [problem.Potentials(Preconditioner.Ilu), problem.Potentials(Preconditioner.Multigrid), problem.Default()]);

    private static void Grids()
    {
        Row(["Cells", "Contrasts", "ILU", "SSOR", "Multigrid", "Default"]);
        foreach (var (contrast, cells) in new[] { 10, 1000 }
            .SelectMany(_ => new[] { 8, 16, 32, 64 }, (contrast, cells) => (contrast, cells)))
        {
            Row([$"{cells}³", $"{contrast}", .. All(new(CubeProblem.Uniform(cells), 100, contrast, contrast), 1500).Select(Timed)]);
        }
    }

    private void RandomGround() => ByContrast(
        [1e2, 1e4, 1e6], new(CubeProblem.Uniform(44), 0, 1, 1) { IsRandom = true }, "ILU / SSOR / multigrid / default", problem =>
            All(problem, 800));

    private static Count[] All(CubeProblem problem, int most) =>
    [
        problem.Potentials(Preconditioner.Ilu, most), problem.Potentials(Preconditioner.Ssor, most),
        problem.Potentials(Preconditioner.Multigrid, most), problem.Default(),
    ];

    private void ByContrast(double[] conductivities, CubeProblem model, string methods, Func<CubeProblem, Count[]> solve)
    {
        var all = new List<Count[]>();
        Row(["ω", "μ", .. conductivities.Select(sigma => $"σ {sigma:0e0}")]);
        foreach (var (omega, mu) in omegas.SelectMany(_ => Permeabilities, (omega, mu) => (omega, mu)))
        {
            all.AddRange(conductivities.Select(sigma => solve(new(model.Mesh, omega, mu, sigma) { IsRandom = model.IsRandom })));
            Row([$"{omega:0e0}", $"{mu:0e0}",
                .. all.TakeLast(conductivities.Length).Select(counts => string.Join(" / ", counts.AsEnumerable()))]);
        }

        var seconds = all[0].Select((_, method) => $"{all.Average(counts => counts[method].Seconds):0.0}");
        Console.WriteLine($"Mean seconds of {methods}: {string.Join(" / ", seconds)}");
    }

    private static string Timed(Count count) => $"{count} ({count.Seconds:0.0} s)";

    private static void Row(string[] fields) => Console.WriteLine($"| {string.Join(" | ", fields)} |");
}
