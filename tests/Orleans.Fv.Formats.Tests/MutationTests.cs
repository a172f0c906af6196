using System.Text;

namespace Orleans.Fv.Formats.Tests;

/// <summary>Whatever is done to a valid file, its reader gives a result or an input error.</summary>
public class MutationTests
{
    private const string Ground = "model: {layers: [{top: 0, resistivity: 9}]}\n";
    private const string Dipole = "sources: [{name: tx, type: electric-dipole, at: [0, 0, 0], direction: x}]";
    private const string Sounding = "survey: {method: mt, stations: [[0, 0, 0]], frequencies: 1}";
    private const string Dc = Ground + "survey: {method: dc, data: a, errors: {floor: 1}}";

    /// <summary>The name of the file that is changed, its content, and a job that reads it.</summary>
    private static readonly Dictionary<string, (string Name, byte[] Bytes, string Job)> Samples =
        new (string Format, string Name, object Content, string Job)[]
    {
        ("job", "job.yaml", JobFolder.Job, ""),
        ("whole job", "job.yaml", SchemaTests.Everything, ""),
        ("study", "job.yaml", DesignSectionTests.Study, ""),
        ("design", "job.yaml", DesignSectionTests.Design, ""),
        ("UBC mesh", "mesh.msh", JobFolder.Files["mesh.msh"], JobFolder.Job),
        ("UBC model", "model.res", JobFolder.Files["model.res"], JobFolder.Job),
        ("UBC mask", "active.txt", JobFolder.Files["active.txt"], JobFolder.Job),
        ("UBC 3D data", "dc.dat", JobFolder.Files["dc.dat"], JobFolder.Job),
        ("fdem table", "fdem.csv", JobFolder.FdemTable, JobFolder.Job),
        ("sources", "sources.csv", JobFolder.Files["sources.csv"], JobFolder.Job),
        ("tdem table", "a", "source;time;time_end;x;y;z;component\ntx;1,5e-3;2e-3;9;0;0;ex\n",
            Ground + $"survey: {{method: tdem, {Dipole}, data: a}}"),
        ("surface", "a", "x y z\n0 0 1\n9 0 2\n0 9 3\n7 8 2\n", $"model: {{layers: [{{resistivity: 9}}], topography: a}}\n{Sounding}"),
        ("octree", "a.msh", ModelFileTests.Bytes(ModelFileTests.Model("octree"), "a.msh"), $"mesh: {{file: a.msh}}\n{Ground}{Sounding}"),
        ("nodes", "a.csv", Nodes(), $"mesh: {{file: a.csv}}\n{Ground}{Sounding}"),
        ("UBC 2D data", "a", DcFileTests.Line, Dc),
        ("Res2DInv general", "a", DcFileTests.General, Dc),
        ("Res2DInv indexed", "a", DcFileTests.Sloping, Dc),
        ("BERT", "a", "4\n# x z\n0 0\n1 0\n2 0\n3 0\n2\n# a b m n u/mV i err ip\n1 2 3 4 5 6 0.1 2\n1 0 3 0 7 8 0.1 3\n0\n", Dc),
        ("EDI", "a.edi", EdiTests.Impedances, Ground + "survey: {method: mt, data: a.edi}"),
        ("ModEM data", "a", ModemTests.Data, Ground + "survey: {method: mt, data: a}"),
        ("ModEM model", "a.ws", ModemTests.Cells, $"model: {{file: a.ws}}\n{Sounding}"),
        ("ModEM mask", "a.cov", ModemTests.Mask, $"model: {{file: a.ws}}\ninversion: {{mask: a.cov}}\n{Sounding}"),
        Binary("vtr", "tensor"), Binary("vtu", "octree"), Binary("omf", "tensor"), Binary("h5", "curvilinear"),
    }.ToDictionary(one => one.Format, one => (one.Name, one.Content as byte[] ?? Encoding.UTF8.GetBytes((string)one.Content), one.Job));

    public static TheoryData<string> Formats => [.. Samples.Keys];

    [Slow]
    [Theory(Timeout = 600_000), MemberData(nameof(Formats))]
    public Task A_changed_file_gives_a_result_or_an_input_error(string format) => Task.Run(
        () =>
        {
            var (name, bytes, job) = Samples[format];
            Mutations.Check(bytes, changed => Load(name, changed, job));
        },
        TestContext.Current.CancellationToken);

    [Theory, Slow]
    [InlineData("aliases", "with its aliases written out this holds")]
    [InlineData("depth", "nested more than 32 deep")]
    [InlineData("size", "larger than a job file's limit of 20 MB")]
    [InlineData("rows", "it has 20000001 lines, and a table's limit is 20000000")]
    [InlineData("line", "a line 2: the line is longer than the limit of 100 MB")]
    [InlineData("cells", "400000000 cells are announced, more than the file has room for")]
    public void Past_a_limit_the_refusal_takes_no_memory(string limit, string expected)
    {
        static byte[] Filled(string start, char letter, int count)
        {
            var bytes = new byte[start.Length + count];
            bytes.AsSpan(Encoding.ASCII.GetBytes(start, bytes)).Fill((byte)letter);
            return bytes;
        }

        var laughs = "a0: &a0 [1, 1]\n" + string.Concat(Enumerable.Range(1, 30).Select(i => $"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n"));
        var (name, bytes, job) = limit switch
        {
            "aliases" => ("job.yaml", Encoding.UTF8.GetBytes(laughs), ""),
            "depth" => ("job.yaml", Filled("model: ", '[', 10_000), ""),
            "size" => ("job.yaml", Filled("", '#', Limits.JobFileBytes + 1), ""),
            "rows" => ("a", Filled("ax,mx", '\n', Limits.TableLines + 1), Dc),
            "line" => ("a", Filled("ax\n", '1', Limits.LineBytes + 1), Dc),
            _ => ("a.ws", "1000 1000 400 0 LOGE\n1\n"u8.ToArray(), Samples["ModEM model"].Job),
        };
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains(expected, Assert.Throws<InputException>(() => Load(name, bytes, job)).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10_000_000);
    }

    private static (string, string, object, string) Binary(string extension, string kind) =>
        (extension, $"a.{extension}", ModelFileTests.Bytes(ModelFileTests.Model(kind), $"a.{extension}"),
            $"model: {{file: a.{extension}}}\n{Sounding}");

    private static string Nodes()
    {
        using var text = new StringWriter();
        UbcModel.WriteMesh(text, ModelFileTests.Model("curvilinear").Mesh);
        return text.ToString();
    }

    private static void Load(string name, byte[] bytes, string job)
    {
        var files = JobFolder.Files.Append(new("a.ws", ModemTests.Cells)).Append(new("a.edi", EdiTests.Impedances))
            .ToDictionary(file => file.Key, file => Encoding.UTF8.GetBytes(file.Value));
        (files["job.yaml"], files[name]) = (Encoding.UTF8.GetBytes(job), bytes);
        var text = Encoding.UTF8.GetString(files["job.yaml"].AsSpan(0, Math.Min(files["job.yaml"].Length, 10_000)));
        var kind = text.Contains("$host") ? JobKind.Study : text.Contains("array: all") ? JobKind.Design : JobKind.Forward;
        JobFile.Load(new InputBundle(kind, [.. files.Select(file => new InputFile(file.Key, file.Value))]));
    }
}
