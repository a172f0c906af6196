using Orleans.Fv.Meshes;

namespace Orleans.Fv.Benchmarks;

/// <summary>
/// The benchmark's own cases. Each is a folder with job.yaml, and case.json with the verb to run. An inversion also has the truth.yaml
/// whose forward run makes its data.
/// </summary>
internal static class OwnCases
{
    // The block model of Werthmüller and others (2021), Geophysical Journal International 227, 644.
    private const string Marine = """
        mesh: {file: mesh.msh}
        model:
          layers:
            - {top: 0, resistivity: 0.3}
            - {top: -600, resistivity: 1}
            - {top: -850, resistivity: [2, 2, 4]}
            - {top: -3150, resistivity: 1000}
          bodies:
            - {box: {x: [-500, 500], y: [-4000, 4000], z: [-1600, -850]}, resistivity: 10}
            - {box: {x: [0, 5000], y: [-3000, 0], z: [-1850, -1600]}, resistivity: 100}
            - {box: {x: [-5000, 0], y: [0, 3000], z: [-2900, -1600]}, resistivity: 500}
        survey:
          method: fdem
          sources: [{name: tx, type: wire, path: [[-100, 0, -550], [100, 0, -550]], current: 800}]
          frequencies: [1]
          receivers: [grid: {from: [-9750, -3000, -600], to: [9750, 3000, -600], count: [14, 3]}]
          components: [ex]
        """;

    private const string Octree = """
        mesh: {type: octree}
        model: {layers: [{top: 0, resistivity: 100}, {top: -80, resistivity: 15}, {top: -250, resistivity: 400}]}
        survey:
          method: fdem
          sources: [{name: tx, type: wire, path: [[-200, 100, 0], [200, -100, 0]], current: 10}]
          frequencies: [1, 10, 100]
          receivers: [grid: {from: [-900, -800, 0], to: [900, 800, 0], count: [4, 4]}]
          components: [ex, ey, hz]
        """;

    private const string LayeredMt = """
        model: {layers: [{top: 0, resistivity: 100}, {top: -700, resistivity: 10}, {top: -2600, resistivity: 1000}]}
        survey: {method: mt, stations: [[0, 0, 0]], frequencies: {from: 0.01, to: 100, count: 5}, components: [zxy, zyx]}
        """;

    private const string Blocks = """
        model:
          layers: [{top: 0, resistivity: 100}]
          bodies:
            - {box: {x: [-600, -100], y: [-500, 300], z: [-250, -40]}, resistivity: 10}
            - {box: {x: [200, 700], y: [-100, 600], z: [-150, -20]}, resistivity: 800}
        mesh: {check: false}
        survey:
          errors: {relative: 0.03}
          noise: {seed: 1}

        """;

    private const string DcGrid = """
          method: dc
          electrodes: [grid: {from: [-1400, -1000, 0], to: [1400, 1000, 0], count: [29, 6]}]
          array: dipole-dipole
          levels: 7
        """;

    private const string MtArray = """
          method: mt
          stations: [grid: {from: [-900, -900, 0], to: [900, 900, 0], count: [7, 7]}]
          frequencies: {from: 3, to: 1000, count: 6}
          components: [zxy, zyx]
        """;

    private static readonly Dictionary<string, Action<DirectoryInfo>> Writers = new()
    {
        ["marine-blocks-mesh"] = WriteMarine,
        ["land-rough"] = new LandCase(2, "[2, 200]") { IsRough = true }.Write,
        ["land-sweep"] = new LandCase(4, "[1, 4, 16, 64, 256, 1024]").Write,
        ["land-wire-octree"] = folder => WriteJob(folder, "forward", Octree),
        ["mt-layered"] = folder => WriteJob(folder, "forward", LayeredMt),
        ["dc-grid"] = folder => WriteInversion(folder, "dc", DcGrid),
        ["mt-array"] = folder => WriteInversion(folder, "mt", MtArray),
    };

    public static IEnumerable<string> Names => Writers.Keys;

    /// <exception cref="ArgumentException">There is no such case.</exception>
    public static void Write(string name, DirectoryInfo folder) => (Writers.GetValueOrDefault(name) ?? throw new ArgumentException(
        $"There is no case {name}. Give --cases, or one of {string.Join(", ", Names)}."))(folder);

    public static void WriteJob(DirectoryInfo folder, string verb, string job)
    {
        File.WriteAllText(Path.Combine(folder.FullName, "job.yaml"), job);
        File.WriteAllText(Path.Combine(folder.FullName, "case.json"), $$"""{"verb": "{{verb}}"}""");
    }

    private static void WriteMarine(DirectoryInfo folder)
    {
        var mesh = new TensorMesh(
            PaddedMesh.Along(new(-10_500, 10_500), 210, (23, 40_000), (23, 40_000)),
            PaddedMesh.Along(new(-4500, 4500), 54, (13, 45_000), (13, 45_000)),
            PaddedMesh.Along(new(-3150, 0), 63, (16, 60_000), (17, 60_000)));
        File.WriteAllLines(Path.Combine(folder.FullName, "mesh.msh"), PaddedMesh.Lines(mesh));
        WriteJob(folder, "forward", Marine);
    }

    private static void WriteInversion(DirectoryInfo folder, string method, string layout)
    {
        Measurement.OfJob(folder, "forward", "truth", Blocks + layout);
        File.Copy(Path.Combine(folder.FullName, "truth", "data.csv"), Path.Combine(folder.FullName, "observed.csv"));
        WriteJob(folder, "invert", $"model: {{layers: [{{top: 0, resistivity: 100}}]}}\nsurvey: {{method: {method}, data: observed.csv}}");
    }
}
