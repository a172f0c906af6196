using System.Numerics;

namespace Orleans.Fv.Formats.Tests;

/// <summary>Each fault is named, and the edit that its warning offers gives the right data.</summary>
public class DataCheckTests
{
    private const string Coil = "sources: [{name: t, type: magnetic-dipole, at: [0, 0, 30], direction: z}]";

    private static readonly SmallSurvey SoundMt = SmallSurvey.Mt((_, _, _, z) => z);

    [Fact]
    public void Sound_data_get_no_warning()
    {
        Assert.Empty(SmallSurvey.Dc().Load().Warnings);
        Assert.Empty(SmallSurvey.Dc((poles, value) => value * (poles[0] + poles[3] < 13 ? 1 : 30)).Load().Warnings);
        Assert.Empty(SoundMt.Load().Warnings);
        Assert.Empty(Bird("hz-ppm,120,340").Load().Warnings);
        Assert.Empty(Decay(-1e-12).Load().Warnings);
    }

    [Fact]
    public void Resistances_without_their_signs_are_named_and_flipped()
    {
        var unsigned = SmallSurvey.Dc((_, value) => -value);
        Assert.StartsWith("a.csv: 38 of 38 data have a negative apparent resistivity", unsigned.Warning());
        Assert.Equal(SmallSurvey.Dc().Values(), unsigned.Mended().Values());
    }

    [Theory]
    [InlineData(1.5, "1 of 38 data have a negative apparent resistivity. The first is line 5")]
    [InlineData(0, "1 of 38 data are exactly zero")]
    [InlineData(-9999, "1 of 38 data look like dummies")]
    [InlineData(-12345, "1 of 38 data have an apparent resistivity over 1000 times the median of 100 ohm m")]
    [InlineData(-1e-5, "1 of 38 data have an apparent resistivity under a thousandth")]
    public void One_bad_resistance_is_named_and_dropped(double bad, string expected)
    {
        var survey = SmallSurvey.Dc((poles, value) => poles is [3, 4, 5, 6] ? bad : value);
        Assert.Contains(expected, survey.Warning());
        Assert.Equal(5, Assert.Single(survey.Mended().Load().Tables[0].Table.Dropped).Place.Line);
    }

    [Fact]
    public void The_sign_of_buried_electrodes_allows_for_the_surface()
    {
        // M is 13.5 m from A and N 13.8 m, but A's image is far nearer to N: over 100 Ωm the value is -0.28.
        var survey = new SmallSurvey("method: dc", $"{SmallSurvey.DcHeader}\n0,0,-10,,,,10,0,-19,10,0,-0.5,-0.28");
        Assert.Contains("selects no data", Assert.Single(survey.With("edit: [flip: negative]").Load().Warnings.Take(1)));
        Assert.Equal([0.28], (survey with { Model = "{layers: [{resistivity: 100}]}" }).With("edit: [flip: negative]").Values());
    }

    [Fact]
    public void Zeros_are_not_inverted()
    {
        var zeros = SmallSurvey.Dc((_, _) => 0);
        Assert.StartsWith("a.csv: all 38 values are zero, so there is nothing to fit.", zeros.Error());
        Assert.Contains("all 38 values are zero", Assert.Single(zeros.Load(JobKind.Forward).Warnings));
    }

    [Fact]
    public void Wrong_units_of_values_and_of_errors_are_named()
    {
        Assert.Contains("1E+08 ohm m in the median", SmallSurvey.Dc((_, value) => 1e6 * value).Warning());
        Assert.Contains("look like apparent resistivities", SmallSurvey.Dc((_, _) => -100).Warning());
        Assert.Contains("nearly any model fits them", SmallSurvey.Dc().With("errors: {floor: 3}").Warning());
    }

    [Fact]
    public void A_duplicate_is_found_whatever_the_order_of_its_electrodes()
    {
        var sound = SmallSurvey.Dc();
        var survey = sound with { Table = $"{sound.Table}\n{SmallSurvey.DcRow([1, 0, 2, 3], 2.65)}" };
        Assert.Matches("1 of 39 data are duplicates.*on lines 2 and 40", survey.Warning());
        Assert.Equal(sound.Values(), survey.Mended().Values());
        Assert.Contains("1 of 2 data are duplicates", Bird("hz-ppm,120,340\nt,9e2,8.0,0,30,HZ-PPM,121,338").Warning());
    }

    [Fact]
    public void An_electrode_that_spoils_its_data_is_named_alone()
    {
        var survey = SmallSurvey.Dc((poles, value) => poles.Contains(6) ? value * (poles[0] % 2 == 0 ? 5 : 0.1) : value);
        Assert.StartsWith("a.csv: the electrode at (12, 0, 0) spoils its data: 16 of 16", survey.Warning());
        Assert.Equal(38 - 16, survey.Mended().Values().Length);
    }

