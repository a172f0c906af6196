using System.Numerics;
using static Orleans.Fv.Formats.Tests.MtFolder;
using static Orleans.Fv.Physics.MtComponent;

namespace Orleans.Fv.Formats.Tests;

/// <summary>What an EDI file says about its numbers is honoured or named, and a fault costs no more than it spoils.</summary>
public sealed class EdiMeaningTests : IDisposable
{
    internal const string Station = """
        >HEAD
          DATAID=k1 LAT=47.5 LONG=17.5 ELEV=120
        >INFO
        >=DEFINEMEAS
        >HMEAS ID=1 CHTYPE=HX AZM=0
        >HMEAS ID=2 CHTYPE=HY AZM=90
        >EMEAS ID=3 CHTYPE=EX X=0 Y=0 X2=60 Y2=0
        >EMEAS ID=4 CHTYPE=EY X=0 Y=0 X2=0 Y2=60
        >=MTSECT
        >FREQ //2
          8 2
        >ZXXR //2
          1 1
        >ZXXI //2
          2 2
        >ZXYR //2
          30 15
        >ZXYI //2
          40 20
        >ZXY.VAR //2
          9 4
        >ZYXR //2
          -6 -3
        >ZYXI //2
          -8 -4
        >ZYYR //2
          3 3
        >ZYYI //2
          5 5
        >END

        """;

    private static readonly Complex Xx = new(1, 2), Xy = new(30, 40), Yx = new(-6, -8), Yy = new(3, 5);

