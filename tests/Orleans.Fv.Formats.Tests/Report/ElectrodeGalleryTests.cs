using static Orleans.Fv.Formats.Tests.DataReport;

namespace Orleans.Fv.Formats.Tests;

public sealed class ElectrodeGalleryTests
{
    private const string Header = "ax,ay,az,bx,by,bz,mx,my,mz,nx,ny,nz,value,std";

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    public void Every_line_has_all_its_data_and_so_have_the_arrays_across_them(double degrees)
    {
        var (sin, cos) = double.SinCosPi(degrees / 180);
        string At(int along, int line) => FormattableString.Invariant(
            $"{512000 + (5 * along * cos) - (20 * line * sin)},{6100000 + (5 * along * sin) + (20 * line * cos)},0");
        var lines = from line in Enumerable.Range(0, 6)
                    from a in Enumerable.Range(0, 8)
                    from n in Enumerable.Range(1, 2)
                    select (FormattableString)$"{At(a + 1, line)},{At(a, line)},{At(a + 1 + n, line)},{At(a + 2 + n, line)},1,0.1";
        using var report = new DataReport("method: dc", Header, [.. lines, $"{At(1, 0)},{At(0, 0)},{At(3, 1)},{At(4, 1)},1,0.1"]);

        var choices = Choices(Assert.Single(report.Galleries));
        Assert.Equal([16, 16, 16, 16, 16, 16, 1], choices.Select(one => NumbersOf(SeriesOf(one, "The misfit:", "patches")[0], "x").Length));
        var levels = SeriesOf(choices[5], "Along line 6", "dots");
        Assert.Equal(["BAMN 1-1-1", "BAMN 1-2-1"], levels.Select(level => $"{level["name"]}"));
        Assert.Equal(1, NumbersOf(levels[1], "y")[0] / (Math.PI * 5 * 2 * 3 * 4), 1e-4);
        Assert.Equal(1, NumbersOf(levels[1], "errors")[0] / (Math.PI * 5 * 2 * 3 * 4 * 0.1), 1e-4);
    }

    [Fact]
    public void The_misfit_has_the_sign_of_the_apparent_resistivity_and_shows_a_bad_electrode()
    {
        // Each voltage is negative, and those with M at 5 m are too large by three deviations.
        var rows = Enumerable.Range(0, 10).Select(a => (FormattableString)$"{a},0,0,{a + 1},0,0,{a + 2},0,0,{a + 3},0,0,-2,0.1");
        using var report = new DataReport("method: dc", Header, rows, (value, row) => row == 3 ? -1.7 : value);

        var line = Assert.Single(Choices(report.Galleries[0]));
        var (misfit, asPotential) = (SeriesOf(line, "The misfit:", "patches")[0], SeriesOf(line, "by electrode", "line")[1]);
        Assert.Equal((4.5, 3), (NumbersOf(misfit, "x")[^1], NumbersOf(misfit, "values")[^1]));
        Assert.StartsWith("A 3, B 4, M 5, N 6; observed 37.7 ± 1.9, predicted 32.04", $"{misfit["labels"]![9]}");
        Assert.Equal([5, 6], NumbersOf(asPotential, "x").Where((_, index) => NumbersOf(asPotential, "y")[index] > 2));
    }

    [Fact]
    public void Boreholes_get_no_pseudo_depth()
    {
        var rows = from a in Enumerable.Range(1, 4)
                   from m in Enumerable.Range(1, 3)
                   select (FormattableString)$"0,0,{-a},8,0,{-a},0,0,{-m - 4},8,0,{-m - 4},1,0.1";
        using var report = new DataReport("method: dc", Header, rows);

        var holes = Assert.Single(Choices(report.Galleries[0]));
        var observed = SeriesOf(holes, "Observed", "patches")[0];
        Assert.DoesNotContain("Pseudo-depth", holes.ToJsonString());
        Assert.Equal(12, NumbersOf(observed, "x").Zip(NumbersOf(observed, "y")).Distinct().Count());
        Assert.Equal(-7, NumbersOf(SeriesOf(holes, "by electrode", "patches")[0], "y").Min());
    }
}
