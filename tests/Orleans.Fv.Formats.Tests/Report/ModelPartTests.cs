using System.Text.Json.Nodes;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

/// <summary>The page's script must find what the meshes and the earth model find.</summary>
public sealed class ModelPartTests(Chromium chromium) : IDisposable
{
    private const string Survey = "survey: {method: mt, stations: [[-40, -40, 0], [40, 40, 0]], frequencies: 1}";

    private static readonly Axis Side = Axis.Uniform(-64, 64, 16), Down = Axis.Uniform(-64, 0, 8), Depths = new([0, 3, 9, 20, 64]);
    private static readonly TensorMesh Block = new(Side, Axis.Uniform(-64, 64, 5), Down);

    private readonly JobFolder folder = new();

    public void Dispose() => folder.Dispose();

    private JobFile Job =>
        field ??= folder.With("job.yaml", $"model: {{layers: [{{top: 0, resistivity: 10}}]}}\n{Survey}").Load(JobKind.Forward);

    [Fact, Slow]
    public async Task The_script_finds_the_values_of_every_kind_of_model()
    {
        using (var writer = new StreamWriter(folder["page.html"]))
        {
            var page = new HtmlPage(writer);
            page.Begin("No figure");
            page.End();
        }

        await using var report = await chromium.OpenAsync(folder["page.html"]);
        var random = new Random(3);
        Vector3D[] points = [.. Enumerable.Range(0, 300).Select(_ =>
            new Vector3D((100 * random.NextDouble()) - 50, (100 * random.NextDouble()) - 50, 15 - (60 * random.NextDouble())))];
        Task<T> AskAsync<T>(JsonNode part, string question) => report.Page.EvaluateFunctionAsync<T>(
            $"(text, points) => {{ const data = JSON.parse(text), model = new ShownModel(data); return {question}; }}",
            part.ToJsonString(),
            points.Select(at => new[] { at.X, at.Y, at.Z }));
        async Task CheckAsync(JsonNode part, Func<Vector3D, double?> resistivity, string sight = "SHARP_SIGHT", int mostWrong = 0)
        {
            var found = await AskAsync<double?[]>(part, $"points.map(at => model.arrays[0].at(model.columnAt(at, {sight}).slotAt(at[2])))");
            var wrong = points.Zip(found).Where(one => resistivity(one.First) is { } known
                ? !(Math.Abs((one.Second ?? 0) - known) < 1e-9 * known)
                : one.Second is not null);
            Assert.Empty(wrong.Skip(mostWrong));
        }

        static double Ground(Vector3D at) => -0.2 * Math.Abs(at.X);
        var valley = CurvilinearMesh.FromTensor(Block, at => at with { Z = at.Z + (Ground(at) * (1 + (at.Z / 64))) });
        var leaning = CurvilinearMesh.FromTensor(
            new(Axis.Uniform(-80, 80, 3), Axis.Uniform(-80, 80, 2), Down), at => at with { X = at.X + (at.Z / 9) });
        var tree = TreeMesh.Refine([Side, Side, Down], box => box.Contains(new(5, -9, -7)));
        Mesh[] level = [Block, tree, new CylindricalMesh(Axis.Uniform(0, 120, 20), Down, 7, -3), leaning];
        foreach (var mesh in level)
        {
            await CheckAsync(Found(mesh), at => at.Z > 0 ? null : 1 + mesh.Locate(at), mostWrong: mesh == leaning ? 6 : 0);
        }

        await CheckAsync(Found(valley), at => at.Z > Ground(at) ? null : 1 + valley.Locate(at));
        var soundings = new SoundingColumns([.. points[..40].Select(at => at with { Z = Ground(at) })], Depths, []);
        var line = new SectionLine("a", new(3, 4, 0), 37, Side, [.. Side.Nodes.Select(distance => -Math.Abs(distance) / 7)]);
        var sections = new SectionColumns([line with { Name = "b", Origin = default }, line], Depths);
        double? Hung(ColumnMesh mesh, int column, Vector3D at) =>
            mesh.TopAbove(column, at) - at.Z is > 0 and var depth ? 1 + mesh.Cell(column, Depths.CellAt(depth)) : null;
        await CheckAsync(Found(soundings), at => Hung(soundings, soundings.ColumnAt(at.X, at.Y), at), "{across: 0, up: 0, reach: 99}");
        await CheckAsync(Found(sections), at => Hung(sections, sections.ColumnAt(1, at), at), "{across: 0, up: 0, section: 1}");

        static Material Of(double resistivity) => Material.FromResistivity(resistivity);
        static Surface Plane(double z) => new([new(-900, 0, z - 90), new(900, 0, z + 90)]);
        var earth = new EarthModel
        {
            Layers = [new(0, Of(1000)), new(-30, Of(0.02))],
            Topography = Plane(2),
            Bodies =
            [
                new LayerBody(Plane(-10), Plane(-16), Of(7)), new BoxBody(new(new(-40, -5), Interval.All, new(-25, -12)), Of(33.33)),
                new SphereBody(new(20, 20, -20), 22, Of(999.9)), new CylinderBody(-20, -25, 18, new(-40, -3), Of(5)),
                new SlabBody(new(10, -20, -20), new(70, 50, 14), 50, 110, Of(1)),
            ],
        };
        foreach (var given in new[] { earth, earth with { Layers = [], Grid = Numbered(tree) } })
        {
            await CheckAsync(Given(given), at => given.MaterialAt(at) is var there && there.IsAir() ? null : 1 / there.Conductivity.Xx);
        }

        // A plate of a millimetre shows in each of the rows of pixels that it crosses, which are most.
        var thin = Given(earth with { Bodies = [new SlabBody(new(0, 0, -20), new(300, 300, 1e-3), 90, 70, Of(1))] });
        Assert.InRange(
            await AskAsync<double>(thin, """
                (cut => cut.ys.filter((_, row) => cut.xs.some((_, i) =>
                  model.arrays[0].at(cut.slots[row * cut.xs.length + i]) === 1)).length
                  / cut.ys.length)(sectionOf(model, straightPath([-50, 0], [50, 0]), {depth: 60}))
                """),
            0.85,
            1);

        var marine = new EarthModel { Layers = [new(0, Of(0.3)), new(-25, Of(1))] };
        Assert.Equal(-25, await AskAsync<double>(Given(marine), "model.groundOf(model.columnAt([0, 0]))"));
        var sunk = new SoundingColumns([new(0, 0, -25)], Depths, []);
        await CheckAsync(Found(sunk, earth: marine), at => at.Z > 0 ? null : Hung(sunk, 0, at) ?? 0.3, "{across: 0, up: 0, reach: 99}");

        var signed = Found(Block, result => result with { Phase = [.. result.Conductivity.Select((_, cell) => (cell - 2) * 1.2345)] });
        var phases = await AskAsync<double[]>(signed, "[0, 1, 2, 3, 639].map(slot => Number(model.arrays[1].at(slot).toPrecision(9)))");
        Assert.Equal([-2.47, -1.23, 0, 1.23, 786], phases);
    }

