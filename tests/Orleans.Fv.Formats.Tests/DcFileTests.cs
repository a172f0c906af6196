using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

public sealed class DcFileTests : IDisposable
{
    public const string General = "a line\n2\n11\n0\nType of measurement (0=app. resistivity,1=resistance)\n1\n2\n1\n0\n" +
        "Error estimate for data present\nType of error estimate (0=same unit as data)\n0\n4 0 5 6 4 2 5 4 4.5 0.7 0.02\n3 0 5 2 5 4 4.5 -0.3 0.01\n0\n0\n";

    public const string Sloping = "a slope\n5\n1\n1\n0\n0\n0 5 62.8318530718\n2\n3\n0 100\n10 106\n20 106\n1\n0\n0\n";
    public const string Line = "a line\n 2 1 1\n10 20 1\n40 30 .5 .01\n20 20 1\n50 60 -.25 .02\n";

    private readonly JobFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Line, "10 0 0, 20 0 0, 40 0 0, 30 0 0", 0.5, true)]
    [InlineData("COMMON_CURRENT\n! surface\n1\n10 20 1\n40 30 .5 .01\n", "10 0 0, 20 0 0, 40 0 0, 30 0 0", 0.5, true)]
    [InlineData("COMMON_CURRENT\n1\n10 -1 20 -2 1\n40 -3 40 -3 .5 .01\n", "10 0 -1, 20 0 -2, 40 0 -3, ", 0.5, false)]
    [InlineData("! simple\n10 10 40 30 .5 .01\n10 20 50 60 .3 .01\n", "10 0 0, , 40 0 0, 30 0 0", 0.5, true)]
    [InlineData("! surface\n10 1 20 2 1\n40 3 30 4 .5 .01\n", "10 1 0, 20 2 0, 40 3 0, 30 4 0", 0.5, true)]
    [InlineData(General, "0 0 5, 6 0 4, 2 0 5, 4 0 4.5", 0.7, false)]
    [InlineData(Sloping, "0 0 100, 13 0 106, 4 0 103, 8 0 106", 2, false)]
    [InlineData("wenner\n1\n1\n1\n1\n0\n13 2 12.5663706144\n0\n", "10 0 0, 16 0 0, 12 0 0, 14 0 0", 1, true)]
    [InlineData("dipoles\n1\n3\n1\n0\n0\n10,1,2,75.3982236862\n0\n", "11 0 0, 10 0 0, 13 0 0, 14 0 0", 1, true)]
    [InlineData("reversed\n1\n6\n1\n0\n1\nChargeability\nmV/V\n0,1\n10,1,-2,37.6991118431,7\n0\n", "13 0 0, , 11 0 0, 10 0 0", 1, true)]
    [InlineData("schlumberger\n1\n7\n1\n1\n0\n12.5 1 2 18.8495559215\n", "10 0 0, 15 0 0, 12 0 0, 13 0 0", 1, true)]
    public void The_first_datum_has_its_electrodes_and_its_resistance(string text, string electrodes, double resistance, bool isOnSurface)
    {
        var survey = Read(text);

        Assert.Equal(electrodes, string.Join(", ", survey.Data[0].Poles().Select(pole => pole is { } at ? RowFacts.Name(at) : "")));
        Assert.Equal(resistance, survey.Observed!.Values[0], 1e-9);
        Assert.Equal(isOnSurface, survey.IsRelativeToGround);
    }

    [Theory]
    [InlineData("a\n1\n1\n1\n1\n0\n3 2 9\n5 2 9\n0\n", "line 8: more rows follow than the count of data announces")]
    [InlineData("a\n1\n1\n2\n1\n0\n3 2 9\n0\n", "line 8: found '0', but a datum of array 1 has 3 numbers")]
    [InlineData("a\n1\n1\n1\n1\n0\n3 2 9,5\n0\n", "use decimal points")]
    [InlineData("a\n1\n12\n1\n1\n0\n", "line 3: array 12 is not read")]
    public void A_mistake_is_named_with_its_line(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Read(text)).Message);

    [Theory, InlineData("ubc"), InlineData("bert"), InlineData("res2dinv"), InlineData("csv")]
    public void Data_come_back_from_every_format(string format)
    {
        new Conversion(folder.With("line.dat", General)["line.dat"], folder["out.dat"]) { Format = format }.Run();
        var (before, after) = (Load("line.dat", ""), Load("out.dat", ""));

        Assert.Equal<DcDatum>(before.Data, after.Data);
        Assert.Equal<double>([0.7, -0.3], after.Observed!.Values);
        Assert.Equal([0.02, 0.01], after.Observed.StandardDeviations, (a, b) => Math.Abs(a - b) < 1e-15);
    }

    [Fact]
    public void What_a_format_cannot_hold_is_said_and_nothing_is_overwritten()
    {
        folder.With("a.csv", "ax,ay,az,bx,by,bz,mx,my,mz,nx,ny,nz,value,crew\n0,0,0,,,,5,1,0,,,,2,Ann\n");
        var conversion = new Conversion(folder["a.csv"], folder["a.obs"]);
        conversion.Run();

        Assert.EndsWith("cannot hold the column 'crew'.", Assert.Single(conversion.Files.Warnings));
        Assert.Equal(new DcDatum(default, null, new Vector3D(5, 1, 0), null), Assert.Single(Load("a.obs", ", errors: {floor: 1}").Data));
        Assert.Contains("already exists", Assert.Throws<InputException>(new Conversion(folder["a.csv"], folder["a.obs"]).Run).Message);
        Assert.Contains("is an input",
            Assert.Throws<InputException>(new Conversion(folder["a.csv"], folder["a.csv"]) { Overwrites = true }.Run).Message);
        Assert.Contains("differ in y",
            Assert.Throws<InputException>(new Conversion(folder["a.csv"], folder["a.dat"]) { Format = "res2dinv" }.Run).Message);
    }

    private DcSurvey Read(string text)
    {
        folder.With("line.dat", text);
        return Load("line.dat", ", errors: {floor: 1}");
    }

    private DcSurvey Load(string name, string keys) => (DcSurvey)folder
        .With("job.yaml", $"model: {{layers: [{{top: 0, resistivity: 9}}]}}\nsurvey: {{method: dc, data: {name}{keys}}}")
        .Load().Job.Simulation.Surveys[0];
}
