using System.Runtime.InteropServices;
using System.Xml.Linq;
using Orleans.Fv.Inversion;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Formats.Tests;

public sealed class ResultTests : IDisposable
{
    private readonly JobFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_table_keeps_rows_std_and_unknown_columns_before_the_derived_ones()
    {
        const string Observed = "real_observed,imag_observed";
        folder.With("fdem.csv", JobFolder.FdemTable.Replace(",B", ",\"B, \"\"old\"\"\nsite\""));
        Write();
        Assert.Equal(
            $"""
            source,frequency,x,y,z,component,real,imag,std,station,amplitude,phase,misfit,elevation_used,source_elevation_used,{Observed}
            tx,0.25,512000.5,-30,-2,ex,0,-2e-09,1.5e-10,Süd 1,2e-09,-90,17,,,3e-09,-4e-09
            coil,1200,7.86,0,30,hz-ppm,3,3,12,"B, ""old""
            site",4.2426407,45,8.399,,,145.5,0

            """,
            File.ReadAllText(folder["out/data-1.csv"]));
    }

    [Fact]
    public void Results_carry_the_coordinate_system_that_the_job_names()
    {
        Write();
        Assert.Empty(Directory.GetFiles(folder["out"], "*.prj"));
        folder.With("job.yaml", JobFolder.Job + "\ncrs: EPSG:28354");
        Write();
        Assert.Contains("\"epsg\": 28354", File.ReadAllText(folder["out/summary.json"]));
        Assert.All(["data", "data-1", "data-2", "model"], name =>
            Assert.StartsWith("PROJCS[\"GDA94 / MGA zone 54\"", File.ReadAllText(folder[$"out/{name}.prj"])));
        Assert.Equal(28354, ModelFiles.ReadBinary(new("model.vtr", File.ReadAllBytes(folder["out/model.vtr"]), []))!.Epsg);
    }

    [Fact]
    public void Several_surveys_share_one_table_under_all_their_columns()
    {
        Write();
        var lines = File.ReadAllLines(folder["out/data.csv"]);
        Assert.Equal(6, lines.Length);
        Assert.EndsWith(
            "std,station,amplitude,phase,misfit,ax,ay,az,bx,by,bz,mx,my,mz,nx,ny,nz,value,apparent_resistivity," +
            "elevation_used,source_elevation_used,a_elevation_used,b_elevation_used,m_elevation_used,n_elevation_used," +
            "terrain_factor,terrain_apparent_resistivity,real_observed,imag_observed,value_observed",
            lines[0]);
        Assert.StartsWith(",,,,,,,,0.0125,,,,40,5,6,-7,,,,40,0,0,50,0,0,0.75,", lines[5]);
    }

    [Fact]
    public void The_results_are_the_input_of_a_new_job()
    {
        var first = Write();
        folder.With("job.yaml", JobFolder.Job.Replace("mesh.msh", "out/model.msh").Replace("model.res", "out/model.res")
            .Replace("fdem.csv", "out/data-1.csv").Replace("dc.dat", "out/data-2.csv"));
        var second = folder.Load();
        var simulation = second.Job.Simulation;
        Assert.Equal(first.Data, simulation.Surveys.SelectMany(survey => survey.Observed!.Values));
        Assert.Equal<double>(first.Inversion!.Conductivity, simulation.Earth.Grid!.Conductivity);
        Assert.Equal(Nodes(first.Inversion.Mesh), Nodes(simulation.Mesh!));

        second.WriteResults(first, folder["again"]);
        static IEnumerable<string> Predictions(string path) =>
            File.ReadLines(path).Select(line => line.Split(',')).Select(fields => string.Join(',', [.. fields[..^5], .. fields[^4..^2]]));
        Assert.Equal(Predictions(folder["out/data-1.csv"]), Predictions(folder["again/data-1.csv"]));
    }

