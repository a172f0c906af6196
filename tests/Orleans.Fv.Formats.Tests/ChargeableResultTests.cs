using System.Text.Json.Nodes;
using Orleans.Fv.Inversion;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

/// <summary>The files and the report of chargeable models that are made by hand, and the jobs that read them back.</summary>
public sealed class ChargeableResultTests : IDisposable
{
    private const string Ground = "layers: [{top: 0, resistivity: 10}]";
    private const string Dc = "{method: dc, data: rows.csv}", Ip = "{method: ip, data: rows.csv}";

    private static readonly Axis Depths = new([0, 2, 5, 9, 20]), Along = new([-30, -8, 0, 4, 8, 12, 16, 20, 28, 50]);
    private static readonly TensorMesh Block = new(Along, new([-20, -3, 4, 30]), new([-20, -9, -5, -2, 0]));

    private readonly JobFolder folder = new JobFolder().With("rows.csv", string.Join('\n', [
        "ax,ay,az,bx,by,bz,mx,my,mz,nx,ny,nz,value,std",
        .. Enumerable.Range(1, 5).Select(i => $"0,0,0,,,,{4 * i},0,0,,,,{(i == 2 ? -3 : i)},0.1")]));

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(3, "model.vtr")]
    [InlineData(3, "model.omf")]
    [InlineData(3, "model.ws, chargeability: out/model.h5")]
    [InlineData(2, "model.h5")]
    [InlineData(2, "model.res, mesh: out/model-nodes.csv, chargeability: out/model.chg")]
    [InlineData(1, "model.vtr")]
    public void Each_format_gives_the_chargeability_back(int dimensions, string file)
    {
        var result = Result(MeshOf(dimensions));
        WriteModel(Job(Ground, $"[{Dc}, {Ip}]", $"inversion: {{dimensions: {dimensions}}}\noutput: [hdf5, omf, modem]"), result);

        var earth = Read($"file: out/{file}, time-constant: 0.02, exponent: 0.3").Job.Simulation.Earth;
        Assert.All(Enumerable.Range(0, result.Mesh.CellCount), cell => Assert.Equal(
            new(result.Chargeability[cell], 0.02, 0.3), earth.MaterialAt(result.Mesh.CellCentre(cell)).ColeCole));
        Assert.StartsWith(
            "x,y,z,volume,resistivity,doi_index,chargeability,ip_doi_index", File.ReadLines(folder["out/model.csv"]).First());
    }

    [Theory]
    [InlineData("model.vtr")]
    [InlineData("model.res, mesh: out/model.msh, chargeability: out/model.chg, time-constant: out/model-time-constant.mod, " +
        "exponent: out/model-exponent.mod")]
    public void A_dispersion_that_was_given_stays_with_the_result(string file)
    {
        var job = Job(
            "layers: [{top: 0, resistivity: 10}, {top: -2, resistivity: 5, chargeability: 0.3, time-constant: 2e-4, exponent: 0.7}, " +
            "{top: -9, resistivity: 50, chargeability: 0.05, time-constant: 3, exponent: 1}]", Dc);
        WriteModel(job, Result(Block) with { Chargeability = [] });

        var earth = Read($"file: out/{file}").Job.Simulation.Earth;
        Assert.Equal(0, earth.MaterialAt(new(1, 1, -1)).Chargeability);
        Assert.Equal(new(0.3, 2e-4, 0.7), earth.MaterialAt(new(1, 1, -4)).ColeCole);
        Assert.Equal(new(0.05, 3, 1), earth.MaterialAt(new(1, 1, -15)).ColeCole);
    }

    [Fact]
    public void An_epoch_is_read_with_its_own_chargeability()
    {
        var first = Result(Block);
        EpochModel Epoch(string name, double factor) =>
            new(name, first.Conductivity, []) { Chargeability = [.. first.Chargeability.Select(value => factor * value)] };
        WriteModel(
            Job(Ground, "[{method: ip, data: rows.csv, epoch: may}, {method: ip, data: rows.csv, epoch: june}]"),
            first with { Epochs = [Epoch("may", 1), Epoch("june", 2)] });

        Assert.All(
            ["model.vtr, array: resistivity_june, values: resistivity", "model.vtr, chargeability: out/model-june.chg"],
            file => Assert.Equal(2 * first.Chargeability[7], Read($"file: out/{file}").Job.Simulation.Earth.Grid!.Chargeability[7]));
    }

    [Theory]
    [InlineData("chargeability: model.res", "is 13. Give a part from 0 to below 1; if this is in mV/V, give 0.013.")]
    [InlineData("chargeability: 25", "model.chargeability is 25. Give a part")]
    [InlineData("chargeability: 0.1, exponent: 2", "model.exponent is 2. Give one above 0")]
    [InlineData("chargeability: 0.1, time-constant: active.txt", "active.txt: the time-constant at")]
    public void Values_that_cannot_be_are_refused(string keys, string message) => Assert.Contains(
        message, Assert.Throws<InputException>(() => Read($"file: model.res, mesh: mesh.msh, {keys}")).Message);

    [Fact]
    public void An_array_in_other_units_stops_only_a_job_that_needs_it()
    {
        var result = Result(Block);
        WriteModel(Job(Ground, Ip), result with { Chargeability = [.. result.Chargeability.Select(value => 1000 * value)] });

        Assert.Contains("mV/V", Assert.Throws<InputException>(() => Read("file: out/model.vtr")).Message);
        Assert.Contains(Read("file: out/model.vtr", Dc).Warnings, warning => warning.Contains("taken without it"));
        Assert.False(Read("file: out/model.vtr, chargeability: 0").Job.Simulation.Earth.IsChargeable());
        Assert.Contains(Read("file: out/model.res, mesh: out/model.msh").Warnings, warning => warning.Contains("model.chg"));
    }

    [Fact]
    public void Converting_to_UBC_files_and_back_keeps_the_chargeability()
    {
        var result = Result(Block);
        WriteModel(Job(Ground, Ip), result);

        Assert.Contains(folder["ubc.chg"], new Conversion(folder["out/model.vtr"], folder["ubc.con"]).Run());
        new Conversion(folder["ubc.con"], folder["again.omf"]).Run();
        Assert.Equal([.. result.Chargeability], Read("file: again.omf").Job.Simulation.Earth.Grid!.Chargeability.ToArray());
    }

    [Theory, Slow, InlineData(1), InlineData(2), InlineData(3)]
    public void The_summary_and_the_report_tell_the_stages_apart(int dimensions)
    {
        var file = Job(Ground, $"[{Dc}, {Ip}]", $"inversion: {{dimensions: {dimensions}}}");
        var report = WriteAll(file, Result(MeshOf(dimensions)) with { Rms = 1.25 });

        var summary = JsonNode.Parse(File.ReadAllText(folder["out/summary.json"]))!;
        Assert.Equal(1.25, (double)summary["rms"]!);
        Assert.Equal(
            [("resistivity", 1.5), ("chargeability", 0.9)],
            summary["stages"]!.AsArray().Select(stage => ((string)stage!["name"]!, (double)stage["rms"]!)));
        Assert.Equal("chargeability", (string)summary["iterations"]![2]!["stage"]!);
        Assert.All(
            ["That of the chargeability went from 6 to 0.9", "all 10 data is 1.25", "Apparent chargeability (mV/V)", "green: 1 of 5"],
            text => Assert.Contains(text, report));
        Assert.Equal(report.Split("\"Resistivity (Ωm)\"").Length, report.Split("\"Chargeability (mV/V)\"").Length);
        Assert.Contains("\"Chargeability (mV/V)\"", report);
    }

    [Fact]
    public void Gates_of_the_other_sign_are_marked()
    {
        folder.With("gates.csv", string.Join('\n', [
            "source,time,x,y,z,component,value,std",
            .. new[] { 90, 8, -2, -1 }.Select((value, gate) => $"tx,1e-{5 - gate},0,0,0,hz,{value}e-9,1e-10")]));
        var report = WriteAll(
            Job(Ground, "{method: tdem, data: gates.csv, sources: [{name: tx, type: magnetic-dipole, at: [9, 0, 0], direction: z}]}"),
            Result(Block) with { Iterations = [new(0, 1, 0, 0, 0, 0)] });

        Assert.Contains("Negative values are dashed, or filled triangles if observed.", report);
        Assert.Contains("isDashed", report);
        Assert.Contains("The horizontal resistivity and the chargeability that were found.", report);
    }

    private static Mesh MeshOf(int dimensions) => dimensions switch
    {
        1 => new SoundingColumns([new(0, 0, 0), new(21, 3, 0), new(2, 26, 0)], Depths, []),
        2 => new SectionColumns([new("1", default, 80, Along, [.. Along.Nodes.Select(_ => 0.0)])], Depths),
        _ => Block,
    };

    /// <summary>Every cell has values of its own.</summary>
    private static InversionResult Result(Mesh mesh)
    {
        var cells = Enumerable.Range(0, mesh.CellCount).ToArray();
        IterationRecord[] iterations =
        [
            new(0, 8.5, 0, 0, 0, 0), new(1, 1.5, 1, 1, 1, 1),
            new(0, 6, 0, 0, 0, 0) { IsOfPolarisation = true }, new(1, 0.9, 1, 1, 1, 1) { IsOfPolarisation = true },
        ];
        return new(mesh, [.. cells.Select(cell => 1.0 / (cell + 1))], [.. cells], [.. iterations], StopReason.Stalled)
        {
            Chargeability = [.. cells.Select(cell => (cell + 1) / 512.0)],
            DoiIndex = [.. cells.Select(_ => 0.1)],
            IpDoiIndex = [.. cells.Select(_ => 0.2)],
        };
    }

    private JobFile Job(string model, string survey, string rest = "", JobKind kind = JobKind.Inversion) =>
        folder.With("job.yaml", $"model: {{{model}}}\nsurvey: {survey}\n{rest}").Load(kind);

    private JobFile Read(string model, string survey = Ip) => Job(model, survey, kind: JobKind.Forward);

    private void WriteModel(JobFile file, InversionResult result)
    {
        ResultFile[] files = [.. new ModelOutput(file, result).Files()];
        Assert.Subset(new ModelOutput(file, null).Files().Select(one => one.Name).ToHashSet(), files.Select(one => one.Name).ToHashSet());
        Array.ForEach(files, one => AtomicFile.Write(folder[$"out/{one.Name}"], one.Write));
    }

    /// <summary>Returns the report.</summary>
    private string WriteAll(JobFile file, InversionResult result)
    {
        file.WriteResults(
            new([.. file.Job.Simulation.Surveys.SelectMany(survey => survey.Observed!.Values)], new("tensor", 60), [], [], 1)
            {
                Inversion = result,
            },
            folder["out"]);
        var report = new ReportContent(folder["out/report.html"]).Text;
        Assert.DoesNotContain("could not be drawn", report);
        return report;
    }
}
