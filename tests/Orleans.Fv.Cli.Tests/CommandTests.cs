using System.Diagnostics;

namespace Orleans.Fv.Cli.Tests;

public sealed class CommandTests : IDisposable
{
    private const string HalfSpace = """
        mesh: {accuracy: coarse}
        model: {layers: [{top: 0, resistivity: 70}]}
        survey:
          method: dc
          electrodes: [line: {from: [0, 0, 0], to: [30, 0, 0], count: 7}]
          array: wenner
          errors: {relative: 0.02}
        """;

    private readonly Workspace space = new();

    public CommandTests() => File.WriteAllText(space["job.yaml"], HalfSpace);

    public void Dispose() => space.Dispose();

    [Fact]
    public async Task Forward_gives_a_half_space_its_resistivity_and_keeps_it_from_a_changed_job()
    {
        await space.RunAsync("forward job.yaml --threads 1 --memory 1GB");
        Assert.Equal([70, 70, 70, 70, 70], space.Column("results/data.csv", "apparent_resistivity"), (a, b) => Math.Abs(a - b) < 2);
        Assert.Equal("nodal", (string?)space.Json("results/summary.json")["scheme"]);

        var first = File.ReadAllText(space["results/data.csv"]);
        File.WriteAllText(space["job.yaml"], HalfSpace.Replace("70", "700"));
        Assert.Contains("--restart", (await space.RunAsync("forward job.yaml", exitCode: 2)).Error);
        Assert.Equal(first, File.ReadAllText(space["results/data.csv"]));

        await space.RunAsync("forward job.yaml --restart");
        Assert.InRange(space.Column("results/data.csv", "apparent_resistivity")[0], 680, 720);
    }

    [Fact, Quick]
    public async Task Plan_shows_the_work_and_writes_nothing()
    {
        var (output, _) = await space.RunAsync("plan job.yaml --threads 3 --memory 2GB");
        Assert.StartsWith("Forward run for 5 dc data", output);
        Assert.Matches(@"(?s)Mesh +Cells.*Work unit +Mesh +Solver.*(layered|direct).*Threads: 3.*of 2\.0 GB\s+Time: +about \d", output);
        Assert.Equal([space["job.yaml"]], Directory.GetFileSystemEntries(space[""]));
    }

    [Fact]
    public async Task Plan_for_silos_compares_clusters_and_names_the_limit()
    {
        var (output, _) = await space.RunAsync("plan job.yaml --silos 8 --threads 3");
        Assert.Matches(@"(?s)Silos +Work units +Time.*\n *1 .*100 %.*\n *4 .*\n *8 .*\n *16 .*on 8 such silos", output);
        Assert.Contains("Limit:   the coordinator's own arithmetic", output);
    }

    [Fact]
    public async Task Plan_sums_up_many_meshes_and_counts_the_rows()
    {
        await File.WriteAllTextAsync(
            space["many.yaml"],
            """
            model: {layers: [{top: 0, resistivity: 30}]}
            mesh: {accuracy: coarse}
            survey: {method: fdem, sources: [{name: tx, type: electric-dipole, at: [0, 0, -5], direction: x}], data: many.csv}
            """,
            TestContext.Current.CancellationToken);
        await File.WriteAllLinesAsync(
            space["many.csv"],
            ["source,frequency,x,y,z,component", .. Enumerable.Range(0, 1800).Select(i => $"tx,{1 + (i % 30)},{200 + (i / 30)},7,-5,ex")],
            TestContext.Current.CancellationToken);

        var (output, _) = await space.RunAsync("plan many.yaml");
        Assert.Matches(@"(?s)30 meshes with .*smallest.*median.*largest.*\n30 +layered +30 .*including 2 MB for the rows", output);
        Assert.InRange(output.Count(letter => letter == '\n'), 1, 16);
        Assert.Contains("rows need about 132 MB", (await space.RunAsync("plan many.yaml --memory 131MB", exitCode: 2)).Error);
    }

    [Theory]
    [InlineData("forward lost.yaml", "lost.yaml: the job file does not exist")]
    [InlineData("invert job.yaml", "job.yaml line 4: the survey has no measured values")]
    [InlineData("forward job.yaml -o job.yaml/out", "job.yaml is a file")]
    [InlineData("forward job.yaml --memory 1KB", "Raise --memory")]
    [InlineData("forward job.yaml --threads 0", "--threads is '0'")]
    [InlineData("forward --restrat job.yaml", "there is no option '--restrat'")]
    [InlineData("results job.yaml", "Name the output folder of a run")]
    [InlineData("init gravity", "Choose dc or design or fdem")]
    [InlineData("init dc", "job.yaml already exists")]
    public async Task Bad_input_gives_one_line_and_exit_code_2_and_writes_nothing(string arguments, string expected)
    {
        var (output, error) = await space.RunAsync(arguments, exitCode: 2);
        Assert.Empty(output);
        Assert.Contains(expected, Assert.Single(error.TrimEnd().Split('\n')));
        Assert.Equal([space["job.yaml"]], Directory.GetFileSystemEntries(space[""]));
    }

