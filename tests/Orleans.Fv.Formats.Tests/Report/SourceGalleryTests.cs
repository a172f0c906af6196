using static Orleans.Fv.Formats.Tests.DataReport;

namespace Orleans.Fv.Formats.Tests;

public sealed class SourceGalleryTests(Chromium chromium)
{
    private const string Header = "source,frequency,x,y,z,component,real,imag,std,line";

    private static readonly int[] Frequencies = [400, 8000];

    [Fact]
    public void Every_flight_line_has_its_profiles_and_every_sounding_its_spectrum()
    {
        using var report = Flown(lines: 9);

        var gallery = Assert.Single(report.Galleries);
        var (lines, soundings) = (Choices(gallery, "lines"), Choices(gallery));
        Assert.Equal((9, 54), (lines.Length, soundings.Length));
        var profile = SeriesOf(lines[8], "quadrature", "dots")[1];
        Assert.Equal([0, 50, 100, 150, 200, 250], NumbersOf(profile, "x"));
        Assert.Equal([148, 149, 150, 151, 152, 153], NumbersOf(profile, "y"));
        Assert.Equal("s50", $"{soundings[(int)NumbersOf(profile, "picks")[2]]["name"]}");
        Assert.Equal([400, 8000], NumbersOf(SeriesOf(soundings[50], "in-phase part of sounding s50", "dots")[0], "x"));
    }

    [Fact]
    public void Lines_that_are_closer_than_their_soundings_are_told_from_the_order_of_the_table()
    {
        // Flown to and fro, 100 m apart, with a sounding every 250 m.
        Meshes.Vector3D[] flown = [.. Enumerable.Range(0, 50).Select(i => (Line: i / 10, Step: i / 10 % 2 == 0 ? i % 10 : 9 - (i % 10)))
            .Select(at => new Meshes.Vector3D(512000 + (200 * at.Step) - (60 * at.Line), (150 * at.Step) + (80 * at.Line), 0))];

        Assert.Equal([10, 10, 10, 10, 10], FlownLines.Find(flown)!.Select(line => line.Points.Length));
        new Random(1).Shuffle(flown);
        Assert.Null(FlownLines.Find(flown));
    }

    [Fact]
    public void A_towed_source_gives_each_receiver_a_curve_against_offset_whose_phases_stay_beside_their_predictions()
    {
        var sources = Enumerable.Range(0, 6).Select(i => $"{{name: t{i}, type: electric-dipole, at: [{i}000, 0, -5], direction: x}}");
        var rows = from source in Enumerable.Range(0, 6)
                   from east in Enumerable.Range(1, 4)
                   select (FormattableString)$"t{source},1,{east}500,0,-9,ex,-1e-12,1e-14,{(source == 0 ? 2e-12 : 5e-13)},";
        using var report = new DataReport(
            $"method: fdem, sources: [{string.Join(", ", sources)}]", Header, rows, (value, index) => index % 2 == 1 ? -value : value);

        var choices = Choices(report.Galleries[0]);
        Assert.Equal(6 + 4, choices.Length);
        var phases = SeriesOf(choices[6], "The phase of ex at receiver 1500 0 -9", "dots")[0];
        Assert.Equal([-1500, -500, 500, 1500, 2500, 3500], NumbersOf(phases, "x"));
        Assert.Equal(double.NaN, NumbersOf(SeriesOf(choices[6], "The amplitude", "line")[0], "y")[2]);
        Assert.All(NumbersOf(phases, "y"), phase => Assert.Equal(-180.57, phase, 0.01));
        Assert.Equal([180, 30], NumbersOf(phases, "errors")[..2].Select(error => Math.Round(error)));
    }

    [Fact]
    [Slow]
    public async Task A_sounding_is_picked_on_the_map_on_a_profile_by_its_line_and_by_its_misfit()
    {
        using var data = Flown(lines: 2);
        await using var report = await chromium.OpenAsync(data.Path);
        async Task ClickAsync(string figure, double x, double y)
        {
            await report.ReadAsync(await report.FigureAsync(figure), x, y);
            await report.Page.Mouse.DownAsync();
            await report.Page.Mouse.UpAsync();
        }

        await ClickAsync("Click a sounding", 104, 300);
        await report.FigureAsync("in-phase part of sounding s8");

        await ClickAsync("in-phase part of hz-ppm, along line L1", 200, 8000);
        await report.FigureAsync("in-phase part of sounding s10");

        await report.Page.ClickAsync("button[title=Previous]");
        await report.FigureAsync("along line L0");
        await report.FigureAsync("in-phase part of sounding s0");

        await report.Page.ClickAsync("input[type=checkbox]");
        await report.FigureAsync("in-phase part of sounding s7");
    }

    /// <summary>Six soundings on each line, of which only s7 is not fitted.</summary>
    private static DataReport Flown(int lines)
    {
        var soundings = Enumerable.Range(0, 6 * lines);
        var sources = soundings.Select(i =>
            $"{{name: s{i}, type: magnetic-dipole, at: [{50 * (i % 6)}, {300 * (i / 6)}, 30], direction: z}}");
        var rows = soundings.SelectMany(_ => Frequencies, (i, frequency) => (FormattableString)
            $"s{i},{frequency},{(50 * (i % 6)) + 8},{300 * (i / 6)},30,hz-ppm,{frequency},{100 + i},5,L{i / 6}");
        return new($"method: fdem, sources: [{string.Join(", ", sources)}]", Header, rows, (value, index) => index == 4 * 7 ? 0 : value);
    }
}
