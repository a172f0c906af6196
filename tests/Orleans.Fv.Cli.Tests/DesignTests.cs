namespace Orleans.Fv.Cli.Tests;

public sealed class DesignTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public async Task A_line_of_30_electrodes_gains_more_than_the_usual_arrays_and_its_rows_are_a_survey()
    {
        await space.RunAsync("init design demo");
        await space.RunAsync("design demo/job.yaml");

        var surveys = space.Json("demo/results/summary.json")["surveys"]!.AsArray();
        Assert.Equal(["designed", "dipole-dipole", "wenner", "best of 100 random", "median of 100 random"],
            surveys.Select(one => (string)one!["name"]!));
        Assert.All(surveys, one => Assert.Equal(135, (int)one!["data"]!));
        Assert.All(surveys.Skip(1), one => Assert.InRange((double)one!["gain"]! / (double)surveys[0]!["gain"]!, 0.3, 0.9));

        var chosen = JobFile.Load(
            space.Write("chosen.yaml", "model: {layers: [{resistivity: 9}]}\nsurvey: {method: dc, data: demo/results/survey.csv}"));
        Assert.Equal(135, ((Physics.DcSurvey)chosen.Job.Simulation.Surveys[0]).Data.Distinct().Count());
    }

    [Fact]
    public async Task The_marine_example_keeps_its_budget_and_chooses_middle_offsets()
    {
        await space.RunAsync($"design {Workspace.Example("marine-design/job.yaml")} -o out");

        var (frequencies, offsets) = (space.Column("out/survey.csv", "frequency"), space.Column("out/survey.csv", "x"));
        Assert.InRange((2 * frequencies.Distinct().Count()) + (3 * offsets.Distinct().Count()), 13, 16);
        Assert.InRange(frequencies[0], 0.2, 1.5);
        Assert.All(offsets, offset => Assert.InRange(offset, 3000, 8000));
    }

    [Fact]
    public async Task A_study_finds_a_deeper_reservoir_fainter_and_at_a_lower_frequency()
    {
        await space.RunAsync("init study demo");
        await space.RunAsync("study demo/job.yaml");

        double[] Column(string name) => space.Column("demo/results/detectability.csv", name);
        var best = Column("top").Zip(Column("frequency"), Column("detectability"))
            .GroupBy(row => row.First, (_, rows) => rows.MaxBy(row => row.Third)).ToArray();
        Assert.Equal([-2000, -3000], best.Select(row => row.First));
        Assert.InRange(best[1].Third / best[0].Third, 0.05, 0.5);
        Assert.True(best[1].Second < best[0].Second);
    }

    [Theory]
    [InlineData("method: mt, stations: [[0, 0, 0], [3000, 0, 0]], frequencies: [10, 3000], components: [zxy], errors: {relative: 0.05}",
        "s1,0,0,0,10,")]
    [InlineData(
        "method: tdem, sources: [{name: tx, type: magnetic-dipole, at: [50, 0, 0], direction: z}], receivers: [[0, 0, 0]], " +
        "times: [5e-5, 1e-3], components: [dbzdt], errors: {relative: 0.05}",
        "tx,0.001,")]
    public async Task A_deep_region_takes_the_datum_that_reaches_it(string survey, string expected)
    {
        space.Write("job.yaml", $$$"""
            mesh: {accuracy: coarse}
            model: {layers: [{top: 0, resistivity: 30}]}
            survey: { {{{survey}}} }
            design: {budget: 1, blocks: [1, 1, 1], region: {x: [-400, 400], y: [-400, 400], z: [-500, -150]}}
            """);
        await space.SolveAsync(JobKind.Design, "job.yaml");

        Assert.StartsWith(expected, File.ReadAllLines(space["results/survey.csv"])[1]);
    }

    [Fact]
    public async Task The_librarys_example_lowers_the_misfit()
    {
        var (output, _) = await space.RunAsync(Workspace.Example("dc/job.yaml"), program: "Library.dll");

        var misfits = output.TrimEnd().Split('\n').Where(line => line.StartsWith("step", StringComparison.Ordinal))
            .Select(line => double.Parse(line.Split(' ')[^1], System.Globalization.CultureInfo.InvariantCulture)).ToArray();
        Assert.InRange(misfits[^1] / misfits[0], 0, 0.3);
        Assert.Contains("optimiser: TargetReached", output);
    }
}