    private readonly JobFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(">ZXYR", "!** a remark **!\n>ZXYR", FieldUnit, 1)]
    [InlineData("  30 15\n", "  30,0 15,0\n", FieldUnit, 1)]
    [InlineData("  30 15\n", "  30,15\n", FieldUnit, 1)]
    [InlineData("-6 -3", "-6.0E+00-3.0E+00", FieldUnit, 1)]
    [InlineData(">INFO", "UNITS=Ohm\n>INFO", 1, 1)]
    [InlineData(">INFO", "UNITS=millivolts_per_kilometer_per_nanotesla\n>INFO", FieldUnit, 1)]
    [InlineData(">INFO", ">INFO\ntransfer_function.units = [V/m]/[T]", 4e-7 * Math.PI, 1)]
    [InlineData(">INFO", ">INFO\ntransfer_function.sign_convention = -", FieldUnit, -1)]
    [InlineData(">INFO", ">INFO\nSIGNCONVENTION=exp(- i\\omega t)", FieldUnit, -1)]
    public void Spellings_units_and_signs_are_honoured(string old, string replacement, double unit, int sign)
    {
        var file = Load(Station.Replace(old, replacement));
        AssertNear(unit * new Complex(30, sign * 40), file.Mt().Find(Zxy, 8).Value);
        AssertNear(unit * 3, file.Mt().Find(Zxy, 8).Std);
        Assert.Equal(8, file.Mt().Data.Length);
        Assert.Empty(file.Tables[0].Table.Dropped);
    }

    [Theory]
    [InlineData("")]
    [InlineData(">ZROT //2\n90 90\n")]
    public void Geomagnetic_axes_are_turned_once(string angles)
    {
        var text = Station.Replace(">INFO", "COORDINATE_SYSTEM=Geomagnetic North\nDECLINATION=90\n>INFO").Replace(">END", angles + ">END");
        AssertNear(-FieldUnit * Yx, Load(text).Mt().Find(Zxy, 8).Value);
    }

    [Fact]
    public void Data_as_measured_with_a_skew_dipole_are_squared_up()
    {
        // A dipole at 45° reads (Ex + Ey) / √2.
        var survey = Load(Station.Replace("X2=0 Y2=60", "X2=60 Y2=60").Replace("R //", "R ROT=NONE //")).Mt();
        AssertNear(FieldUnit * Xy, survey.Find(Zxy, 8).Value);
        AssertNear(FieldUnit * ((Math.Sqrt(2) * Yx) - Xx), survey.Find(Zyx, 8).Value);
        AssertNear(FieldUnit * ((Math.Sqrt(2) * Yy) - Xy), survey.Find(Zyy, 8).Value);
    }

    [Theory]
    [InlineData(">INFO", "COORDINATE_SYSTEM=geomagnetic\n>INFO", "gives no declination", 8)]
    [InlineData(">INFO", "DECLINATION=12\n>INFO", "does not say which north", 8)]
    [InlineData(">INFO", "UNITS=counts\n>INFO", "the units 'counts' are not known", 8)]
    [InlineData(">INFO", "DATUM=NAD27\n>INFO", "the datum is 'NAD27'", 8)]
    [InlineData(" ELEV=120", "", "it gives no elevation", 8)]
    [InlineData("X2=0 Y2=60", "X2=20 Y2=60", "do not form one right-angled frame", 8)]
    [InlineData("ZXYR //", "ZXYR ROT=TURN //", "name the angles 'TURN'", 8)]
    [InlineData(">END", ">SHIFT //2\n1 2\n>END", "not known, and were passed over: 'SHIFT'", 8)]
    [InlineData(">END", ">ZXYR //2\n1 2\n>END", "repeated blocks was read: 'ZXYR'", 8)]
    [InlineData(">END", ">=MTSECT\n>TXR //2\n1 2\n>TXI //2\n1 2\n>END", "only the first station", 8)]
    [InlineData(">END", "", "it has no >END", 8)]
    [InlineData("40 20", "40 x", "line 19 has 'x' for a value of ZXYI", 7)]
    [InlineData("30 15", "30", "ZXYR has 1 values, but needs 2", 6)]
    [InlineData(">ZYXR", ">OTHER", "ZYXI has no ZYXR", 6)]
    [InlineData("8 2", "8 0", "their frequency is empty", 4)]
    public void What_is_not_honoured_is_named(string old, string replacement, string expected, int count)
    {
        var file = Load(Station.Replace(old, replacement));
        Assert.Contains(file.Warnings, warning => warning.Contains(expected));
        Assert.Equal(count, file.Mt().Data.Length);
    }

    [Fact]
    public void Errors_from_spectra_count_the_estimates_once()
    {
        // H has unit power, Ex = 6 Hy, and 4 of its power is noise.
        var head = Station[..Station.IndexOf(">=MTSECT", StringComparison.Ordinal)];
        var survey = Load(head + ">=SPECTRASECT\n//3\n1 2 3\n>SPECTRA FREQ=8 AVGT=25 AVGF=25 //9\n1 0 0\n0 1 0\n0 6 40\n>END").Mt();
        AssertNear(FieldUnit * 6, survey.Find(Zxy, 8).Value);
        AssertNear(FieldUnit * 0.4, survey.Find(Zxy, 8).Std);
    }

    [Fact]
    public void On_a_named_map_the_tensor_is_turned_to_its_grid()
    {
        folder.With("a.edi", Station).WithMt("data: a.edi, floors: {impedance: 0.001}");
        var survey = folder.With("job.yaml", "crs: 32633\n" + File.ReadAllText(folder["job.yaml"])).Load().Mt();

        // East of the central meridian at 15°, grid north lies clockwise of true north.
        var (sin, cos) = Math.SinCos(Math.Atan(double.TanPi(2.5 / 180) * double.SinPi(47.5 / 180)));
        var expected = (cos * cos * Xx) + (sin * cos * (Xy + Yx)) + (sin * sin * Yy);
        Assert.InRange(((survey.Find(Zxx, 8).Value / FieldUnit) - expected).Magnitude, 0, 1e-3);
        Assert.InRange(survey.Stations[0].At.X, 688_000, 688_600);
    }

    [Fact]
    public void An_origin_sets_the_local_map_unless_it_is_far_off_or_the_job_has_a_map()
    {
        folder.With("a.edi", Station).WithMt("data: a.edi, origin: [47.49, 17.5]");
        Assert.Equal(1112, folder.Load(JobKind.Forward).Mt().Stations[0].At.Y, 1.0);
        Assert.Contains(
            "has one already: EPSG:32633",
            folder.With("job.yaml", "crs: 32633\n" + File.ReadAllText(folder["job.yaml"])).Error());
        Assert.Contains("is over 3,000 km from the stations", folder.WithMt("data: a.edi, origin: [17.5, 47.49]").Error());
    }

    private JobFile Load(string text) => folder.With("a.edi", text).WithMt("data: a.edi, floors: {impedance: 0.001}").Load();
}