    [Fact]
    public void The_model_table_and_the_VTK_grid_hold_the_cells()
    {
        Write();
        Assert.Equal("x,y,z,volume,resistivity\n10,102.5,-15,3000,2\n-5,113.75,-15,2250,16\n", File.ReadAllText(folder["out/model.csv"]));
        var arrays = XDocument.Load(folder["out/model.vtr"]).Descendants("DataArray")
            .ToDictionary(array => array.Attribute("Name")!.Value, array => Convert.FromBase64String(array.Value));
        Assert.All(arrays.Values, bytes => Assert.Equal(bytes.Length - 8, BitConverter.ToInt64(bytes)));
        Assert.Equal([-30, 0, 5], MemoryMarshal.Cast<byte, double>(arrays["z"].AsSpan(8)).ToArray());
        Assert.Equal(16, BitConverter.ToDouble(arrays["resistivity"], 8 + (4 * 8)));
        Assert.Equal([0, 1, 0, 0, 1, 0], MemoryMarshal.Cast<byte, double>(arrays["free"].AsSpan(8))[..6].ToArray());
    }

    [Fact]
    public void The_summary_is_that_of_format_1()
    {
        Write();

        // The wording of a convention is no part of the format, nor is what the checks make of these made-up data.
        static IEnumerable<string> Lines(string path) => File.ReadLines(path)
            .Where(line => !line.Contains("\"version\"") && !line.Contains("\"dc.dat: ")).Select(line => line.Split("E in V/m")[0]);
        Assert.Equal(Lines(Path.Combine(AppContext.BaseDirectory, "Samples", "summary-1.json")), Lines(folder["out/summary.json"]));
    }

    [Fact]
    public void Apparent_resistivity_is_that_of_a_half_space()
    {
        var earth = new EarthModel { Layers = [new(100, Material.FromResistivity(70))] };
        var survey = new DcSurvey(
        [
            new(new(0, 0, 100), new(15, 0, 100), new(5, 0, 100), new(10, 0, 100)),
            new(new(0, 0, 90), null, new(0, 0, 70), null),
            new(new(0, 0, 100), null, new(0, 5, 100), new(5, 0, 100)),
        ]);
        var format = new DcFormat();
        Assert.Equal(70, format.Derive(survey, 0, [70 / (2 * Math.PI * 5)], earth)[0], 1e-10);
        Assert.Equal(70, format.Derive(survey, 1, [70 / (4 * Math.PI) * ((1 / 20.0) + (1 / 40.0))], earth)[0], 1e-10);
        Assert.Equal(double.NaN, format.Derive(survey, 2, [1e-5], earth)[0]);
    }

    [Theory]
    [InlineData("")]
    [InlineData("link")]
    public void An_input_is_never_overwritten(string output)
    {
        Directory.CreateSymbolicLink(folder["link"], folder[""]);
        Assert.Contains("model.res is an input of this job", Assert.Throws<InputException>(() => Write(output)).Message);
        Assert.Equal(JobFolder.Files["model.res"], File.ReadAllText(folder["model.res"]));
        Assert.False(File.Exists(folder["data.csv"]));
    }

    [Fact]
    public void A_failed_write_leaves_the_earlier_file_and_no_partial_one()
    {
        var result = Write();
        var before = Directory.GetFiles(folder["out"]).ToDictionary(path => path, File.ReadAllText);
        Assert.ThrowsAny<ArgumentException>(() => folder.Load().WriteResults(result with { Data = [] }, folder["out"]));
        Assert.Equal(before, Directory.GetFiles(folder["out"]).ToDictionary(path => path, File.ReadAllText));
    }

    private static IEnumerable<double> Nodes(Mesh mesh) => ((TensorMesh)mesh).Axes.SelectMany(axis => axis.Nodes);

    private JobResult Write(string output = "out")
    {
        var file = folder.Load();
        var result = new JobResult(
            [0, -2e-9, 3, 3, -0.125, 0.5, 0.75], new("tensor", 12), [new("tx", SolverType.Layered, 2, 9, 3e-9, 0.5)], ["Look."], 2.5)
        {
            Inversion = new(
                file.Job.Simulation.Mesh!, [.. Enumerable.Range(0, 12).Select(cell => Math.Pow(2, -cell))], [1, 4],
                [new(0, 8.5, 0, 0, 0, 0), new(1, 1.75, 40, 0.25, 0.5, 6)], StopReason.IterationLimit),
        };
        file.WriteResults(result, folder[output]);
        return result;
    }
}
