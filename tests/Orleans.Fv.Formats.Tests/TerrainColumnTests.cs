namespace Orleans.Fv.Formats.Tests;

public sealed class TerrainColumnTests : IDisposable
{
    private const string Header = "terrain_factor,terrain_apparent_resistivity";
    private const string Level = "model: {layers: [{top: 0, resistivity: 70}]}";
    private const string Hilly = "model: {layers: [{resistivity: 70}], topography: ground.csv}";
    private const string Dc = "{method: dc, data: rows.csv, elevation: relative}";

    // A pole-pole of 10 m, whose factor is 20π, and a dipole on an equipotential.
    private readonly JobFolder folder = new JobFolder()
        .With("rows.csv", "ax,ay,az,bx,by,bz,mx,my,mz,nx,ny,nz\n0,0,0,,,,10,0,0,,,\n0,0,0,,,,0,10,0,0,-10,0\n")
        .With("ground.csv", "x,y,z\n-200,0,-20\n200,0,20\n");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Level_ground_has_the_factor_of_a_half_space() => Assert.Equal([Header, "62.831853,125.66371", ","], LastColumns(Level, Dc));

    [Fact]
    public void Electrodes_as_given_on_level_layers_keep_the_columns_of_the_first_release() =>
        Assert.Equal("value,apparent_resistivity", LastColumns(Level, "{method: dc, data: rows.csv}")[0]);

    [Fact]
    public void A_factor_that_is_unknown_or_infinite_is_left_empty()
    {
        Assert.Equal([Header, ",", ","], LastColumns(Hilly, Dc));
        Assert.Equal([Header, ",", ","], LastColumns(Hilly, Dc, double.NaN, double.PositiveInfinity));
        Assert.Equal([Header, "55,110", ","], LastColumns(Hilly, Dc, 55, 3e17));
    }

    [Theory, Slow, InlineData("1e8", "62.831853,125.66371"), InlineData("70", ",")]
    public void A_grid_is_level_unless_its_air_makes_relief(string topEastCell, string expected)
    {
        folder.With("cells.msh", "2 2 2\n-50 -50 20\n2*50\n2*50\n2*20\n")
            .With("cells.res", $"1e8\n70\n{topEastCell}\n70\n1e8\n70\n1e8\n70\n");
        Assert.Equal(expected, LastColumns("mesh: {file: cells.msh}\nmodel: {file: cells.res}", "{method: dc, data: rows.csv}")[1]);
    }

    [Fact]
    public void Each_survey_has_its_own_factors_after_the_elevations_of_all()
    {
        const string Mt = "{method: mt, stations: [[0, 0, 0]], frequencies: [1], components: [zxy]}";
        Assert.Equal(
            [Header, "5,10", "6,12", ",", "7,14", "8,16"], LastColumns(Hilly, $"[{Dc}, {Mt}, {Dc}]", 5, 6, double.NaN, double.NaN, 7, 8));
        Assert.EndsWith(",8,16", File.ReadLines(folder["out/data-3.csv"]).Last());
    }

    private string[] LastColumns(string model, string survey, params double[] factors)
    {
        var file = folder.With("job.yaml", $"{model}\nsurvey: {survey}").Load(JobKind.Forward);
        var data = Enumerable.Repeat(2.0, file.Job.Simulation.Surveys.Sum(one => one.ValueCount));
        file.WriteResults(new([.. data], new("tensor", 8), [], [], 1) { TerrainFactors = [.. factors] }, folder["out"]);
        return [.. File.ReadLines(folder["out/data.csv"]).Select(line => string.Join(',', line.Split(',')[^2..]))];
    }
}
