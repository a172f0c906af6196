using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

public sealed class BaseStationTests : IDisposable
{
    private const string Flight = "stations: [[100, 200, 80]], frequencies: 30, base: [-700, 900, 5]";

    private readonly JobFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_survey_with_a_base_measures_tippers()
    {
        var survey = folder.WithMt($"{Flight}, elevation: relative").Load(JobKind.Forward).Mt();

        Assert.Equal(new(-700, 900, 5), survey.BaseStation);
        Assert.Equal([MtComponent.Tzx, MtComponent.Tzy], survey.Data.Select(datum => datum.Component));
        Assert.Equal((true, false), (survey.IsRelativeToGround, survey.IsOnSurface));
    }

    [Fact]
    public void A_base_without_a_tipper_gets_a_warning() => Assert.StartsWith(
        "job.yaml line 2: a base station serves only tippers",
        Assert.Single(folder.WithMt($"{Flight}, components: zxy").Load(JobKind.Forward).Warnings));

    [Fact]
    public void The_ModEM_file_says_what_its_format_cannot_and_a_job_that_forgets_it_is_warned()
    {
        folder.WithMt($"{Flight}, components: [zxy, tzx], elevation: relative").WriteCountedResults();
        string[] Warnings(string keys) => [.. folder.WithMt($"data: out/data.dat{keys}").Load(JobKind.Forward).Inputs.Warnings];

        Assert.Equal(
            [
                "# Written by Orleans.Fv. Z counts from the ground",
                "# Written by Orleans.Fv. Not local tippers: Hx and Hy are at a base station, X Y Z = 900 -700 -5. " +
                    "Z counts from the ground",
            ],
            File.ReadLines(folder["out/data.dat"]).Where(line => line.Contains("Written")));
        Assert.Empty(Warnings(", base: [-700, 900, 5], elevation: relative"));
        Assert.EndsWith("Give the survey 'base: [east, north, elevation]'.", Assert.Single(Warnings(", elevation: relative")));
        Assert.EndsWith("Give the survey 'elevation: relative'.", Assert.Single(Warnings(", base: [-700, 900, 5]")));
    }

    [Fact]
    public void The_map_shows_the_base()
    {
        folder.WithMt(Flight).WriteCountedResults();

        Assert.Contains("\"mt base station\"", new ReportContent(folder["out/report.html"]).Text);
    }
}
