using System.Globalization;

namespace Orleans.Fv.Benchmarks;

/// <summary>For docs/numerics/design.md: a large design's time, and the models that a small one and dipole-dipole recover.</summary>
internal sealed class DesignTable : IDisposable
{
    private const string Ground = "layers: [{top: 0, resistivity: 100}]";
    private const string Errors = "errors: {relative: 0.02, floor: 1e-3}";
    private const string Settings = "region: {x: [0, 145], z: [-30, 0]}, smoothing: [30, 1000, 30], weighting: none, style: blocky";
    private const int Seeds = 3;

    // Blocks without end along y.
    private static readonly (double West, double East, double Bottom, double Top, double Resistivity)[] Blocks =
        [(25, 45, -12, -4, 20), (65, 85, -20, -8, 500), (105, 120, -14, -5, 20)];

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("fv-benchmark-");

    public void Print(string[] only)
    {
        if (only.Length == 0 || only.Contains("large"))
        {
            var large = Run("design", "large",
                Design(electrodes: 64, "budget: 500, largest-factor: 1e30, unstable: keep, region: {x: [0, 315], z: [-60, 0]}"));
            Console.WriteLine($"64 electrodes: {large}\n{large.Output}");
        }

        if (only.Length == 0 || only.Contains("recovery"))
        {
            Console.WriteLine(Run("design", "small", Design(electrodes: 30, "budget: 135, region: {x: [0, 145], z: [-30, 0]}")).Output);
            foreach (var (name, rows) in new[] { ("designed", "data: small/survey.csv"),
                ("dipole-dipole", $"{Line(30)}, array: dipole-dipole") })
            {
                var errors = Enumerable.Range(1, Seeds).Select(seed => RecoveryError(rows, seed));
                Console.WriteLine($"{name}: {string.Join("; ", errors)}");
            }
        }
    }

    public void Dispose() => folder.Delete(recursive: true);

    private static string Line(int electrodes) =>
        $"electrodes: [line: {{from: [0, 0, 0], to: [{5 * (electrodes - 1)}, 0, 0], count: {electrodes}}}]";

    private static string Design(int electrodes, string keys) =>
        $"model: {{{Ground}}}\nsurvey: {{method: dc, {Line(electrodes)}, array: all, {Errors}}}\ndesign: {{{keys}}}";

    /// <summary>The RMS error of ln ρ in the designed region under the line, from noisy data.</summary>
    private string RecoveryError(string rows, int seed)
    {
        var bodies = Blocks.Select(block =>
            $"{{box: {{x: [{block.West}, {block.East}], z: [{block.Bottom}, {block.Top}]}}, resistivity: {block.Resistivity}}}");
        Run("forward", "truth",
            $"model: {{{Ground}, bodies: [{string.Join(", ", bodies)}]}}\nsurvey: {{method: dc, {rows}, {Errors}, noise: {{seed: {seed}}}}}");
        var inversion = Run(
            "invert", "found", $"model: {{{Ground}}}\nsurvey: {{method: dc, data: truth/data.csv}}\ninversion: {{{Settings}}}");
        var cells = File.ReadLines(Path.Combine(folder.FullName, "found", "model.csv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), field => double.Parse(field, CultureInfo.InvariantCulture)))
            .Where(cell => Math.Abs(cell[1]) < 3).ToArray();

        // Both meshes are read on one grid of 1 m.
        var errors = from x in Enumerable.Range(0, 145).Select(i => i + 0.5)
                     from z in Enumerable.Range(0, 30).Select(k => -0.5 - k)
                     let truth = Blocks.Where(block => x > block.West && x < block.East && z > block.Bottom && z < block.Top)
                         .Select(block => block.Resistivity).FirstOrDefault(100)
                     select Math.Pow(Math.Log(cells.MinBy(cell => double.Hypot(cell[0] - x, cell[2] - z))![4] / truth), 2);
        return $"{Math.Sqrt(errors.Average()):0.000} ({inversion.Output.Split(", in")[0]})";
    }

    private Measurement Run(string verb, string name, string job) => Measurement.OfJob(folder, verb, name, job);
}
