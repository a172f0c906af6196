using System.Numerics;
using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.Tests.MtFolder;
using static Orleans.Fv.Physics.MtComponent;

namespace Orleans.Fv.Formats.Tests;

public sealed class EdiTests : IDisposable
{
    private const string Head = """
        >HEAD
          DATAID="Mt Lofty 1"  LAT=-34:58:30  LONG=138:42:00
          ELEV=72
          EMPTY= 1.0E+032
        >INFO
          Any text, even with a = sign or // in it.
        >=DEFINEMEAS

        """;

    internal const string Impedances = Head + """
        >=MTSECT
        >!***** a comment *****!
        >FREQ NFREQ= 2 ORDER=INC // 2
          1 4
        >ZROT //2
          0 90
        >ZXXR ROT=ZROT //2
          1e32 1
        >ZXXI ROT=ZROT //2
          1e32 2
        >ZXYR ROT=ZROT //2
          30 3
        >ZXYI ROT=ZROT //2
          40 4
        >ZXY.VAR ROT=ZROT //2
          NaN 49
        >ZYXR ROT=ZROT //2
          -120
          -5
        >ZYXI ROT=ZROT //2
          -160 -12
        >ZYYR ROT=ZROT //2
          0 7
        >ZYYI ROT=ZROT //2
          0 8
        >TXR.EXP //2
          0.1 0.2
        >TXI.EXP //2
          0.3 0.4
        >END
        """;

    private const string Floors = "floors: {impedance: 0.05, tipper: 0.03}";

    private readonly JobFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Impedances_come_in_ohms_and_turned_to_north_and_what_is_empty_is_reported()
    {
        var file = folder.With("a.edi", Impedances).WithMt($"data: a.edi, {Floors}").Load();
        var survey = file.Mt();
        Assert.Equal(new MtStation("Mt Lofty 1", new(0, 0, 72)), Assert.Single(survey.Stations));
        AssertNear(FieldUnit * new Complex(30, 40), survey.Find(Zxy, 1).Value);
        AssertNear(FieldUnit * 0.05 * 100, survey.Find(Zxy, 1).Std);

        // With x east and y south, north-east is minus yx.
        AssertNear(FieldUnit * new Complex(5, 12), survey.Find(Zxy, 4).Value);
        AssertNear(FieldUnit * new Complex(7, 8), survey.Find(Zxx, 4).Value);
        AssertNear(FieldUnit * 7, survey.Find(Zyx, 4).Std);
        Assert.Equal(90, survey.Data.Single(datum => datum is { Component: Tzx, Frequency: 4 }).Azimuth);
        Assert.Equal(["zxx at 1 Hz", "zyy at 1 Hz"], file.Tables[0].Table.Dropped.Select(one => one.What));
        Assert.Contains(file.Warnings, warning => warning.Contains("because they are empty or zero"));
    }

    [Fact]
    public void Spectra_give_the_transfer_function_that_made_them_in_spite_of_noise_on_H()
    {
        var random = new Random(3);
        Complex Draw() => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
        Complex zxy = new(30, 20), zyx = new(-25, -35), tzx = new(0.2, -0.1);

        // Each field comes twice with opposite noise, which then correlates with nothing else.
        Complex[][] samples = [.. Enumerable.Range(0, 9).Select(_ => (X: Draw(), Y: Draw(), Noise: Draw())).SelectMany(
            h => new[] { 1, -1 }.Select(sign => new[] { h.X + (sign * h.Noise), h.Y, tzx * h.X, zxy * h.Y, zyx * h.X, h.X + h.Y, h.Y }))];
        double Packed(int row, int column) =>
            samples.Select(channels => channels[Math.Max(row, column)] * Complex.Conjugate(channels[Math.Min(row, column)]))
            .Sum(power => row >= column ? power.Real : power.Imaginary);
        var channels = "HX HY HZ EX EY HX HY".Split().Select((type, id) => $">{type[0]}MEAS ID=0{id}.1\n CHTYPE={type}\n");
        folder.With("a.edi",
            $"{Head}{string.Concat(channels)}>=SPECTRASECT\n NCHAN=7\n //7\n0.1 1.1 2.1 3.1 4.1 5.1 6.1\n>SPECTRA FREQ=8 AVGT=18 //49\n" +
            string.Join(' ', Enumerable.Range(0, 49).Select(at => Packed(at / 7, at % 7))));

        var survey = folder.WithMt($"data: a.edi, {Floors}").Load().Mt();
        AssertNear(FieldUnit * zxy, survey.Find(Zxy, 8).Value);
        AssertNear(FieldUnit * zyx, survey.Find(Zyx, 8).Value);
        AssertNear(tzx, survey.Find(Tzx, 8).Value);
    }

