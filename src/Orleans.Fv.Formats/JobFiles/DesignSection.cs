using Orleans.Fv.Jobs;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The job file's 'design'.</summary>
internal static class DesignSection
{
    public static DesignJob Read(JobNode root, Simulation simulation, SurveyTable table, Func<JobNode, EarthModel> readEarth)
    {
        var design = root.Required("design", "{budget: 100, region: {x: [0, 100], z: [-30, 0]}}").WithKeys(
            "budget", "costs", "target", "region", "blocks", "spread", "scenarios", "voltage-floor", "largest-factor", "unstable");
        var (survey, costs) = (root["survey"]!.Items()[0], design["costs"]?.WithKeys("datum", "source", "station", "frequency"));
        if (!table.HasErrors)
        {
            throw survey.Error($"has no errors, and a design weighs data against their noise. Add '{UsualErrors(table, "1e-12")}'.");
        }

        if ((design["largest-factor"] ?? design["unstable"]) is { } stray && !ElectrodeArrays.AreAll(survey))
        {
            throw stray.Error("limits the arrays of 'array: all', which the survey does not have. Remove it.");
        }

        var target = design["target"]?.Choice<DesignTarget>();
        if (target == DesignTarget.Scenarios && (design["region"] ?? design["blocks"] ?? design["spread"]) is { } unused)
        {
            throw unused.Error("describes a region to learn about, but design.target is scenarios. Remove it.");
        }

        double Price(string key) => costs![key]?.NotNegative() ?? 0;
        var region = target == DesignTarget.Scenarios
            ? Box.All
            : ModelSection.ReadBox(design.Required("region", "{x: [0, 100], z: [-30, 0]}"));
        var job = new DesignJob(simulation, region, design.Required("budget", "100").Positive());
        return job with
        {
            Target = target ?? job.Target,
            VoltageFloor = design["voltage-floor"]?.NotNegative(),
            Noise = table.Errors ?? job.Noise,
            StandardDeviations = table.Errors is null ? [.. table.Table.Rows.Select(row => row.Positive(SurveyFormat.StdColumn))] : [],
            Costs = costs is null ? job.Costs : new(Price("datum"), Price("source"), Price("station"), Price("frequency")),
            Scenarios = [.. design["scenarios"]?.SomeItems().Select(readEarth) ?? []],
            Blocks =
                [.. design["blocks"]?.Items(3, "three counts: [x, y, z]").Select(count => count.Count(1, JobLimits.DesignBlocks)) ?? []],
            Spread = design["spread"]?.Positive() ?? job.Spread,
            Permutes = ElectrodeArrays.AreAll(survey),
            LargestFactor = design["largest-factor"]?.Positive(),
            KeepsUnstable = design["unstable"]?.Choice("drop", "keep") == "keep",
        };
    }

    /// <summary>An example for a message. The values of an ip survey are in mV/V or mrad.</summary>
    public static string UsualErrors(SurveyTable table, string floor) =>
        $"{(table.Format is PhaseFormat ? PhaseFormat.ErrorsKey : "errors")}: " +
        $"{{relative: 0.03, floor: {(table.Survey is DcSurvey { IsPolarised: true } ? "1" : floor)}}}";
}
