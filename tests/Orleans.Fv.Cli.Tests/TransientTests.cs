namespace Orleans.Fv.Cli.Tests;

public class TransientTests
{
    [Fact]
    public async Task Transients_are_inverted_for_a_buried_conductor()
    {
        using var space = new Workspace();
        static string Job(string bodies, string rows) => $$"""
            mesh: {file: mesh.msh}
            model: {layers: [{top: 0, resistivity: 60}], bodies: [{{bodies}}]}
            survey:
              method: tdem
              sources: [{name: tx, type: wire, path: [[-60, -60, 0], [60, -60, 0], [60, 60, 0], [-60, 60, 0], [-60, -60, 0]]}]
              waveform: {time: [-1e-5, 0], current: [1, 0]}
              errors: {relative: 0.03}
              {{rows}}
            """;
        File.WriteAllText(space["mesh.msh"], "12 12 12\n-690 -690 620\n" +
            string.Concat(Enumerable.Repeat("400 140 60 6*30 60 140 400\n", 2)) + "420 140 40 20 5*20 50 150 400\n");
        File.WriteAllText(space["truth.yaml"], Job(
            "{box: {x: [0, 60], y: [-30, 30], z: [-80, -20]}, resistivity: 4}",
            "receivers: [[-30, 0, 0], [30, 0, 0], [0, 25, 0]]\n  times: {from: 5e-5, to: 5e-4, count: 5}\n  components: [dbzdt]"));
        File.WriteAllText(space["job.yaml"], Job("", "data: truth/data.csv"));
        await space.SolveAsync(JobKind.Forward, "truth.yaml", "truth");
        await space.SolveAsync(JobKind.Inversion, "job.yaml");

        var summary = space.Json("results/summary.json");
        Assert.InRange((double)summary["iterations"]![0]!["rms"]!, 5, double.MaxValue);
        Assert.InRange((double)summary["rms"]!, 0, 1);
        double[] Column(string name) => space.Column("results/model.csv", name);
        var (x, y, z) = (Column("x"), Column("y"), Column("z"));
        double MeanAround(double east) => Math.Exp(
            Column("resistivity").Where((_, i) => Math.Abs(x[i] - east) < 30 && Math.Abs(y[i]) < 30 && z[i] is > -80 and < -20)
                .Average(Math.Log));
        Assert.InRange(MeanAround(30), 2, 30);
        Assert.InRange(MeanAround(-30) / MeanAround(30), 1.5, double.MaxValue);
    }
}