    [Fact]
    public void Resistivity_and_a_folded_phase_give_the_impedance()
    {
        folder.With("a.edi", Head + ">FREQ //1\n5\n>RHOYX //1\n100\n>RHOYX.ERR //1\n10\n>PHSYX //1\n45\n>END");
        var (value, std) = folder.WithMt("data: a.edi").Load().Mt().Find(Zyx, 5);
        AssertNear(-Complex.Sqrt(new(0, 2 * Math.PI * 5 * 4e-7 * Math.PI * 100)), value);
        AssertNear(0.05 * value.Magnitude, std);
    }

    [Fact]
    public void A_folder_is_projected_resampled_and_travels_with_its_job()
    {
        Directory.CreateDirectory(folder["sites"]);
        folder.With("sites/a.edi", Impedances).With("sites/notes.txt", "none")
            .With("sites/b.EDI",
            Impedances.Replace("Lofty 1", "Lofty 2").Replace("LAT=-34:58:30", "LAT=34 57.5 S").Replace("  1 4\n", "  2 8\n"));
        var file = folder.WithMt($"data: sites, {Floors}, select: {{frequencies: [1, 2], components: [zxy]}}").Load();

        // A minute of latitude there is 1,849 m.
        Assert.Equal(1849, file.Mt().Stations[1].At.Y - file.Mt().Stations[0].At.Y, 0.5);
        AssertNear(FieldUnit * Math.Sqrt(2) * (new Complex(30, 40) + (new Complex(5, 12) / 2)) / 2, file.Mt().Find(Zxy, 2).Value);
        Assert.Contains(file.Warnings, warning => warning.StartsWith("1 of the 4 selected values", StringComparison.Ordinal));
        Assert.Equal<MtDatum>(file.Mt().Data, JobFile.Load(file.Bundle()).Mt().Data);

        file.WriteResults(new([.. new double[6]], new("tensor", 1), [], [], 1) { Inversion = ModemTests.Model }, folder["out"]);
        Assert.Contains("+proj=tmerc +lat_0=-34.9667 +lon_0=138.7 ", File.ReadAllText(folder["out/summary.json"]));
    }

    [Fact]
    public void The_projection_has_the_meridian_arc_and_the_scale_of_the_ellipsoid()
    {
        Assert.Equal(4_984_944.378, new Projection(0, 10).Project(45, 10).North, 0.01);
        Assert.Equal(788.4684, new Projection(45, 179.995).Project(45, -179.995).East, 0.001);
    }

    [Theory]
    [InlineData("-0:30:00", -0.5)]
    [InlineData("+127:13:48", 127.23)]
    [InlineData("12:30", 12.5)]
    [InlineData("W 106°15'36\"", -106.26)]
    [InlineData("-30.25", -30.25)]
    public void Angles_have_many_spellings(string text, double degrees) => Assert.Equal(degrees, Projection.ParseAngle(text)!.Value, 1e-12);

    [Theory]
    [InlineData("-34:58:30", "-34:78:30", "a.edi line 2: LAT is '-34:78:30'. Give degrees")]
    [InlineData("  1 4\n", "  1 4 5\n", "a.edi line 14: ZXXR has 2 values, but needs 3.")]
    [InlineData(">HEAD", "HEAD", "a.edi: it has no >HEAD")]
    [InlineData("NaN", "NaN", "a.edi: station Mt Lofty 1 has no error for zxx at 4 Hz. Add 'floors:")]
    public void A_fault_is_named_with_its_line(string old, string replacement, string expected) =>
        Assert.StartsWith(expected, folder.With("a.edi", Impedances.Replace(old, replacement)).WithMt("data: a.edi").Error());
}
