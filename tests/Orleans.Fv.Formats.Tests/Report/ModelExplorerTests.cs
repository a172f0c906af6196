using System.Globalization;
using Orleans.Fv.Meshes;
using PuppeteerSharp;
using Frame = Orleans.Fv.Meshes.Frame;

namespace Orleans.Fv.Formats.Tests;

/// <summary>Works the explorer with the mouse, on two oblique lines over a slope in map coordinates.</summary>
public sealed class ModelExplorerTests(Chromium chromium) : IDisposable
{
    private const string Name = "<img src=x onerror=alert(1)>%{x}";

    private static readonly Vector3D Origin = new(512000, 6100000, 0);
    private static readonly Frame Turn = Frame.Dipping(0, 37);

    // Along the lines, to their left, and up to the ground.
    private static readonly TensorMesh Plain = new(Axis.Uniform(-40, 140, 18), Axis.Uniform(-45, 75, 12), Axis.Uniform(-40, 0, 8));

    private readonly JobFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact, Slow]
    public async Task A_reader_finds_the_cells_on_lines_slices_and_sections_of_their_own()
    {
        await using var report = await chromium.OpenAsync(Write());
        var page = report.Page;
        async Task SetAsync(string name, object value)
        {
            await page.EvaluateFunctionAsync(
                """
                (name, value) => {
                  const input = document.querySelector(`.model [name="${name}"]`);
                  input.value = value;
                  input.dispatchEvent(new Event(input.type === 'range' ? 'input' : 'change'));
                }
                """,
                name,
                value);
            await SettleAsync();
        }

        Task SettleAsync() => page.WaitForSelectorAsync(".model[aria-busy=false]");
        async Task<string> ReadAsync(IElementHandle figure, double x, double y)
        {
            await report.PointAsync(figure, x, y);
            return await figure.EvaluateFunctionAsync<string>("figure => figure.querySelector('.reading').textContent");
        }

        async Task DragAsync(IElementHandle figure, (double X, double Y) from, (double X, double Y) to)
        {
            await report.PointAsync(figure, from.X, from.Y);
            await page.Mouse.DownAsync();
            await report.PointAsync(figure, to.X, to.Y);
            await page.Mouse.UpAsync();
            await SettleAsync();
        }

        Task<T> OfPlotAsync<T>(IElementHandle figure, string property) =>
            figure.EvaluateFunctionAsync<T>($"figure => figure.querySelector('.plot').{property}");
        async Task<double> NumberAsync(string name) =>
            await page.EvaluateFunctionAsync<double>("name => document.querySelector(`.model [name='${name}']`).valueAsNumber", name);

        // It opens on both lines, to a little below the depth of investigation of 20 m.
        var line = await report.FigureAsync($"Section under line {Name} (one of 2)");
        Assert.Equal(25, await NumberAsync("depth"));
        var reading = await ReadAsync(line, 45, At(45, 30, 12.5).Z);
        Assert.StartsWith($"{Resistivity(45, 30, 12.5)}\nDOI index: 0.1\n", reading);
        double[] place = [.. reading.Split('\n')[2].Split(", ").Select(part => double.Parse(part[2..], CultureInfo.InvariantCulture))];
        Assert.Equal(0, (new Vector3D(place[0], place[1], place[2]) - At(45, 30, 12.5)).Length(), 0.3);
        Assert.DoesNotContain("Resistivity", await ReadAsync(line, 45, At(45, 30, -1).Z));
        Assert.Empty(await report.TextsAsync("img"));

        await DragAsync(line, (75, At(75, 30, 5).Z), (75, At(75, 30, 5).Z));
        var layers = await report.FigureAsync("The depth of investigation is 20 m");
        Assert.Equal(Number(75, 30, 2.5), await OfPlotAsync<double>(layers, "data[0].x[0]"), 1e-9);

        await DragAsync(line, (40, At(50, 30, 14).Z), (60, At(50, 30, 6).Z));
        Assert.InRange(await OfPlotAsync<double>(line, "data[0].x[0]"), 35, 41);
        Assert.StartsWith(Resistivity(55, 30, 8), await ReadAsync(line, 55, At(55, 30, 8).Z));

        await page.Mouse.DownAsync(new() { Count = 2 });
        await page.Mouse.UpAsync(new() { Count = 2 });
        await SettleAsync();
        Assert.InRange(await OfPlotAsync<double>(line, "data[0].x[0]"), -10, -9);

        await SetAsync("section 2", "Line south");
        Assert.StartsWith(Resistivity(95, 0, 3), await ReadAsync(line, 95, At(95, 0, 3).Z));

        var (slice, spot) = (await report.FigureAsync("Slice at the depth"), At(25, 10, 17.5));
        await SetAsync("slice slider", 7.5);
        Assert.StartsWith(Resistivity(25, 10, 7.5), await ReadAsync(slice, spot.X, spot.Y));
        await SetAsync("slice by", "elevation");
        await SetAsync("slice level", spot.Z);
        Assert.StartsWith(Resistivity(25, 10, 17.5), await ReadAsync(slice, spot.X, spot.Y));

        // Across the lines by a drag, back by two clicks, and then by typing.
        var (right, left) = (At(65, -5, 0), At(65, 35, 0));
        await DragAsync(slice, (right.X, right.Y), (left.X, left.Y));
        var own = await report.FigureAsync("Section along your line");
        Assert.StartsWith(Resistivity(65, 20, 12.5), await ReadAsync(own, 25, At(65, 20, 12.5).Z));
        await DragAsync(slice, (left.X, left.Y), (left.X, left.Y));
        await DragAsync(slice, (right.X, right.Y), (right.X, right.Y));
        Assert.StartsWith(Resistivity(65, 10, 12.5), await ReadAsync(own, 25, At(65, 10, 12.5).Z));
        await SetAsync("to north", left.Y - 30);
        Assert.Equal(double.Hypot(right.X - left.X, 30), await OfPlotAsync<double>(own, "layout.xaxis.range[1]"), 1.0);

        await SetAsync("scale", "2 times");
        Task<double> PixelsOfAMetreAsync(string axis) => OfPlotAsync<double>(line, $"_fullLayout.{axis}._m");
        Assert.Equal(-2, await PixelsOfAMetreAsync("yaxis") / await PixelsOfAMetreAsync("xaxis"), 0.01);
        Assert.Equal(await OfPlotAsync<double>(line, "clientHeight"), await OfPlotAsync<double>(line, "_fullLayout.height"), 1.0);

        await SetAsync("array", "Vertical resistivity");
        Assert.StartsWith($"Vertical resistivity (Ωm): {2 * Number(25, 10, 17.5)}\n", await ReadAsync(slice, spot.X, spot.Y));
        var usual = await NumberAsync("array low");
        await SetAsync("array low", 10);
        await SetAsync("array low", -1);
        Assert.Equal(1, await OfPlotAsync<double>(slice, "layout.coloraxis.cmin"));
        await page.ClickAsync(".model [name='array reset']");
        await page.ClickAsync(".model [name=fade]");
        await SettleAsync();
        Assert.Equal(Math.Log10(usual), await OfPlotAsync<double>(slice, "layout.coloraxis.cmin"), 1e-3);
        Assert.Equal(1, await OfPlotAsync<int>(slice, "data.filter(trace => trace.type === 'heatmap').length"));
    }

    private static Vector3D At(double along, double across, double depth) =>
        (Origin + (along * Turn.X) + (across * Turn.Y)) with { Z = 300 + (0.1 * along) - (0.05 * across) - depth };

    /// <summary>Each cell's resistivity is its number.</summary>
    private static int Number(double along, double across, double depth) => 1 + Plain.Locate(new(along, across, -depth));

    private static string Resistivity(double along, double across, double depth) => $"Resistivity (Ωm): {Number(along, across, depth)}";

    private string Write()
    {
        static string Text(Vector3D at) => FormattableString.Invariant($"{at.X},{at.Y},{at.Z}");
        var rows = from line in new[] { (Name: "south", Across: 0), (Name, Across: 30) }
                   from step in Enumerable.Range(0, 10)
                   select $"{Text(At(10 * step, line.Across, 0))},,,,{Text(At(10 * (step + 1), line.Across, 0))},,,,1,0.1,{line.Name}";
        var corners = from along in new[] { -900, 900 } from across in new[] { -900, 900 } select Text(At(along, across, 0));
        var file = folder
            .With("ground.csv", string.Join('\n', ["x,y,z", .. corners]))
            .With("dc.csv", string.Join('\n', ["ax,ay,az,bx,by,bz,mx,my,mz,nx,ny,nz,value,std,line", .. rows]))
            .With("job.yaml", "model: {layers: [{resistivity: 10}], topography: ground.csv}\nsurvey: {method: dc, data: dc.csv}")
            .Load();
        int[] cells = [.. Enumerable.Range(0, Plain.CellCount)];
        var mesh = CurvilinearMesh.FromTensor(Plain, at => At(at.X, at.Y, -at.Z));
        var found = new InversionResult(mesh, [.. cells.Select(cell => 1.0 / (cell + 1))], [.. cells], [], Inversion.StopReason.Stalled)
        {
            VerticalConductivity = [.. cells.Select(cell => 0.5 / (cell + 1))],
            DoiIndex = [.. cells.Select(cell => Plain.CellCentre(cell).Z > -20 ? 0.1 : 0.8)],
        };
        using var writer = new StreamWriter(folder["page.html"]);
        var page = new HtmlPage(writer);
        page.Begin("A model");
        ModelPart.Write(page, file, new(file.Job, new([], new("curvilinear", cells.Length), [], [], 1) { Inversion = found }));
        page.End();
        return folder["page.html"];
    }
}
