using System.Text;
using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.Tests.MappedJob;

namespace Orleans.Fv.Formats.Tests;

public sealed class SurveySystemTests
{
    private const string Flight = """
        / Made up\0\0
        /DUMMY
        / -888.8
        /   X    Y  ALT  I1  Q1  I2  Q2
        /==== ==== ==== === === === ===
        //Flight 3
        Line  10
         100  200   30  11  12  21  22
         110  200   31   *  14  23  24
         120  200   32  15  16  -888.8 26
        Tie 10
         500  300   40  17  18  27  28
         500  290   41  19  20  29  30
        """;

    private const string Bird = """
        method: fdem, columns: {height: ALT, real: I*, imag: Q*},
        system: {coils: [{frequency: 900, geometry: hcp, separation: 8}, {frequency: 5000, geometry: coaxial, separation: 8, scale: 0.5}]}
        """;

    private const string Decays = "/ X Y H DB[0] DB[1] DX[0] DX[1]\nLine 1\n0 0 30 8 2 -4 -1\n0 20 30 6 1 -3 -2\n";

    private const string Frame = """
        method: tdem, columns: {height: H, value: {column: [DB, DX], unit: pV/(A m^4)}},
        system: {loop: {area: 300, turns: 4, current: 90}, receiver: [{offset: [-12, 1, 2]}, {offset: [-13, 0, 0], axis: x}],
        gates: {start: [10, 20], width: [10, 30], unit: us},
        waveform: {time: [-10, -5, 0, 0.002], current: [0, 100, 100, 0], unit: ms, base-frequency: 25, bipolar: true}}
        """;

    private static string Padded => Flight.Replace("\\0", "\0");

    [Fact]
    public void Coils_follow_each_lines_heading_and_coaxial_ppm_change_sign()
    {
        var job = Load(Bird, Padded);
        Assert.Equal(
            [
                "10,s8,96,200,30,hz-ppm,,11,12", "10,s8-x,96,200,30,h-ppm,90,-10.5,-11", "10,s9-x,106,200,31,h-ppm,90,-11.5,-12",
                "10,s10,116,200,32,hz-ppm,,15,16", "T10,s12,500,304,40,hz-ppm,,17,18", "T10,s12-x,500,304,40,h-ppm,180,-13.5,-14",
            ],
            job.Rows("line,source,x,y,z,component,azimuth,real,imag")[..6]);
        Assert.Equal(["104,200,30,z", "104,200,30,1 0 0"], job.Tables[0].Table.Sources!.Rows("x,y,z,direction")[..2]);
        Assert.Contains("s12-x,500,296,0 -1 0", job.Tables[0].Table.Sources!.Rows("name,x,y,direction"));
        Assert.True(job.Job.Simulation.Surveys[0].IsRelativeToGround);
        Assert.Equal(2, job.Tables[0].Table.Dropped.Count);
    }

    /// <summary>A perfect conductor gives the field of the transmitter's image, which instruments show as positive.</summary>
    [Theory]
    [InlineData("hcp")]
    [InlineData("vcp")]
    [InlineData("coaxial")]
    [InlineData("perpendicular")]
    public void A_positive_reading_has_the_sign_of_a_conductor(string geometry)
    {
        var job = Load(
            $"method: fdem, system: {{coils: {{frequency: 900, geometry: {geometry}, separation: 4}}}}",
            "x,y,z,real,imag\n0,0,20,5,5\n6,8,20,5,5\n");
        var survey = (FdemSurvey)job.Job.Simulation.Surveys[0];
        var (coil, datum) = ((MagneticDipole)survey.Sources[0], survey.Data[0]);
        var (sin, cos) = double.SinCosPi(datum.Azimuth / 180);
        Meshes.Vector3D axis = datum.Component == FdemComponent.HzPpm ? new(0, 0, 1) : new(sin, cos, 0);
        double Field(Meshes.Vector3D at, Meshes.Vector3D moment)
        {
            static double Dot(Meshes.Vector3D a, Meshes.Vector3D b) => (a.X * b.X) + (a.Y * b.Y) + (a.Z * b.Z);
            var r = datum.At - at;
            return ((3 * Dot(r, moment) * Dot(r, axis) / Dot(r, r)) - Dot(moment, axis)) / Math.Pow(r.Length(), 3);
        }

        var (at, direction) = (coil.At, coil.Direction);
        var primary = geometry == "perpendicular" ? -1 : Field(at, direction);
        var ratio = Field(at with { Z = -at.Z }, direction with { Z = -direction.Z }) / primary;
        Assert.Equal(5 * Math.Sign(ratio), job.Tables[0].Table.Rows[0].Number("real"));
        Assert.Equal(4, (datum.At - at).Length(), 1e-5);
    }

    [Theory]
    [InlineData("lines: T*", "s12 s13")]
    [InlineData("lines: [10]", "s8 s10")]
    [InlineData("every: 2", "s8 s10 s12")]
    public void Some_lines_or_soundings_are_taken(string key, string expected) =>
        Assert.Equal(expected.Split(' '), Load($"{key}, {Bird}", Padded).Rows("source").Where(name => !name.Contains('-')));

