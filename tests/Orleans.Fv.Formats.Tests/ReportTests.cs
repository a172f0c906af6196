using System.Globalization;
using System.Text.RegularExpressions;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Formats.Tests;

public sealed class ReportTests : IDisposable
{
    private const string Name = "=<script>alert(1)</script><img src=x>&_{";

    private readonly JobFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_browser_finds_each_methods_figures_and_takes_names_for_text()
    {
        Write();
        string[] flags =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
                "--disable-component-update", "--disable-sync",
            $"--user-data-dir={folder["profile"]}", .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ];
        var (code, page) =
            await Programs.RunAsync(new("chromium", [.. flags, "--dump-dom", new Uri(folder["out/report.html"]).AbsoluteUri]));

        Assert.Equal(0, code);
        Assert.All(
            ["Section from", "Slice at", "The amplitude of hz", "The decay of dbzdt", "Observed, on the line", "apparent resistivity.",
                "The misfit by iteration", "Sources and receivers", "The largest mesh"],
            (string caption) => Assert.Matches($"</svg><figcaption>[^<]*{caption}", page));
        Assert.Contains("&lt;script&gt;alert(1)", page);
        Assert.DoesNotMatch("<script|<img|could not be drawn|(href|src)=\"(?!data:)", page);
        Assert.Distinct(Regex.Matches(page, " id=\"[^\"]*\"").Select(id => id.Value));
    }

    [Fact]
    public void A_name_cannot_become_a_formula_and_comes_back_as_it_was()
    {
        Write();

        Assert.All(Directory.GetFiles(folder["out"], "*.csv"), path => Assert.DoesNotMatch("(^|[,\n])\"?=", File.ReadAllText(path)));
        var table = new MtFormat().ReadTable(new("data.csv", File.ReadAllBytes(folder["out/data-4.csv"]), []));
        Assert.Equal(Name, table.Rows[0]["station"]);
    }

    [Fact]
    public void No_file_depends_on_the_locale()
    {
        Dictionary<string, string> Results()
        {
            Write();
            return Directory.GetFiles(folder["out"]).ToDictionary(path => path, File.ReadAllText);
        }

        var (plain, before, culture) = (Results(), CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator, culture.NumberFormat.NegativeSign) =
            (",", ".", "\u2212");
        CultureInfo.CurrentCulture = culture;
        try
        {
            Assert.All(Results(), file => Assert.Equal(plain[file.Key], file.Value));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void The_model_that_is_drawn_before_a_forward_run_ends_has_its_place_and_its_own_ids()
    {
        var file = folder
            .With("job.yaml", "model: {layers: [{top: 0, resistivity: 10}]}\nsurvey: {method: mt, stations: [[0, 0, 0]], frequencies: 1}")
            .Load(JobKind.Forward);
        var results = new ResultFolder(file, folder["out"]);
        results.Prepare();
        Assert.False(Directory.Exists(folder["out"]));

        results.Write(new([.. Enumerable.Repeat(0.1, 2 * file.Job.Simulation.Surveys[0].RowCount)], new("tensor", 60), [], [], 1));

        var page = File.ReadAllText(folder["out/report.html"]);
        Assert.Matches("(?s)<h2>Model</h2>.*Section from west to east.*<h2>Data</h2>.*<svg", page);
        Assert.Distinct(Regex.Matches(page, " id=\"[^\"]*\"").Select(id => id.Value));
    }

    [Fact]
    public void Above_a_curvilinear_mesh_is_air_and_below_its_top_is_ground()
    {
        static double Ground(double x) => -0.6 * Math.Abs(x);
        var mesh = CurvilinearMesh.FromTensor(
            new(Axis.Uniform(-20, 20, 8), Axis.Uniform(-8, 8, 4), new Axis([-30, -5, -0.5, -0.1, 0])),
            at => at with { Z = at.Z + (Ground(at.X) * (1 + (at.Z / 30))) });
        var job = JobFolder.Read(
            "model: {layers: [{top: 0, resistivity: 10}]}\nsurvey: {method: mt, stations: [[0, 0, 0]], frequencies: 1}");
        var scene = new Scene(new ForwardJob(job), new([], new("curvilinear", mesh.CellCount), [], [], 1)
        {
            Inversion = new(mesh, [.. Enumerable.Repeat(0.1, mesh.CellCount)], [0], [], Inversion.StopReason.Stalled),
        });

        foreach (var x in Enumerable.Range(-19, 39))
        {
            Assert.Equal(10, scene.At(new(x, 1, Ground(x) - 0.01)).Value, 1e-9);
            Assert.All([0.01, 50], height => Assert.Equal(double.NaN, scene.At(new(x, 1, Ground(x) + height)).Value));
        }
    }

    private void Write()
    {
        string Rows(string header, Func<int, string> row) => string.Join('\n', [header, .. Enumerable.Range(1, 12).Select(row)]);
        var source = $"sources: [{{name: '{Name}', type: magnetic-dipole, at: [0, 0, 1], direction: z}}]";
        var file = folder
            .With("a.csv", Rows("source,frequency,x,y,z,component,real,imag,std", i => $"{Name},2.5,{i}.5,0,1,hz,{i}e-3,-1e-4,1e-4"))
            .With("b.csv", Rows("source,time,x,y,z,component,value,std", i => $"{Name},{i}e-4,9,0,1,dbzdt,-1e-{i},1e-9"))
            .With("c.csv", Rows("ax,ay,az,bx,by,bz,mx,my,mz,nx,ny,nz,value,std", i => $"0,0,0,,,,{i},0,0,,,,{i}.5,0.1"))
            .With("d.csv",
            Rows("station,east,north,elevation,frequency,component,real,imag,std", i => $"{Name},3,4,0,{i},zxy,0.1,0.2,0.01"))
            .With("job.yaml", $$"""
                model: {layers: [{top: 0, resistivity: 10}]}
                survey:
                  - {method: fdem, data: a.csv, {{source}} }
                  - {method: tdem, data: b.csv, {{source}} }
                  - {method: dc, data: c.csv}
                  - {method: mt, data: d.csv}
                """).Load();
        var mesh = new TensorMesh(Axis.Uniform(-5, 20, 5), Axis.Uniform(-8, 8, 4), Axis.Uniform(-9, 0, 3));
        var solve = new SolveRecord(Name, SolverType.Layered, 2, 9, 3e-9, 0.5);
        file.WriteResults(
            new([.. file.Job.Simulation.Surveys.SelectMany(survey => survey.Observed!.Values).Select(value => 1.1 * value)],
                new("tensor", 60), [solve, solve, solve], [Name], 2.5)
            {
                SolvedMesh = mesh,
                Inversion = new(
                    mesh, [.. Enumerable.Range(1, 60).Select(cell => 0.01 * cell)], [.. Enumerable.Range(0, 60)],
                    [new(0, 8.5, 0, 0, 0, 0), new(1, 1.75, 40, 0.25, 0.5, 6)], Inversion.StopReason.Stalled)
                {
                    DoiIndex = [.. Enumerable.Range(1, 60).Select(cell => 1.0 / cell)],
                },
            },
            folder["out"]);
    }
}
