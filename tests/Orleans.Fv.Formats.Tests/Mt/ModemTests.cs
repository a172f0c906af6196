using System.Numerics;
using Orleans.Fv.Inversion;
using Orleans.Fv.Meshes;
using static Orleans.Fv.Formats.Tests.MtFolder;
using static Orleans.Fv.Physics.MtComponent;

namespace Orleans.Fv.Formats.Tests;

public sealed class ModemTests : IDisposable
{
    internal const string Data = """
        # a title
        # Period(s) Code GG_Lat GG_Lon X(m) Y(m) Z(m) Component Real Imag Error
        > Off_Diagonal_Impedance
        > exp(-i\omega t)
        > [V/m]/[T]
        > 0.00
        > 45.2 -119.6
        > 1 1
        4.0E+00 A1 41.8 -124.1 300 -200 -15 ZXY 3E+3 -4E+3 250
        > Full_Vertical_Components
        > exp(+i\omega t)
        > []
        > 30
        > 45.2 -119.6
        > 1 1
        4.0E+00 A1 41.8 -124.1 300 -200 -15 TX 0.2 0.1 0.03
        4.0E+00 A1 41.8 -124.1 300 -200 -15 TY 0 0 0.03
        """;

    // Two cells north, three east and two down; the resistivities count through the file.
    internal const string Cells = "# a title\n2 3 2 0 LINEAR\n10 20\n30 40 50\n5 7\n\n1 2\n3 4\n5 6\n\n7 8 9 10 11 1e12\n-100 -200 -3\n0\n";
    internal const string Mask =
        "+---+\n| 1. Grid dimensions |\n+---+\n\n2 3 2\n0.3 0.3\n0.3 0.3\n0.3\n1\n1\n2 4 0.\n1 1\n9 1 1\n1 1 0\n2 2\n2 2 2\n4 4 4\n";

    private readonly JobFolder folder = new JobFolder().With("a.dat", Data).With("a.ws", Cells).With("a.cov", Mask)
        .With("job.yaml", "model: {file: a.ws}\nsurvey: {method: mt, data: a.dat}\ninversion: {mask: a.cov, optimiser: lbfgs}");

    internal static InversionResult Model { get; } = new(
        new TensorMesh(Axis.FromWidths(-7, [3, 4]), Axis.FromWidths(11, [5, 6, 2]), Axis.FromWidths(-9, [8, 4, 2])),
        [.. Enumerable.Range(1, 18).Select(cell => cell > 11 ? 1e-8 : 0.01 * cell)],
        [0],
        [new(0, 1, 0, 0, 0, 0)],
        StopReason.TargetReached);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Data_come_in_our_axes_units_and_sign()
    {
        var survey = folder.Load().Mt();
        Assert.Equal(new Vector3D(-200, 300, 15), Assert.Single(survey.Stations).At);
        AssertNear(4e-7 * Math.PI * new Complex(3e3, 4e3), survey.Find(Zxy, 0.25).Value);
        AssertNear(4e-7 * Math.PI * 250, survey.Find(Zxy, 0.25).Std);
        AssertNear(0.5 * new Complex(0.2, 0.1), survey.Find(Tzy, 0.25).Value);
    }

    [Theory]
    [InlineData("30 120 30 120")]
    [InlineData("30")]
    public void Azimuths_count_from_the_angle_of_their_block(string azimuths)
    {
        var survey = folder.With("a.dat", Data.Replace(" 0.03", $" 0.03 {azimuths}").Replace("> Full", "+ MT\n> Full")).Load().Mt();
        AssertNear(0.5 * new Complex(0.2, 0.1), survey.Find(Tzx, 0.25).Value);
    }

    [Theory]
    [InlineData(" -4E+3 250", " 250", "a.dat line 9 (it has 10 values.")]
    [InlineData("ZXY", "TX", "a.dat line 9 (the component is 'TX'.")]
    [InlineData("-4E+3 250", "-4E+3 250 0 90 10 100", "not at right angles")]
    [InlineData("3E+3", "1E+12", "their value is a placeholder")]
    public void A_bad_line_costs_only_its_datum(string old, string replacement, string expected)
    {
        var file = folder.With("a.dat", Data.Replace(old, replacement)).Load();
        Assert.Equal([Tzx, Tzy], file.Mt().Data.Select(datum => datum.Component));
        Assert.Contains(file.Warnings, warning => warning.Contains(expected));
    }

