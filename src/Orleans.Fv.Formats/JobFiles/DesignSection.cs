using Orleans.Fv.Jobs;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The job file's 'design'.</summary>
internal static class DesignSection
{
    public static DesignJob Read(JobNode root, Simulation simulation, SurveyTable table, Func<JobNode, EarthModel> readEarth)
    {
        var design = root.Required("design", "{budget: 100, region: {x: [0, 100], z: [-30, 0]}}")
            .WithKeys("budget", "costs", "region", "blocks", "spread", "scenarios", "largest-factor", "unstable");
        var (survey, costs) = (root["survey"]!.Items()[0], design["costs"]?.WithKeys("datum", "source", "station", "frequency"));
        if (!table.HasErrors)
        {
            throw survey.Error(
                "has no errors, and a design weighs data against their noise. Add 'errors: {relative: 0.03, floor: 1e-12}'.");
        }

        if ((design["largest-factor"] ?? design["unstable"]) is { } stray && !ElectrodeArrays.AreAll(survey))
        {
            throw stray.Error("limits the arrays of 'array: all', which the survey does not have. Remove it.");
        }

        double Price(string key) => costs![key]?.NotNegative() ?? 0;
        var job = new DesignJob(
            simulation, ModelSection.ReadBox(design.Required("region", "{x: [0, 100], z: [-30, 0]}")),
                design.Required("budget", "100").Positive());
        return job with
        {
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
}
