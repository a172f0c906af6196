using static Orleans.Fv.Formats.Tests.ReceiverJob;

namespace Orleans.Fv.Formats.Tests;

public sealed class ReceiverReportTests : IDisposable
{
    private readonly JobFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Each_quantity_has_its_unit_and_the_map_has_the_wires()
    {
        var page = Page(Mixed).Text;

        Assert.All(["(V/m)", "(T)", "(V)"], unit => Assert.Contains($"Amplitude {unit}", page));
        Assert.Contains("fdem receiver wires", page);
    }

    [Fact]
    public void The_axes_of_one_instrument_have_a_figure_each()
    {
        var page = Page(Line(place => [37, 127]));

        Assert.Equal([6], Strokes(page, "The amplitude of e at azimuth/dip 37°/4°"));
        Assert.Equal([6], Strokes(page, "The amplitude of e at azimuth/dip 127°/4°"));
    }

    [Fact]
    public void A_line_joins_only_receivers_that_point_the_same_way() =>
        Assert.Equal([3], Strokes(Page(Line(place => [place <= 3 ? 37 : 50 * place])), "The amplitude of e from"));

    [Fact]
    public void Nor_does_it_join_two_wires_and_times_up_to_zero_have_their_own_figure()
    {
        string[] times = ["-2e-5", "0", "1e-4", "1e-3", "1e-2"], wires = ["r1", "r2"];
        var rows = wires.SelectMany(wire => times.Select(time => $"loop,{time},{wire},voltage"));
        var page = Page(string.Join('\n', ["source,time,receiver,component", .. rows]), Text.Replace("fdem", "tdem"));

        Assert.Equal([2, 2], Strokes(page, "Up to time zero: voltage"));
        Assert.Equal([3, 3], Strokes(page, "The decay of voltage"));
    }

    /// <summary>A table of six places, each with receivers at some azimuths.</summary>
    private static string Line(Func<int, int[]> azimuths) => "source,frequency,x,y,z,component,azimuth,dip\n" + string.Join(
        '\n', Enumerable.Range(1, 6).SelectMany(place => azimuths(place).Select(azimuth => $"loop,2,{place}00,0,0,e,{azimuth},4")));

    /// <summary>The number of points on each unbroken line of a figure, leaving out single points.</summary>
    private static IEnumerable<int> Strokes(ReportContent page, string caption)
    {
        var ofSource = page.Parts("gallery").Single()["choices"]![0]!["figures"]!.AsArray();
        var figure = Assert.Single(ofSource, figure => $"{figure!["caption"]}".StartsWith(caption, StringComparison.Ordinal));
        return figure!["plot"]!["series"]!.AsArray().Where(series => $"{series!["kind"]}" == "line")
            .SelectMany(series => string.Concat(series!["y"]!.AsArray().Select(y => y is null ? ' ' : '.')).Split(' '))
            .Select(stroke => stroke.Length).Where(points => points > 1);
    }

    private ReportContent Page(string rows, string job = Text)
    {
        folder.WithRows(rows, job).WriteCountedResults();
        var page = new ReportContent(folder["out/report.html"]);
        Assert.DoesNotContain("could not be drawn", page.Text);
        return page;
    }
}