    [Theory]
    [InlineData("dc", 15, -25, -5, 5)]
    [InlineData("fdem", 100, -200, -50, 5)]
    [InlineData("mt", 500, -900, -300, 2.5)]
    public async Task A_starter_inverts_to_its_target_and_finds_the_conductor(
        string kind, double halfWidth, double bottom, double top, double leastResistivity)
    {
        await space.RunAsync($"init {kind} demo");
        var (output, error) = await space.RunAsync("invert demo/job.yaml");
        Assert.Contains("The target of 1 is reached", output);
        Assert.Contains("iteration 1: RMS", error);

        var summary = space.Json("demo/results/summary.json");
        Assert.InRange((double)summary["iterations"]![0]!["rms"]!, 3, double.MaxValue);
        Assert.InRange((double)summary["rms"]!, 0.5, 1.05);

        double[] Column(string name) => space.Column("demo/results/model.csv", name);
        var (x, y, z) = (Column("x"), Column("y"), Column("z"));
        var inside =
            Column("resistivity").Where((_, i) => Math.Max(Math.Abs(x[i]), Math.Abs(y[i])) < halfWidth && z[i] > bottom && z[i] < top);
        Assert.InRange(Math.Exp(inside.Average(Math.Log)), leastResistivity, 50);

        var index = Column("doi_index");
        Assert.InRange(
            index.Where((_, i) => Math.Max(Math.Abs(x[i]), Math.Abs(y[i])) < halfWidth && z[i] > bottom && z[i] < top).Average(), 0, 0.7);
        Assert.InRange(index.Max(), 0.9, 1);
        Assert.Equal((double)summary["rms"]!, space.Column("demo/results/misfit.csv", "rms")[0], 1e-4);
    }

    [Fact]
    public async Task An_interrupted_run_ends_with_130_and_says_how_to_get_its_newest_model()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It sends a POSIX signal.");
        var cancellation = TestContext.Current.CancellationToken;
        await space.RunAsync("init dc demo");
        File.WriteAllText(space["demo/job.yaml"], File.ReadAllText(space["demo/job.yaml"]).Replace("target: 1 ", "target: 1e-6 "));
        using var run = space.Start("invert demo/job.yaml --threads 1");
        while (await run.StandardError.ReadLineAsync(cancellation) is { } line && !line.StartsWith("start", StringComparison.Ordinal))
        {
        }

        using var signal = Process.Start("sh", ["-c", $"kill -TERM {run.Id}"]);
        Assert.Matches("(?s)'fv results demo/results'.*The same command resumes", await run.StandardError.ReadToEndAsync(cancellation));
        await run.WaitForExitAsync(cancellation);
        Assert.Equal(130, run.ExitCode);
        Assert.False(File.Exists(space["demo/results/data.csv"]));

        File.Delete(space["demo/job.yaml"]);
        Assert.Contains("The inversion is unfinished", (await space.RunAsync("results demo/results")).Output);
        Assert.Equal("unfinished", (string?)space.Json("demo/results/unfinished/summary.json")["stop"]);
        Assert.Contains("Unfinished inversion", File.ReadAllText(space["demo/results/unfinished/report.html"]));
        Assert.NotEmpty(space.Column("demo/results/unfinished/model.csv", "resistivity"));
    }

    [Fact]
    public async Task A_killed_run_resumes_to_the_undisturbed_result()
    {
        const string Settings = "optimiser: lbfgs\n  target: 1 ";
        await space.RunAsync("init dc demo");
        File.WriteAllText(space["demo/job.yaml"], File.ReadAllText(space["demo/job.yaml"]).Replace("target: 1 ", Settings));
        space.SkipMeshCheck("demo/job.yaml");
        var undisturbed = space.RunAsync("invert demo/job.yaml -o whole --threads 1");
        using (var run = space.Start("invert demo/job.yaml --threads 1"))
        {
            while (await run.StandardError.ReadLineAsync(TestContext.Current.CancellationToken) is { } line &&
                !line.StartsWith("iteration 1", StringComparison.Ordinal))
            {
            }

            run.Kill();
            await run.WaitForExitAsync(TestContext.Current.CancellationToken);
        }

        Assert.False(File.Exists(space["demo/results/data.csv"]));
        await Task.WhenAll(undisturbed, space.RunAsync("invert demo/job.yaml"));
        Assert.Equal(space.Column("whole/model.csv", "resistivity"), space.Column("demo/results/model.csv", "resistivity"), (a, b) =>
            Math.Abs(a - b) < 1e-3 * a);
    }
}
