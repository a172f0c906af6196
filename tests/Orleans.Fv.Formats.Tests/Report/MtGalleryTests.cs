using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using static Orleans.Fv.Formats.Tests.DataReport;

namespace Orleans.Fv.Formats.Tests;

public sealed class MtGalleryTests(Chromium chromium)
{
    private const string Header = "station,east,north,elevation,frequency,component,real,imag,std,azimuth";
    private const string Hostile = "<img src=x onerror=alert(1)>%{x}&lt;</script>";
    private const double Strike = 25;

    private static readonly string[] Elements = ["xx", "xy", "yx", "yy"];

    [Theory]
    [InlineData(0, false)]
    [InlineData(0, true)]
    [InlineData(70, true)]
    public void Over_2D_ground_an_ellipse_lies_across_the_strike_whatever_the_distortion_and_the_axes(double axes, bool isDistorted)
    {
        using var report = new DataReport("method: mt", Header, Station("a", 512000, 1, axes, isDistorted));

        var period = Assert.Single(Choices(report.Galleries[1]));
        var (phases, skews) = (SeriesOf(period, "Φmin", "ellipses")[0], SeriesOf(period, "skew", "ellipses")[0]);
        Assert.Equal(Strike + 90, NumbersOf(phases, "azimuths")[0], 0.06);
        Assert.Equal(1.0 / 3, NumbersOf(phases, "widths")[0] / NumbersOf(phases, "lengths")[0], 1e-4);
        Assert.Equal(30, NumbersOf(phases, "values")[0], 1e-3);
        Assert.Equal(0, NumbersOf(skews, "values")[0], 1e-6);
    }

    [Fact]
    public void A_skewed_tensor_that_is_given_as_data_has_the_ellipse_that_it_makes_of_the_unit_circle()
    {
        double[] tensor = [1.4, 0.5, -0.1, 0.8];
        using var report = new DataReport(
            "method: mt", Header, Elements.Select((axes, i) => (FormattableString)$"a,0,0,0,1,pt{axes},{tensor[i]},0,0.1,0"));

        Complex[] image = [.. Enumerable.Range(0, 3600).Select(step => double.SinCosPi(step / 1800.0))
            .Select(at => new Complex((tensor[0] * at.CosPi) + (tensor[1] * at.SinPi), (tensor[2] * at.CosPi) + (tensor[3] * at.SinPi)))];
        var ellipse = SeriesOf(Choices(report.Galleries[1])[0], "Φmin", "ellipses")[0];
        Assert.Equal((double.RadiansToDegrees(image.MaxBy(at => at.Magnitude).Phase) + 360) % 180, NumbersOf(ellipse, "azimuths")[0], 0.15);
        Assert.Equal(double.RadiansToDegrees(Math.Atan(image.Min(at => at.Magnitude))), NumbersOf(ellipse, "values")[0], 0.01);
    }

    [Theory]
    [InlineData(0, "")]
    [InlineData(70, ", base: [-9000, 0, 0]")]
    public void Real_arrows_point_at_a_buried_line_current(double axes, string keys)
    {
        using var report = new DataReport($"method: mt{keys}", Header, [.. Tipper("west", -300, axes), .. Tipper("east", 500, axes)]);

        var arrows = SeriesOf(Choices(report.Galleries[1])[0], "Observed induction arrows", "arrows")[0];
        Assert.Equal([Strike + 90, Strike + 270], NumbersOf(arrows, "azimuths"));
    }

    [Fact]
    public void Error_bars_are_the_scatter_of_noisy_impedances()
    {
        using var report = new DataReport("method: mt", Header, [$"a,0,0,0,2,zyx,-0.03,-0.04,0.001,0"]);

        var random = new Random(1);
        Complex[] noisy = [.. Enumerable.Range(0, 20_000)
            .Select(_ => new Complex(Normal.Sample(random, 0.03, 0.001), Normal.Sample(random, 0.04, 0.001)))];
        var station = Choices(Assert.Single(report.Galleries))[0];
        void Check(string words, Func<Complex, double> of)
        {
            var dots = SeriesOf(station, words, "dots")[0];
            Assert.Equal(1, NumbersOf(dots, "y")[0] / of(new(0.03, 0.04)), 1e-4);
            Assert.Equal(1, NumbersOf(dots, "errors")[0] / noisy.Select(of).StandardDeviation(), 0.02);
        }

        Check("apparent resistivity", z => z.Magnitude * z.Magnitude / (4 * Math.PI * 4e-7 * Math.PI));
        Check("phase", z => double.RadiansToDegrees(z.Phase));
    }

    [Fact]
    public void Apparent_resistivities_and_phases_keep_their_own_errors()
    {
        using var report = new DataReport("method: mt", Header, [$"a,0,0,0,2,rhoyx,80,0,6,0", $"a,0,0,0,2,phsyx,-130,0,3,0"]);

        var station = Choices(Assert.Single(report.Galleries))[0];
        var (resistivity, phase) = (SeriesOf(station, "apparent resistivity", "dots")[0], SeriesOf(station, "phase", "dots")[0]);
        Assert.Equal([80, 6], [.. NumbersOf(resistivity, "y"), .. NumbersOf(resistivity, "errors")]);
        Assert.Equal([50, 3], [.. NumbersOf(phase, "y"), .. NumbersOf(phase, "errors")]);
    }

