namespace Orleans.Fv.Cli.Tests;

public sealed class ReadBackTests : IDisposable
{
    private const string Host = "layers: [{top: 700, resistivity: 100}]";
    private const string Truth = Host + ", bodies: [{box: {x: [500010, 500030], z: [685, 695]}, resistivity: 30}]";

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public async Task Every_file_of_an_anisotropic_model_gives_the_data_of_its_inversion()
    {
        File.WriteAllLines(space["survey.csv"], ["ax,ay,az,bx,by,bz,mx,my,mz,nx,ny,nz",
            .. Enumerable.Range(1, 3).Select(i => $"500000,6000000,700,,,,{500000 + (10 * i)},6000000,700,{500010 + (10 * i)},6000000,700")]);
        static string Survey(string data) => $"survey: {{method: dc, data: {data}, errors: {{relative: 0.02}}}}\n";
        await RunAsync(JobKind.Forward, "truth", $"model: {{{Truth}}}\n{Survey("survey.csv")}");
        var survey = Survey("truth/data.csv");
        await RunAsync(
            JobKind.Inversion, "first", $"model: {{{Host}}}\n{survey}inversion: {{parameters: horizontal-vertical}}\noutput: [hdf5]");

        const string Ubc = "file: first/model.res, vertical: first/model-vertical.res";
        const string Designed = $"mesh: {{check: false}}\nmodel: {{{Ubc}, mesh: first/model.msh}}\n";
        await RunAsync(JobKind.Forward, "ubc", Designed + survey);
        await RunAsync(JobKind.Forward, "vtk", $"mesh: {{cells: designed, check: false}}\nmodel: {{file: first/model.vtr}}\n{survey}");
        await RunAsync(JobKind.Forward, "given", $"mesh: {{file: first/model.msh}}\nmodel: {{{Ubc}}}\n{survey}");
        await RunAsync(JobKind.Forward, "hdf5", $"model: {{file: first/model.h5}}\n{survey}");
        AssertAlike("ubc", "vtk", "value", 1e-4);
        AssertAlike("given", "hdf5", "value", 1e-4);
        Assert.True((int)space.Json("ubc/summary.json")["mesh"]!["cells"]! > (int)space.Json("given/summary.json")["mesh"]!["cells"]!);

        // The host alone misses the second datum by a fifth; an inversion's coarse meshes, by some per cent.
        AssertAlike("first", "ubc", "value", 0.06);
        await RunAsync(
            JobKind.Inversion, "second", $"{Designed}{survey}inversion: {{iterations: 0, reference: {{file: first/model.vtr}}}}");
        AssertAlike("ubc", "second", "value", 0.06);
        await RunAsync(
            JobKind.Design, "chosen", $"{Designed}{survey}design: {{budget: 2, region: {{x: [500000, 500040], z: [680, 700]}}}}");
        Assert.Equal(2, space.Column("chosen/survey.csv", "ax").Length);
    }

    [Fact]
    public async Task A_model_of_mt_reads_back_with_its_stations_on_the_ground()
    {
        const string Layout = "stations: [[500000, 6000000, 2100], [500020, 6000000, 2100]], frequencies: [1000], components: [zxy, zyx]";
        await RunAsync(JobKind.Forward, "truth", $"model: {{{Truth}}}\nsurvey: {{method: mt, {Layout}, elevation: surface}}");
        const string Survey = "survey: {method: mt, data: truth/data.csv, elevation: surface, errors: {relative: 0.02}}\n";
        await RunAsync(JobKind.Inversion, "first", $"mesh: {{check: false}}\nmodel: {{{Host}}}\n{Survey}inversion: {{iterations: 2}}");

        string[] jobs =
        [
            $"mesh: {{file: first/model.msh}}\nmodel: {{file: first/model.res}}\n{Survey}",
            "model: {file: first/model.ws}\nsurvey: {method: mt, data: first/data.dat}",
        ];
        foreach (var job in jobs)
        {
            await RunAsync(JobKind.Forward, "again", job);
            AssertAlike("first", "again", "apparent_resistivity", 0.02);
        }

        Assert.All(space.Column("again/data.csv", "elevation"), elevation => Assert.Equal(700, elevation));
    }

    private async Task RunAsync(JobKind kind, string name, string job)
    {
        space.Write($"{name}.yaml", job);
        await space.SolveAsync(kind, $"{name}.yaml", name);
    }

    private void AssertAlike(string expected, string actual, string column, double tolerance) => Assert.All(
        space.Column($"{expected}/data.csv", column).Zip(space.Column($"{actual}/data.csv", column)),
        pair => Assert.Equal(1, pair.Second / pair.First, tolerance));
}