    [Fact]
    public void An_apparent_conductivity_is_a_quadrature() => Assert.Equal(
        ["1500,7895.684,0,-1"],
        Load(
            "method: fdem, columns: {z: 1, heading: 0, real: IP, imag: Cond}, " +
            "system: {coils: {frequency: 1e4, geometry: hcp, separation: 2}}",
            "x,y,Cond [mS/m],IP [ppt]\n0,0,100,1.5\n").Rows("real,imag,x,y"));

    [Fact]
    public void A_loop_has_gates_offsets_a_waveform_and_the_sign_of_a_decay()
    {
        var job = Load(Frame, Decays);
        Assert.Equal(
            [
                "1e-05,2e-05,-1,-12,32,dbzdt,,-8e-12", "2e-05,5e-05,-1,-12,32,dbzdt,,-2e-12",
                "1e-05,2e-05,0,-13,30,dbdt,0,4e-12", "2e-05,5e-05,0,-13,30,dbdt,0,1e-12",
            ],
            job.Rows("time,time_end,x,y,z,component,azimuth,value")[..4]);
        var survey = (TdemSurvey)job.Job.Simulation.Surveys[0];
        Assert.Equal<WaveformPoint>([new(-0.01, 0), new(-0.005, 1), new(0, 1), new(2e-6, 0)], survey.Waveform);
        Assert.Equal((0.04, true), (survey.Period, survey.IsBipolar));
    }

    [Theory]
    [InlineData("pV/(A m^4)", "1", "-8e-12")]
    [InlineData("nV/(A turns m^2)", "300", "-8e-09")]
    [InlineData("nV/Am2", "1200", "-8e-09")]
    [InlineData("nT/s", "108000", "-8e-09")]
    [InlineData("uV/A", "1200", "-2e-07")]
    public void The_unit_tells_the_strength_of_the_source(string unit, string moment, string value)
    {
        var job = Load(Frame.Replace("pV/(A m^4)", unit).Replace("offset", "area: 40, offset"), Decays);
        Assert.Equal((moment, value), (job.Tables[0].Table.Sources!.Rows("moment")[0], job.Rows("value")[0]));
    }

    [Fact]
    public void A_loop_that_receives_runs_anticlockwise_and_keeps_its_sign()
    {
        var job = Load(
            "method: tdem, columns: {height: 0, heading: 90, value: {column: G1, unit: mV/A}}, " +
            "system: {loop: {corners: [[0, 0], [0, 9], [9, 0]]}, receiver: loop, gates: {centre: [1e-3]}}",
            "x,y,G1\n0,0,3\n");
        Assert.Equal(["s2,voltage,0.003"], job.Rows("receiver,component,value"));
        Assert.Equal(["9,0", "0,9", "0,0", "9,0"], job.Tables[0].Table.Sources!.Rows("x,y"));
    }

    [Theory]
    [InlineData("/DUMMY", "/FREQUENCY\n/ 900 5000\n/COILGEOMETRY\n/ 1 4\n/DUMMY", "5000 Hz its header has COILGEOMETRY 4")]
    [InlineData("/DUMMY", "/FREQUENCY\n/ 900 5500\n/DUMMY", "5000 Hz its header lists no such frequency")]
    [InlineData(" 2", " -2", "most values of Q2 are negative")]
    [InlineData(" 500  290", "Line 3\n 500  290", "line 12: this sounding has no neighbour")]
    public void What_speaks_against_the_description_is_warned_of(string old, string replacement, string expected) =>
        Assert.Contains(Load(Bird, Padded.Replace(old, replacement)).Warnings, warning => warning.Contains(expected));

    [Theory]
    [InlineData(", unit: pV/(A m^4)", "", "has no unit for DB[0]")]
    [InlineData("pV/(A m^4)", "uV", "receiver has no 'area'")]
    [InlineData("[DB, DX]", "DB", "has 2 of 'value' (DB[0], DB[1]), but 4 of 'time'")]
    [InlineData("tdem,", "tdem, lines: 2,", "survey.lines names '2', which the data do not have.")]
    [InlineData("tdem,", "tdem, elevation: absolute,", "a 'height' counts from the ground")]
    [InlineData("tdem,", $"tdem, {OneSource},", "survey.sources cannot go with 'system'")]
    public void A_mistake_in_a_system_is_named(string old, string replacement, string expected) =>
        Assert.Contains(expected, Error(Frame.Replace(old, replacement), Decays));

    [Fact]
    public void A_Geosoft_file_without_a_mapping_is_named() =>
        Assert.Contains("a Geosoft XYZ file does not say what its columns mean", Error("method: fdem", Padded));

    [Fact, Slow]
    public void A_damaged_file_or_system_is_read_or_refused()
    {
        Mutations.Check(Encoding.UTF8.GetBytes(Padded), bytes => Load(Bird, bytes));
        Mutations.Check(Encoding.UTF8.GetBytes(Frame), bytes => Load(Encoding.UTF8.GetString(bytes), Decays));
    }
}
