namespace Orleans.Fv.Formats.Tests;

public sealed class ElevationTests : IDisposable
{
    // The rock rises out of the sea to the east: its top is at a tenth of x.
    private const string Coast = """
        mesh: {type: curvilinear}
        model:
          layers: [{top: 0, resistivity: 0.3}]
          bodies: [{layer: {top: floor.csv}, resistivity: 1}]
        """;

    private const string Towed = "sources: [{name: tx, type: wire, path: [[-900, 0, 30], [-700, 0, 30]]}], elevation: seafloor";
    private const string Receivers = "receivers: [[-400, 0, 0], [250, 0, 2]], components: [hz]";

    private readonly JobFolder folder =
        new JobFolder().With("floor.csv", "x,y,z\n-5000,-5000,-500\n-5000,5000,-500\n5000,-5000,500\n5000,5000,500\n");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("seafloor", "-120", "30")]
    [InlineData("surface", "0", "30")]
    [InlineData("relative", "-7", "23")]
    [InlineData("given", "-7", "-7")]
    public void Stations_at_sea_and_on_land_have_the_elevation_that_was_used(string elevation, string atSea, string onLand) => Assert.Equal(
        ["elevation_used", atSea, onLand],
        LastColumns(
            1, $"method: mt, stations: [[-1200, 0, -7], [300, 0, -7]], frequencies: [1], components: [zxy], elevation: {elevation}"));

    [Theory]
    [InlineData("method: fdem, frequencies: [1]")]
    [InlineData("method: tdem, times: [0.1]")]
    public void Sources_and_receivers_count_their_height_from_the_solid_ground(string method) => Assert.Equal(
        ["elevation_used,source_elevation_used", "-40,-50", "27,-50"], LastColumns(2, $"{method}, {Towed}, {Receivers}"));

    [Fact]
    public void So_do_electrodes_and_a_remote_one_has_no_elevation()
    {
        folder.With("poles.csv", "ax,ay,az,bx,by,bz,mx,my,mz,nx,ny,nz\n-300,0,4,,,,-100,0,0,200,0,0\n");
        Assert.Equal(
            ["a_elevation_used,b_elevation_used,m_elevation_used,n_elevation_used", "-26,,-10,20"],
            LastColumns(6, "method: dc, data: poles.csv, elevation: seafloor").Select(line => string.Join(',', line.Split(',')[..4])));
    }

    [Fact]
    public void A_result_that_is_read_as_data_gets_its_elevations_anew_and_once()
    {
        LastColumns(1, "method: mt, stations: [[-1200, 0, -7]], frequencies: [1], components: [zxy], elevation: seafloor");
        File.Move(folder["out/data.csv"], folder["first.csv"]);

        Assert.Equal(["elevation_used", "0"], LastColumns(1, "method: mt, data: first.csv, elevation: surface"));
        Assert.Equal(File.ReadLines(folder["first.csv"]).First(), File.ReadLines(folder["out/data.csv"]).First());
    }

    private string[] LastColumns(int count, string survey)
    {
        var file = folder.With("job.yaml", $"{Coast}\nsurvey: {{{survey}}}").Load(JobKind.Forward);
        var data = Enumerable.Range(1, file.Job.Simulation.Surveys[0].ValueCount).Select(value => (double)value);
        file.WriteResults(new([.. data], new("curvilinear", 8), [], [], 1), folder["out"]);
        return [.. File.ReadLines(folder["out/data.csv"]).Select(line => string.Join(',', line.Split(',')[^count..]))];
    }
}
