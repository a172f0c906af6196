namespace Orleans.Fv.Cli.Tests;

public sealed class TerrainTests : IDisposable
{
    private const double Resistivity = 70;

    private readonly Workspace space = new();

    public TerrainTests()
    {
        space.Write("ridge.csv", "x,y,z\n-60,-900,0\n-60,900,0\n0,-900,24\n0,900,24\n60,-900,0\n60,900,0\n");
        space.Write("survey.csv", "ax,ay,az,bx,by,bz,mx,my,mz,nx,ny,nz\n-30,0,0,30,0,0,-10,0,0,10,0,0\n-30,0,0,-10,0,0,10,0,0,30,0,0\n");
    }

    public void Dispose() => space.Dispose();

    [Fact]
    public async Task Uniform_ground_under_a_ridge_shows_its_resistivity_only_with_the_factor_of_the_terrain()
    {
        space.Write("truth.yaml", Job("survey.csv") + "\noutput: [fields]");
        space.Write("job.yaml", Job("truth/data.csv"));
        await space.SolveAsync(JobKind.Forward, "truth.yaml", "truth");
        await space.SolveAsync(JobKind.Inversion, "job.yaml");

        foreach (var table in new[] { "truth/data.csv", "results/data.csv" })
        {
            Assert.Equal([Resistivity, Resistivity], space.Column(table, "terrain_apparent_resistivity"), (a, b) => Math.Abs(a - b) < 0.01);
            Assert.All(space.Column(table, "apparent_resistivity"), value => Assert.NotInRange(value / Resistivity, 0.95, 1.05));
            Assert.Equal(Resistivity, space.Column(table, "terrain_factor")[0] * space.Column(table, "value")[0], 0.01);
            Assert.Distinct(File.ReadLines(space[table]).First().Split(','));
        }
    }

    private static string Job(string data) => $$"""
        mesh: {accuracy: coarse}
        model: {layers: [{resistivity: {{Resistivity}} }], topography: ridge.csv}
        survey: {method: dc, data: {{data}}, elevation: relative, errors: {relative: 0.03} }
        """;
}