    [Fact]
    public void Without_room_for_all_it_keeps_the_worst_and_an_even_spread_and_says_so()
    {
        const int Stations = 1500, Worst = 777;
        using var report = new DataReport(
            "method: mt",
            Header,
            Enumerable.Range(0, Stations).Select(i => (FormattableString)$"s{i},{i}00,0,0,1,zxy,{2 + Math.Sin(i)},1,0.1,0"),
            (value, index) => index == 2 * Worst ? 9 : value,
            room: 50_000);

        var gallery = Assert.Single(report.Galleries);
        int[] kept = [.. Choices(gallery).Select(choice => (int)choice["number"]!)];
        Assert.InRange(kept.Length, 20, Stations - 1);
        Assert.Contains(Worst, kept);
        Assert.InRange(kept.Zip([.. kept[1..], Stations], (one, next) => next - one).Max(), 1, 4 * Stations / kept.Length);
        Assert.Contains($"has {kept.Length} of {Stations}: an even spread and the worst-fitted", $"{gallery["note"]}");
    }

    [Fact]
    [Slow]
    public async Task A_click_picks_a_station_whose_name_stays_text_and_the_maps_are_drawn_as_described()
    {
        FormattableString[] first = [.. Station("a", 0, 1), .. Tipper("a", 300, 0, at: 0)];
        FormattableString second = $"{Hostile},900,0,0,1,zxy,0.025,{0.025 * Math.Sqrt(3)},0.001,0";
        using var data = new DataReport(
            "method: mt", Header, [.. first, second, .. Station("c", 2000, 0.1)], (value, index) => index % 2 == 0 ? value : value / 2);
        await using var report = await chromium.OpenAsync(data.Path);
        var map = await report.FigureAsync("Click a station");

        Assert.StartsWith(Hostile, await report.ReadAsync(map, 900, 0));
        await report.Page.Mouse.DownAsync();
        await report.Page.Mouse.UpAsync();
        Assert.EndsWith("60 ± 1.146", await report.ReadAsync(await report.FigureAsync($"Station {Hostile}: phase,"), 1, 60));
        Assert.Empty(await report.TextsAsync("img"));

        await report.Page.ClickAsync("button[title=Next]");
        await report.FigureAsync("Station c: phase,");

        // The first corner of an outline is the end of the major axis, and the second of an arrow is its tip.
        const string Azimuth = """
            (figure, corner) => {
              const {x, y} = figure.querySelector('.plot').data[1];
              return Math.atan2(x[corner], y[corner]) * 180 / Math.PI;
            }
            """;
        var (tensors, arrows) = (await report.FigureAsync("Observed phase tensors"), await report.FigureAsync("Observed induction"));
        Assert.Equal(Strike + 90, await tensors.EvaluateFunctionAsync<double>(Azimuth, 0), 0.1);
        Assert.Equal(Strike - 90, await arrows.EvaluateFunctionAsync<double>(Azimuth, 1), 0.1);
    }

    /// <summary>The phase is 60° for the electric field along the strike, and 30° for that across it.</summary>
    private static IEnumerable<FormattableString> Station(
        string name, double east, double frequency, double axes = 0, bool isDistorted = false)
    {
        static Matrix<Complex> Of(Complex xx, Complex xy, Complex yx, Complex yy) => CreateMatrix.Dense(2, 2, [xx, yx, xy, yy]);
        var (sin, cos) = double.SinCosPi((Strike - axes) / 180);
        var turn = Of(cos, -sin, sin, cos);
        var alongStrike = Of(0, Complex.FromPolarCoordinates(0.05, Math.PI / 3), -Complex.FromPolarCoordinates(0.02, Math.PI / 6), 0);
        var z = (isDistorted ? Of(1.7, 0.4, -0.3, 0.6) : Of(1, 0, 0, 1)) * turn * alongStrike * turn.Transpose();
        return Elements.Select((element, i) => (FormattableString)
            $"{name},{east},0,0,{frequency},z{element},{z[i / 2, i % 2].Real},{z[i / 2, i % 2].Imaginary},0.001,{axes}");
    }

    /// <summary>Biot and Savart's field of a current along the strike, 200 m down, which a field of 1 to its right induces.</summary>
    private static FormattableString[] Tipper(string name, double right, double axes, double? at = null)
    {
        var (across, down) = (100 * 200 / ((right * right) + (200 * 200)), 100 * right / ((right * right) + (200 * 200)));
        var (size, (sin, cos)) = (down / (1 + across), double.SinCosPi((Strike + 90 - axes) / 180));
        var east = at ?? right / double.CosPi(Strike / 180);
        return [$"{name},{east},0,0,1,tzx,{size * cos},0,0.01,{axes}", $"{name},{east},0,0,1,tzy,{size * sin},0,0.01,{axes}"];
    }
}
