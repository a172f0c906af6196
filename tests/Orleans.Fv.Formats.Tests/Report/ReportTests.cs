using System.Globalization;
using System.Xml.Linq;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Formats.Tests;

public sealed class ReportTests(Chromium chromium) : IDisposable
{
    private const string Name = "=<script>alert(1)</script><a href=x>&lt;%{x}</a>";

    private readonly JobFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact, Slow]
    public async Task A_browser_finds_each_methods_figures_and_takes_names_for_text()
    {
        Write();
        await using var report = await chromium.OpenAsync(folder["out/report.html"]);

        var captions = await report.TextsAsync("figure:has(.main-svg) figcaption");
        Assert.All(
            ["Section ", "Slice at", "The amplitude of hz", "The decay of dbzdt", "Observed: the line", "apparent resistivity.",
                "The misfit by iteration", "Sources and receivers", "The largest mesh", Name],
            (string words) => Assert.Contains(captions, caption => caption.Contains(words, StringComparison.Ordinal)));
        Assert.Contains(Name, await report.TextsAsync(".warning"));
        Assert.Empty(await report.TextsAsync("a[href], a[*|href], img"));
    }

    [Fact, Slow]
    public async Task A_figure_tells_the_value_under_the_pointer_and_saves_as_svg_and_png()
    {
        using (var writer = new StreamWriter(folder["page.html"]))
        {
            var page = new HtmlPage(writer);
            var plot = new Plot("East (m)", Scale.Log("Field")) { Colours = ColourScale.Logarithmic("RMS", [1, 50]) };
            var patches = new Series(SeriesKind.Patches, [512345.5, 512400], [2e-12, 1e-9]) { Values = [37.5, 2], Size = 12, Name = Name };
            page.Begin("One figure");
            page.Figure("Two points.", plot.Add(patches));
            page.End();
        }

        await using var report = await chromium.OpenAsync(folder["page.html"]);
        var figure = await report.FigureAsync("Two points");

        Assert.Equal($"{Name}RMS: 37.5East (m): 512345.5Field: 2e-12", (await report.ReadAsync(figure, 512345.5, 2e-12)).Replace('−', '-'));
        var drawing = XDocument.Load(new MemoryStream(await report.SaveAsync(figure, "svg")));
        Assert.Contains("East (m)", drawing.Descendants().Select(part => part.Value));
        var picture = await report.SaveAsync(figure, "png");
        Assert.Equal("PNG"u8, picture.AsSpan(1, 3));
        Assert.Equal(3 * Plots.HalfWidth, System.Buffers.Binary.BinaryPrimitives.ReadInt32BigEndian(picture.AsSpan(16)));
    }

    [Fact]
    public void A_name_cannot_become_a_formula_and_comes_back_as_it_was()
    {
        Write();

        Assert.All(Directory.GetFiles(folder["out"], "*.csv"), path => Assert.DoesNotMatch("(^|[,\n])\"?=", File.ReadAllText(path)));
        var table = new MtFormat().ReadTable(new("data.csv", File.ReadAllBytes(folder["out/data-4.csv"]), []));
        Assert.Equal(Name, table.Rows[0]["station"]);
    }

    [Fact, Slow]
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
    public void The_model_that_is_drawn_before_a_forward_run_ends_has_its_place()
    {
        var file = folder
            .With("job.yaml", "model: {layers: [{top: 0, resistivity: 10}]}\nsurvey: {method: mt, stations: [[0, 0, 0]], frequencies: 1}")
            .Load(JobKind.Forward);
        var results = new ResultFolder(file, folder["out"]);
        results.Prepare();
        Assert.False(Directory.Exists(folder["out"]));

        results.Write(new([.. Enumerable.Repeat(0.1, 2 * file.Job.Simulation.Surveys[0].RowCount)], new("tensor", 60), [], [], 1));

        Assert.Matches(
            "(?s)<h2>Model</h2>.*of the job's model.*pieces.*<h2>Data</h2>.*Period", new ReportContent(folder["out/report.html"]).Text);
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
