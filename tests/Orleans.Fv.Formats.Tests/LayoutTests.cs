using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

public sealed class LayoutTests
{
    private const string Model = "model: {layers: [{top: 0, resistivity: 40}]}";

    [Fact]
    public void Sources_frequencies_receivers_and_components_multiply_in_that_order()
    {
        var survey = (FdemSurvey)JobFolder.Read($$$"""
            {{{Model}}}
            survey:
              method: fdem
              sources:
                - {name: a, type: electric-dipole, at: [0, 0, -3], direction: -y, moment: 4}
                - {name: b, type: wire, path: [[0, 0, 0], [9, 0, 0]], current: 2}
              frequencies: {from: 0.1, to: 10, count: 3}
              components: [ey, hz]
              receivers:
                - line: {from: [0.1, 5, -2], to: [0.5, 9, -2], count: 3}
                - grid: {from: [10, 20, -1], to: [30, 60, -1], count: [2, 2]}
                - [7, 8, 9]
            """).Surveys[0];
        Vector3D[] receivers =
        [
            new(0.1, 5, -2), new(0.3, 7, -2), new(0.5, 9, -2),
            new(10, 20, -1), new(30, 20, -1), new(10, 60, -1), new(30, 60, -1), new(7, 8, 9),
        ];
        Assert.Equal(new ElectricDipole("a", new(0, 0, -3), new(0, -1, 0), 4), survey.Sources[0]);
        Assert.Equal(2 * 3 * 8 * 2, survey.RowCount);
        Assert.Equal(receivers, survey.Data.Take(16).Where(datum => datum.Component == FdemComponent.Ey).Select(datum => datum.At));
        Assert.Equal([0.1, 1, 10], survey.Data.Select(datum => datum.Frequency).Distinct());
        Assert.Equal(new(1, 0.1, receivers[0], FdemComponent.Hz), survey.Data[49]);
        Assert.Equal("job.yaml line 12", survey.Locate(15));
    }

    [Theory]
    [InlineData("dipole-dipole", "1023 1034 2134 2145 3245")]
    [InlineData("wenner", "0312 1423 2534")]
    [InlineData("schlumberger", "0312 0523 1423 2534")]
    [InlineData("pole-dipole", "0-12 0-23 1-23 1-34 2-34 2-45 3-45")]
    [InlineData("pole-pole", "0-1- 0-2- 1-2- 1-3- 2-3- 2-4- 3-4- 3-5- 4-5-")]
    public void An_array_rolls_along_its_line(string array, string expected)
    {
        var survey = (DcSurvey)JobFolder.Read($$"""
            {{Model}}
            survey: {method: dc, array: {{array}}, levels: 2, electrodes: [line: {from: [0, 0, 0], to: [25, 0, 0], count: 6}]}
            """).Surveys[0];
        static string Number(Vector3D? electrode) => electrode is { } at ? $"{at.X / 5}" : "-";
        Assert.Equal(expected, string.Join(' ', survey.Data.Select(d => Number(d.A) + Number(d.B) + Number(d.M) + Number(d.N))));
    }

    [Theory]
    [InlineData("line: {from: [0, 0, 0], to: [9, 0, 0], count: 3}", "has no line long enough for a wenner array")]
    [InlineData("grid: {from: [0, 0, 0], to: [9, 9, 0], count: [100000, 100000]}", "expands to 10000000000 rows")]
    [InlineData("grid: {from: [0, 0, 0], to: [9, 9, 1], count: [5, 5]}", "is not level")]
    public void A_layout_that_gives_no_survey_is_refused(string electrodes, string expected)
    {
        var job = $"{Model}\nsurvey: {{method: dc, array: wenner, electrodes: [{electrodes}]}}";
        Assert.Contains(expected, Assert.Throws<InputException>(() => JobFolder.Read(job)).Message);
    }
}
