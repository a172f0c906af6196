using System.Text.Json.Nodes;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

/// <summary>The files of results in one and two dimensions and at several times, for models that are made by hand.</summary>
public sealed class ColumnResultTests : IDisposable
{
    private const string Level = "layers: [{top: 40, resistivity: 10}]";
    private const string Sloping = "layers: [{resistivity: 10}], topography: ground.csv";

    private static readonly Vector3D Origin = new(512000, 6100000, 0);
    private static readonly Axis Depths = new([0, 2, 5, 9, 20]);
    private static readonly Axis Along = new([-30, -8, 0, 4, 8, 12, 16, 20, 28, 50]);

    private readonly JobFolder folder = new JobFolder().With("ground.csv", string.Join('\n', [
        "x,y,z", .. from x in new[] { -400, 400 } from y in new[] { -400, 400 }
                    let at = Origin + new Vector3D(x, y, 0) select FormattableString.Invariant($"{at.X},{at.Y},{Slope(at)}")]));

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(90, Level, "model.vtr")]
    [InlineData(0, Level, "model.res, mesh: out/model.msh")]
    [InlineData(37, Level, "model.vtu")]
    [InlineData(37, Sloping, "model.h5")]
    [InlineData(143, Sloping, "model.res, mesh: out/model-nodes.csv")]
    public void A_section_is_read_back_along_its_strike_and_under_the_ground(double azimuth, string model, string file)
    {
        double Ground(Vector3D at) => model == Level ? 40 : Slope(at);
        var mesh = new SectionColumns([Line("L7", Origin, azimuth, Ground)], Depths);
        Write(model, Result(mesh), file == "model.h5" ? "output: [hdf5]" : "");

        var again = ReadBack(file);
        Assert.True(again.DesignsMeshes);
        foreach (var (cell, aside) in Enumerable.Range(0, mesh.CellCount)
            .SelectMany(_ => new[] { 0.3, -7, 31 }, (cell, aside) => (cell, aside)))
        {
            var at = mesh.CellCentre(cell) + (aside * mesh.Lines[0].Across);
            Assert.Equal(cell + 1, Resistivity(again, at with { Z = Ground(at) - Depths.Centres[cell % 4] }), 1e-9);
            Assert.True(again.Earth.MaterialAt(at with { Z = Ground(at) + 0.01 }).IsAir());
        }

        var rows = File.ReadAllLines(folder["out/model.csv"]);
        Assert.Equal("x,y,z,volume,resistivity,doi_index,depth,line,distance", rows[0]);
        Assert.EndsWith(",12,10,0.1,3.5,L7,2", rows[10]);
    }

    [Theory, InlineData(Level, "model.vtr"), InlineData(Sloping, "model.vtu"), InlineData(Level, "model.omf")]
    public void Each_place_takes_the_nearest_sounding(string model, string file)
    {
        double Ground(Vector3D at) => model == Level ? 40 : Slope(at);
        Vector3D[] tops = [.. new Vector3D[] { new(0, 0, 0), new(21, 3, 0), new(2, 26, 0), new(24, 22, 0), new(9, 51, 0) }
            .Select(at => Origin + at).Select(at => at with { Z = Ground(at) })];
        var mesh = new SoundingColumns([.. tops], Depths, []);
        Write(model, Result(mesh), "output: [omf]");

        var again = ReadBack(file);
        Assert.All(Enumerable.Range(0, mesh.CellCount), cell => Assert.Equal(cell + 1, Resistivity(again, mesh.CellCentre(cell)), 1e-9));
        if (model == Sloping)
        {
            var report = WriteAll(model, Result(mesh), dimensions: 1);
            Assert.All(["1D: 4 layers under each of 5 soundings", "\"kind\":\"soundings\""], text => Assert.Contains(text, report));
        }
    }

    [Fact]
    public void Several_sections_are_each_under_their_own_line()
    {
        var mesh = new SectionColumns([Line("a", Origin, 37, Slope), Line("b", Origin + new Vector3D(25, -15, 0), 37, Slope)], Depths);
        Write(Sloping, Result(mesh), "output: [modem]");

        var again = ReadBack("model.vtu");
        Assert.All(Enumerable.Range(0, mesh.CellCount), cell => Assert.Equal(cell + 1, Resistivity(again, mesh.CellCentre(cell)), 1e-9));
        Assert.True(File.Exists(folder["out/model.ws"]));
    }

    [Theory, InlineData(90, "model.vtr"), InlineData(37, "model.vtu")]
    public void A_fixed_cover_stays_above_the_model(double azimuth, string file)
    {
        var mesh = new SectionColumns([Line("1", Origin, azimuth, _ => 31)], Depths);
        Write(
            "layers: [{top: 40, resistivity: 25, fixed: true}, {top: 37, resistivity: 15, fixed: true}, {top: 31, resistivity: 10}]",
            Result(mesh));

        var again = ReadBack(file);
        Assert.Equal([25, 15, 9], new[] { 37.1, 31.1, 30.9 }.Select(z => Math.Round(Resistivity(again, mesh.TopOf(2) with { Z = z }), 9)));
    }

    [Fact]
    public void Epochs_have_their_own_columns_and_files_and_nuisances_their_tables()
    {
        var mesh = new SectionColumns([Line("1", Origin, 90, _ => 40)], Depths);
        var first = Result(mesh);
        FoundNuisance Found(string name, string component, double value) => new(new("gain", name, new(1, 2, 3), component, 0, 1), value);
        var result = first with
        {
            Epochs = [new("may", first.Conductivity, []), new("june", [.. first.Conductivity.Select(value => value / 4)], [])],
            Nuisances = [Found("A", "cxx", 1.5), Found("A", "cxy", -0.25), Found("B", "cxy", 0.5)],
        };
        var report = WriteAll(Level, result, dimensions: 2, ["may", "june"]);

        var rows = File.ReadAllLines(folder["out/model.csv"]);
        Assert.Contains(",resistivity_may,resistivity_june,ratio_june,", rows[0]);
        Assert.Contains(",3,12,4,", rows[3]);
        Assert.Contains("Ratio for 'june'", report);
        Assert.Equal(12, Resistivity(ReadBack("model-june.res, mesh: out/model.msh"), mesh.CellCentre(2)), 1e-9);
        Assert.Equal(12, Resistivity(ReadBack("model.vtr, array: resistivity_june, values: resistivity"), mesh.CellCentre(2)), 1e-9);
        Assert.Equal(["name,x,y,z,cxx,cxy", "A,1,2,3,1.5,-0.25", "B,1,2,3,,0.5"], File.ReadAllLines(folder["out/gain.csv"]));
    }

    /// <summary>Layers that hang from a plane are two tilted layers, whose potential is a series of images.</summary>
    [Fact, Slow]
    public void An_oblique_section_under_a_slope_is_solved_in_three_dimensions_and_starts_an_inversion_there()
    {
        const double Upper = 20, Lower = 60, Depth = 5;
        var mesh = new SectionColumns([Line("1", Origin, 37, Slope)], Depths);
        double[] conductivity = [.. Enumerable.Range(0, mesh.CellCount).Select(cell => 1 / (cell % 4 < 2 ? Upper : Lower))];
        Write(Sloping, Result(mesh) with { Conductivity = [.. conductivity] });
        const string Model = "file: out/model.vtu, topography: ground.csv";

        var unit = Assert.Single(Job(Model, "mesh: {check: false}", [null]).Load(JobKind.Forward).Job.Plan().Units);
        using var solution = unit.Solve(null, null, 1L << 30);
        var (reflection, thickness) = ((Lower - Upper) / (Lower + Upper), Depth / new Vector3D(0.2, 0.1, 1).Length());
        double Potential(double distance) => Upper / (2 * Math.PI) *
            Enumerable.Range(-40, 81).Sum(image => Math.Pow(reflection, Math.Abs(image)) / double.Hypot(distance, 2 * image * thickness));
        Assert.All(unit.DataIndices.Zip(solution.Data), datum =>
            Assert.Equal(1, datum.Second / Potential(4 * (datum.First + 1) * double.Hypot(1, 0.2)), 0.02));

        var inversion = (InversionJob)Job(Model, $"inversion: {{dimensions: 3, reference: {{{Model}}}}}", [null]).Load().Job;
        var space = inversion.Plan().Space!;
        foreach (var start in new[] { space.Start, space.ParametersOf(inversion.Reference!) }.Select(model => space.Conductivity(model)))
        {
            var at = Origin + new Vector3D(9, 3, 0);
            Assert.Equal(Upper, 1 / start[space.Mesh.Locate(at with { Z = Slope(at) - 1.5 })], 0.5);
            Assert.Equal(Lower, 1 / start[space.Mesh.Locate(at with { Z = Slope(at) - 10 })], 0.5);
        }
    }

    [Fact]
    public void A_forward_run_of_measured_data_gives_their_misfit()
    {
        var file = Job(Level, "", [null]).Load(JobKind.Forward);
        file.WriteResults(new([.. Enumerable.Range(1, 5).Select(i => i + 0.3)], new("tensor", 60), [], [], 1), folder["out"]);

        Assert.Equal(3, (double)JsonNode.Parse(File.ReadAllText(folder["out/summary.json"]))!["rms"]!, 1e-9);
        Assert.Contains("1,survey,dc,5,3", File.ReadAllLines(folder["out/misfit.csv"]));
    }

    private static double Slope(Vector3D at) => 40 + (0.2 * (at.X - Origin.X)) - (0.1 * (at.Y - Origin.Y));

    private static double Resistivity(Simulation simulation, Vector3D at) => 1 / simulation.Earth.MaterialAt(at).Conductivity.Horizontal;

    private static SectionLine Line(string name, Vector3D origin, double azimuth, Func<Vector3D, double> ground) =>
        new(name, origin, azimuth, Along, [.. Along.Nodes.Select(distance => ground(origin + (distance * Frame.Dipping(0, azimuth).X)))]);

    /// <summary>Each cell's resistivity is its number.</summary>
    private static InversionResult Result(ColumnMesh mesh) => new(
        mesh, [.. Enumerable.Range(1, mesh.CellCount).Select(cell => 1.0 / cell)], [.. Enumerable.Range(0, mesh.CellCount)],
        [new(0, 8.5, 0, 0, 0, 0)], Inversion.StopReason.Stalled)
    {
        DoiIndex = [.. Enumerable.Repeat(0.1, mesh.CellCount)],
    };

    private JobFolder Job(string model, string rest, string?[] epochs) => folder
        .With("dc.csv", string.Join('\n', [
            "ax,ay,az,bx,by,bz,mx,my,mz,nx,ny,nz,value,std",
            .. Enumerable.Range(1, 5).Select(i => $"{Origin.X},{Origin.Y},0,,,,{Origin.X + (4 * i)},{Origin.Y},0,,,,{i},0.1")]))
        .With("job.yaml", $"model: {{{model}}}\n{rest}\nsurvey:\n" + string.Concat(epochs.Select(epoch =>
            $"  - {{method: dc, data: dc.csv, elevation: relative{(epoch is null ? "" : $", epoch: {epoch}")}}}\n")));

    /// <summary>Only the model's files.</summary>
    private void Write(string model, InversionResult result, string output = "")
    {
        var file = Job(model, $"inversion: {{dimensions: {ModelKind.DimensionsOf(result.Mesh)}}}\n{output}", [null]).Load();
        foreach (var (name, write) in new ModelOutput(file, result).Files())
        {
            AtomicFile.Write(folder[$"out/{name}"], write);
        }
    }

    /// <summary>Returns the report.</summary>
    private string WriteAll(string model, InversionResult result, int dimensions, string?[]? epochs = null)
    {
        var file = Job(model, $"inversion: {{dimensions: {dimensions}}}", epochs ?? [null]).Load();
        file.WriteResults(
            new([.. file.Job.Simulation.Surveys.SelectMany(survey => survey.Observed!.Values)], new("tensor", 60), [], [], 1)
            {
                SolvedMesh = result.Mesh is SoundingColumns ? result.Mesh : new TensorMesh(Along, Depths),
                Inversion = result,
            },
            folder["out"]);
        var report = new ReportContent(folder["out/report.html"]).Text;
        Assert.DoesNotContain("could not be drawn", report);
        Assert.Equal(dimensions, (int)JsonNode.Parse(File.ReadAllText(folder["out/summary.json"]))!["dimensions"]!);
        return report;
    }

    private Simulation ReadBack(string file) => Job($"file: out/{file}", "", [null]).Load(JobKind.Forward).Job.Simulation;
}
