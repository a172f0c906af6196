using System.Globalization;
using System.Text.RegularExpressions;

namespace Orleans.Fv.Benchmarks;

/// <summary>The time that fv plan forecasts against that of a run, by the clock. The machine has to be quiet.</summary>
internal static partial class ForecastTable
{
    // A run that is this much slower than its forecast, or is forecast to take longer than this, is not waited for.
    private const double MostExcess = 5;
    private const double LongestSeconds = 1800;

    private static readonly Dictionary<string, double> Units = new() { ["s"] = 1, ["min"] = 60, ["h"] = 3600, ["days"] = 86400 };

    public static void Print(Workbench bench, IEnumerable<string> names)
    {
        Console.WriteLine("| Case | Planning | Forecast | Run | Forecast / run |\n|---|---|---|---|---|");
        foreach (var name in names)
        {
            var job = bench.Copy(name);
            if (bench.Plan(job) is not { } plan)
            {
                Console.WriteLine($"| {name} | fails | | | |");
                continue;
            }

            var time = TimeLine().Match(plan.Output).Groups;
            var forecast = double.Parse(time[1].Value, CultureInfo.InvariantCulture) * Units[time[2].Value];
            var outcome = forecast > LongestSeconds ? "Not run |"
                : bench.Run(job, MostExcess * forecast)?.Seconds is { } run ? $"{run:0.0} s | {forecast / run:0.00}"
                : "Fails, or is far slower |";
            Console.WriteLine($"| {name} | {plan.Seconds:0.0} s | {forecast:0} s | {outcome} |");
        }
    }

    [GeneratedRegex(@"Time: +about ([\d.,]+) (\w+)")]
    private static partial Regex TimeLine();
}