    [Fact]
    public void Huge_errors_are_none_in_a_file_of_responses_and_are_named_among_others()
    {
        var masked = Data.Replace(" 250", " 1E13");
        Assert.Contains(folder.With("a.dat", masked).Load().Warnings, warning => warning.Contains("1 of its 3 data have huge errors"));
        Assert.Contains("station A1 has no error for zxy", folder.With("a.dat", masked.Replace(" 0.03", " 2E15")).Error());
    }

    [Fact]
    public void Written_codes_are_distinct_short_and_plain_and_each_change_is_named()
    {
        string[] names = ["P 7", "P_7", "a/b", new('x', 41), new('x', 42)];
        folder.With("b.csv", "station,east,north,elevation,frequency,component\n" +
            string.Concat(names.Select((name, east) => $"{name},{east},0,0,1,zxy\n")));
        var conversion = new Conversion(folder["b.csv"], folder["b.dat"]);
        conversion.Run();

        Assert.Equal(
            ["P_7_2", "P_7", "a_b", new('x', 40), new string('x', 38) + "_2"],
            File.ReadLines(folder["b.dat"]).Skip(8).Select(line => line.Split()[1]));
        Assert.Contains(conversion.Files.Warnings, warning => warning.Contains("'P 7' as P_7_2, 'a/b' as a_b"));
        Assert.Contains(folder.WithMt("data: b.csv").Load(JobKind.Forward).Warnings, warning => warning.Contains("'P 7' as P_7_2"));
    }

    [Fact]
    public void A_model_and_its_mask_run_from_north_to_south()
    {
        var job = (InversionJob)folder.Load().Job;
        var grid = job.Simulation.Earth.Grid!;
        Assert.Equal(new Box(new(-200, -80), new(-100, -70), new(-9, 3)), grid.Mesh.Bounds);
        Assert.Equal([8, 10, 1e8, 7, 9, 11, 2, 4, 6, 1, 3, 5], grid.Conductivity.Select(value => Math.Round(1 / value)));
        Assert.Equal([8, 9], Enumerable.Range(0, 12).Where(cell => !job.Region.Mask[cell]));
        Assert.Equal(Optimiser.Lbfgs, job.Settings.Optimiser);
    }

    [Fact]
    public void A_turned_grid_is_the_frame_of_the_data()
    {
        var file = folder.With("a.ws", Cells.Replace("-3\n0\n", "-3\n30\n")).Load();
        AssertNear(new(0.2, 0.1), file.Mt().Find(Tzx, 0.25).Value);
        Assert.Equal(-30, file.Mt().Data[0].Azimuth);
    }

    [Fact]
    public void Results_are_read_back_as_ModEM_files()
    {
        var first = folder.Load();
        first.WriteResults(new([1, 2, 3, 4, 5, 6], new("tensor", 1), [], [], 1) { Inversion = Model }, folder["out"]);
        var again = folder.With("job.yaml", "model: {file: out/model.ws}\nsurvey: {method: mt, data: out/data.dat}").Load();

        Assert.Equal<Physics.MtStation>(first.Mt().Stations, again.Mt().Stations);
        Assert.Equal([1, 2, 3, 4, 5, 6], again.Mt().Observed!.Values.Select(value => Math.Round(value, 8)));
        Assert.Equal(Model.Conductivity[..12], again.Job.Simulation.Earth.Grid!.Conductivity, (a, b) => Math.Abs(a - b) < 1e-10 * a);
        Assert.Equal(Model.Mesh.CellCentre(9), again.Job.Simulation.Earth.Grid.Mesh.CellCentre(9));
    }

    [Theory]
    [InlineData("a.dat", "[V/m]/[T]", "[V/m]/[nT]", "a.dat line 5: the units are '[V/m]/[nT]'. Give [mV/km]/[nT]")]
    [InlineData("a.dat", "Off_Diagonal_Impedance", "Full_Interstation_TF",
        "a.dat line 3: data of the kind 'Full_Interstation_TF' cannot be used.")]
    [InlineData("a.ws", "2 3 2 0", "2 3 3 0", "a.ws line 12: a cell's resistivity is not above zero")]
    [InlineData("a.ws", "2 3 2 0", "9000 9000 9000 0", "a.ws line 2: 9000 x 9000 x 9000 cells are more than the limit")]
    [InlineData("a.cov", "\n2 3 2\n", "\n3 2 2\n", "a.cov line 5: the mask has 3 x 2 x 2 cells, but the model has 2 x 3 x 2.")]
    public void A_fault_is_named_with_its_line(string name, string old, string replacement, string expected) =>
        Assert.StartsWith(expected, folder.With(name, File.ReadAllText(folder[name]).Replace(old, replacement)).Error());
}
