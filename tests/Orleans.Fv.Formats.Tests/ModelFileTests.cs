using System.Diagnostics;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats.Tests;

public sealed class ModelFileTests : IDisposable
{
    private static readonly TensorMesh Tensor =
        new(new Axis([5e5, 5e5 + 3, 5e5 + 7]), new Axis([11, 16, 22, 24]), new Axis([-9, -5, -2, -1, 0]));

    private readonly JobFolder folder = new();

    public static MatrixTheoryData<string, string> KindsAndFormats =>
        new(["tensor", "octree", "curvilinear", "cylindrical"], ["vtk", "h5"]);

    public void Dispose() => folder.Dispose();

    [Theory, MemberData(nameof(KindsAndFormats))]
    public void Every_kind_of_mesh_comes_back_whole(string kind, string format)
    {
        var name = format == "h5" ? "a.h5" : kind == "tensor" ? "a.vtr" : "a.vtu";
        AssertSame(Model(kind), Read(Write(Model(kind), name)));
    }

    [Theory, InlineData("model-1.h5", "octree"), InlineData("model-1.vtu", "curvilinear")]
    public void The_samples_of_format_1_open(string name, string kind) =>
        AssertSame(Model(kind), Read(Path.Combine(AppContext.BaseDirectory, "Samples", name)));

    [Fact]
    public void A_turned_model_survives_a_chain_of_conversions_and_a_job_reads_it()
    {
        var path = Write(Model("tensor"), "a.vtr");
        foreach (var next in new[] { "b.omf", "c.h5", "d.ws", "e.omf", "f.con", "g.res", "h.omf" })
        {
            path = new Conversion(path, folder[next]).Run()[0];
        }

        AssertSame(Model("tensor"), Read(folder["c.h5"]));
        Assert.Equal(30, Read(folder["e.omf"]).Rotation, 1e-9);
        var grid = JobFolder.Read($"model: {{file: {path}}}\nsurvey: {{method: mt, stations: [[0, 0, 0]], frequencies: 1}}").Earth.Grid!;
        Assert.Equal(Model("tensor").Arrays["resistivity"], grid.Conductivity.Select(value => 1 / value), (a, b) =>
            Math.Abs(a - b) < 1e-9 * a);
    }

    [Fact]
    public void In_an_OMF_array_the_vertical_index_runs_fastest()
    {
        var bytes = File.ReadAllBytes(Write(Model("tensor"), "a.omf"));
        Assert.Equal([2, 8, 14, 20, 4], BinaryArrays.Decode("Float64", BinaryArrays.Inflate(bytes[60..], 5 * sizeof(double))));
    }

    /// <summary>VTK also writes the grid again in each of its encodings, for our reader.</summary>
    [Fact, Slow]
    public async Task VTK_and_h5py_read_what_is_written()
    {
        const string Script = """
            import h5py, vtk
            for name in ('a.vtr', 'octree.vtu', 'curvilinear.vtu'):
                reader = vtk.vtkXMLGenericDataObjectReader(); reader.SetFileName(name); reader.Update()
                sizes = vtk.vtkCellSizeFilter(); sizes.SetInputData(reader.GetOutput()); sizes.Update()
                cells = sizes.GetOutput().GetCellData()
                print(round(sum(cells.GetArray('Volume').GetValue(i) * cells.GetArray('resistivity').GetValue(i) for i in range(cells.GetNumberOfTuples()))))
            reader.SetFileName('a.vtr'); reader.Update()
            for i in range(8):
                writer = vtk.vtkXMLRectilinearGridWriter(); writer.SetInputData(reader.GetOutput()); writer.SetFileName(f'again-{i}.vtr')
                writer.SetDataMode(min(2, i % 4)); writer.SetEncodeAppendedData(i % 4 == 2); writer.SetCompressorType(i // 4); writer.SetBlockSize(64); writer.Write()
            with h5py.File('a.h5') as file:
                print(int(file['cells/resistivity'][3, 1, 0]), int(file['mesh/y'][2]), int(file.attrs['rotation']))
            """;
        string[] kinds = ["tensor", "octree", "curvilinear"];
        Array.ForEach(kinds, kind => Write(Model(kind), kind == "tensor" ? "a.vtr" : $"{kind}.vtu"));
        Write(Model("tensor"), "a.h5");
        var (code, output) =
            await Programs.RunAsync(new ProcessStartInfo("/usr/bin/python3", ["-c", Script]) { WorkingDirectory = folder[""] });
        Programs.Need(!output.Contains("ModuleNotFoundError"), "python3-vtk9 and python3-h5py");

        var integrals = kinds.Select(Model)
            .Select(model => Math.Round(model.Arrays["resistivity"].Select((value, cell) => value * model.Mesh.CellVolume(cell)).Sum()));
        Assert.Equal((0, $"{string.Join('\n', integrals)}\n22 22 30\n"), (code, output));
        Assert.All(Enumerable.Range(0, 8), i => AssertSame(Model("tensor"), Read(folder[$"again-{i}.vtr"])));
    }

    internal static CellModel Model(string kind)
    {
        Mesh mesh = kind switch
        {
            "tensor" => Tensor,
            "octree" => TreeMesh.Refine([Axis.Uniform(0, 8, 4), Axis.Uniform(2, 6, 4), Axis.Uniform(-12, 0, 4)], box =>
                box.X.Min == 0 && box.Z.Max == 0),
            "curvilinear" => CurvilinearMesh.FromTensor(Tensor, at => at with { Z = at.Z + (0.25 * at.Y) }),
            _ => new CylindricalMesh(new([0, 2, 5]), new([-7, -3, 0]), 40, 50),
        };
        double[] values = [.. Enumerable.Range(2, mesh.CellCount).Select(cell => (double)cell)];
        return new(mesh, new()
        {
            ["resistivity"] = values,
            ["doi_index"] =
            [double.NaN, .. values.Skip(1).Select(value => value / 64)]
        })
        { Rotation = 30 };
    }

    internal static byte[] Bytes(CellModel model, string name)
    {
        using var stream = new MemoryStream();
        ModelConversion.Prepare(new("in", name), model)[0].Write(stream);
        return stream.ToArray();
    }

    private static CellModel Read(string path) => ModelFiles.ReadBinary(new(path, File.ReadAllBytes(path), []))!;

    private static void AssertSame(CellModel expected, CellModel actual)
    {
        static IEnumerable<Vector3D> Corners(Mesh mesh) => Enumerable.Range(0, 8 * mesh.CellCount).Select(i => mesh.Corner(i / 8, i % 8));
        Assert.Equal(expected.Mesh.Kind, actual.Mesh.Kind);
        Assert.Equal(expected.Rotation, actual.Rotation, 1e-9);
        Assert.Equal(Corners(expected.Mesh), Corners(actual.Mesh), (a, b) => (a - b).Length() < 1e-8);
        Assert.Equal(expected.Arrays.OrderBy(array => array.Key), actual.Arrays.OrderBy(array => array.Key), (a, b) =>
            a.Key == b.Key && a.Value.SequenceEqual(b.Value));
    }

    private string Write(CellModel model, string name) => folder.With(name, Bytes(model, name))[name];
}