    [Theory, InlineData(98, false), InlineData(140, true)]
    public void A_model_of_noise_keeps_to_its_room_and_says_if_it_is_coarsened(int columns, bool isCoarsened)
    {
        var (side, random) = (Axis.Uniform(-50, 50, columns), new Random(1));
        var mesh = new TensorMesh(side, side, Axis.Uniform(-30, 0, 97));
        Given(new() { Grid = new(mesh, [.. Enumerable.Range(0, mesh.CellCount).Select(_ => Math.Pow(10, -6 * random.NextDouble()))]) });

        Assert.InRange(new FileInfo(folder["part.html"]).Length, 1e6, 2.8e6);
        Assert.Equal(isCoarsened, File.ReadAllText(folder["part.html"]).Contains("small cells are merged", StringComparison.Ordinal));
    }

    [Fact]
    public void The_rows_of_a_small_grid_are_its_lines()
    {
        var stations = string.Join(", ", Enumerable.Range(0, 9).Select(place => $"[{place % 3}00, {place / 3}00, 0]"));
        var file = folder.With("job.yaml", $$"""
            model: {layers: [{top: 0, resistivity: 10}]}
            survey: {method: mt, stations: [{{stations}}], frequencies: 1}
            """).Load(JobKind.Forward);

        Assert.Equal([0, 100, 200], SectionPaths.Of(file, new(file.Job, result: null)).Select(path => path.Points[0].Y));
    }

    /// <summary>Each cell's resistivity is its number.</summary>
    private static ConductivityGrid Numbered(Mesh mesh) => new(mesh, [.. Enumerable.Range(1, mesh.CellCount).Select(cell => 1.0 / cell)]);

    private JsonNode Found(Mesh mesh, Func<InversionResult, InversionResult>? change = null, EarthModel? earth = null)
    {
        var found = new InversionResult(mesh, Numbered(mesh).Conductivity, [0], [new(0, 1, 0, 0, 0, 0)], Inversion.StopReason.Stalled);
        var job = earth is null ? Job.Job : new ForwardJob(Job.Job.Simulation with { Earth = earth });
        return Part(new(job, new([], new(mesh.Kind, mesh.CellCount), [], [], 1) { Inversion = change?.Invoke(found) ?? found }));
    }

    private JsonNode Given(EarthModel earth) => Part(new(new ForwardJob(Job.Job.Simulation with { Earth = earth }), result: null));

    private JsonNode Part(Scene scene)
    {
        using (var writer = new StreamWriter(folder["part.html"]))
        {
            ModelPart.Write(new(writer), Job, scene);
        }

        return new ReportContent(folder["part.html"]).Parts("model").Single();
    }
}