    [Theory]
    [InlineData("conjugated", "3 of 3 stations (s1, s2, s3) lie outside their quadrants")]
    [InlineData("one conjugated", "phases of station s2 lie outside")]
    [InlineData("reversed", "look reversed")]
    [InlineData("both", "conjugated and reversed")]
    [InlineData("folded", "Ey looks reversed")]
    [InlineData("field units", "6.33E+07 ohm m in the median")]
    [InlineData("converted twice", "station s3 is 0.000158 ohm m")]
    public void Impedances_in_another_convention_are_named_and_mended(string fault, string expected)
    {
        var survey = SmallSurvey.Mt((station, component, _, z) => (fault, station, component) switch
        {
            ("conjugated", _, _) or ("one conjugated", "s2", _) => Complex.Conjugate(z),
            ("reversed", _, _) or ("folded", _, "zyx") => -z,
            ("both", _, _) => -Complex.Conjugate(z),
            ("field units", _, _) => z / (4e-4 * Math.PI),
            ("converted twice", "s3", _) => z * 4e-4 * Math.PI,
            _ => z,
        });
        Assert.Contains(expected, survey.Warning());
        Assert.Equal(SoundMt.Values(), survey.Mended().Values(), (one, other) => Math.Abs((one / other) - 1) < 1e-6);
    }

    [Fact]
    public void A_single_phase_out_of_its_quadrant_is_named_and_dropped()
    {
        var survey = SmallSurvey.Mt((station, component, frequency, z) =>
            (station, component, frequency) is ("s2", "zyx", 10) ? z * new Complex(0, 1) : z);
        Assert.Contains("1 of 30 data of zxy and zyx have a phase out of its quadrant", survey.Warning());
        Assert.Equal("s2 zyx at 10 Hz", Assert.Single(survey.Mended().Load().Tables[0].Table.Dropped).What);
    }

    [Fact]
    public void Coil_pairs_and_decays_of_the_wrong_sign_are_named_and_mended()
    {
        Assert.Equal([120, 340], Bird("hz-ppm,-120,-340").Mended().Values());
        Assert.Equal([120, 340], Bird("hz-ppm,120,-340").Mended().Values());
        var coaxial = Bird("hx-ppm,30,85") with { Keys = $"method: fdem, {Coil.Replace("direction: z", "direction: x")}" };
        Assert.Equal([-30, -85], coaxial.Mended().Values());
        Assert.Equal([-1e-12], Decay(1e-12).Mended().Values());
        Assert.Empty(Decay(1e-12).With("waveform: {time: [-1e-5, 0], current: [-1, 0]}").Load().Warnings);
    }

    [Fact]
    public void A_decay_that_reverses_is_put_down_to_chargeability_however_many_gates_follow()
    {
        static SmallSurvey Gates(params double[] values) => new(
            $"method: tdem, {Coil}, errors: {{relative: 0.05}}",
            "source,time,x,y,z,component,value" + string.Concat(values.Select((value, i) => $"\nt,{i + 1}e-4,8,0,30,dbzdt,{value}e-13")));
        var reversing = Gates(-90, 30, 20, 9, 5, 3);
        const string Clay = "{layers: [{top: 0, resistivity: 100, chargeability: 0.1, time-constant: 0.001, exponent: 0.5}]}";

        Assert.Contains("set inversion.chargeability to true", reversing.Warning());
        Assert.Empty((reversing with { Model = Clay }).Load().Warnings);
        Assert.Contains("1 of 4 data lie at a change of sign", (Gates(-90, 1, 20, 9) with { Model = Clay }).Warning());
    }

    [Fact]
    public void Fields_in_other_units_are_named()
    {
        Assert.Contains("far larger than their source can make them. The first is line 2", Bird("bz,-0.2,0.01").Warning());
        Assert.Contains("Values are in T/s", Decay(-1e-3).Warning());
        Assert.Contains("all data in ppm are below 1", Bird("hz-ppm,1.2e-4,3.4e-4").Warning());
        Assert.Contains("Give times in seconds", (Decay(-1e-12) with { Table = Decay(-1e-12).Table.Replace("1e-3", "20") }).Warning());
    }

    [Fact]
    public void A_survey_under_the_ground_or_far_over_it_is_named()
    {
        const string Plateau = "{layers: [{top: 0, resistivity: 100}], topography: ground.csv}";
        var buried = SmallSurvey.Dc() with { Model = Plateau };
        Assert.Matches("all electrodes are underground, 250 m below .*'elevation: relative'", buried.Warning());
        Assert.Empty(buried.With("elevation: relative").Load().Warnings);
        Assert.Contains("0.4 m below", (SmallSurvey.Dc(z: 249.6) with { Model = Plateau }).Warning());

        var bird = Bird("hz-ppm,120,340");
        Assert.Contains("all sources and receivers are underground, 220 m", (bird with { Model = Plateau }).Warning());
        Assert.Contains("in the air, 430 m above", (bird with { Model = "{layers: [{top: -400, resistivity: 100}]}" }).Warning());
        Assert.Empty(new SmallSurvey("method: dc", $"{SmallSurvey.DcHeader}\n0,0,-9,0,0,-5,4,0,-9,4,0,-5,1").Load().Warnings);
    }

    private static SmallSurvey Bird(string datum) =>
        new($"method: fdem, {Coil}", $"source,frequency,x,y,z,component,real,imag\nt,900,8,0,30,{datum}");

    private static SmallSurvey Decay(double value) =>
        new($"method: tdem, {Coil}", $"source,time,x,y,z,component,value\nt,1e-3,8,0,30,dbzdt,{Numbers.Format(value)}");
}
