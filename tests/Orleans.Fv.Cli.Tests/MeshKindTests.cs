using Orleans.Fv.Physics;

namespace Orleans.Fv.Cli.Tests;

public sealed class MeshKindTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Theory, InlineData("octree", "model.msh"), InlineData("curvilinear", "model-nodes.csv"), InlineData("cylindrical", null)]
    public async Task A_job_finds_an_anisotropic_bed_and_a_new_job_reads_the_model(string kind, string? meshFile)
    {
        var ground = kind == "cylindrical" ? "" : ", topography: ground.csv";
        string Job(string bodies, string data) => $$"""
            mesh: {type: {{kind}}, accuracy: coarse}
            model: {layers: [{top: 0, resistivity: 100}], bodies: [{{bodies}}]{{ground}}}
            survey: {method: dc, data: {{data}}, elevation: relative, errors: {relative: 0.03} }
            inversion: {parameters: horizontal-vertical}
            """;
        File.WriteAllText(space["ground.csv"], "x,y,z\n-200,0,-20\n200,0,20\n");
        File.WriteAllLines(space["survey.csv"], ["ax,ay,az,bx,by,bz,mx,my,mz,nx,ny,nz",
            .. Enumerable.Range(0, 9).Select(i => $"0,0,{i / 3 * -10},,,,{15 + (i % 3 * 15)},0,0,{30 + (i % 3 * 15)},0,0")]);
        File.WriteAllText(space["truth.yaml"], Job("{layer: {top: -8, bottom: -30}, resistivity: [20, 20, 40]}", "survey.csv"));
        File.WriteAllText(space["job.yaml"], Job("", "truth/data.csv"));
        await space.SolveAsync(JobKind.Forward, "truth.yaml", "truth");
        await space.SolveAsync(JobKind.Inversion, "job.yaml");

        var summary = space.Json("results/summary.json");
        Assert.Equal(kind, (string?)summary["mesh"]!["type"]);
        Assert.InRange((double)summary["iterations"]![0]!["rms"]!, 5, double.MaxValue);
        Assert.InRange((double)summary["rms"]!, 0, 1);
        Assert.InRange(space.Column("results/model.csv", "resistivity").Min(), 1, 50);
        Assert.NotEqual(space.Column("results/model.csv", "resistivity"), space.Column("results/model.csv", "vertical_resistivity"));
        if (meshFile is not null)
        {
            File.WriteAllText(space["again.yaml"], $"mesh: {{file: results/{meshFile}}}\nmodel: {{file: results/model.res}}\nsurvey: {{method: dc, data: survey.csv, elevation: relative}}");
            await space.SolveAsync(JobKind.Forward, "again.yaml", "again");
            Assert.InRange(space.Column("again/data.csv", "value")[1] / space.Column("truth/data.csv", "value")[1], 0.5, 2);
        }
    }

    [Fact]
    public void The_manual_shows_the_table_that_jobs_are_checked_against()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder!.FullName, "Orleans.Fv.sln")))
        {
            folder = folder.Parent;
        }

        Assert.Contains(string.Join('\n', Capabilities.Table),
            File.ReadAllText(Path.Combine(folder.FullName, "docs", "meshes.md")).ReplaceLineEndings("\n"));
    }
}
