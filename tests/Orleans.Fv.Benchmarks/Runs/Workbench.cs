using System.Text.Json.Nodes;
using YamlDotNet.RepresentationModel;

namespace Orleans.Fv.Benchmarks;

/// <summary>Runs fv on copies of the cases. A case's folder has job.yaml, and case.json with the verb to run.</summary>
internal sealed class Workbench(DirectoryInfo cases) : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("fv-benchmark-");

    public static string Fv { get; } =
        Path.GetFullPath("../../../../../src/Orleans.Fv.Cli/bin/Release/net10.0/fv", AppContext.BaseDirectory);

    /// <summary>The command that runs the jobs.</summary>
    public string Program { get; init; } = Fv;

    public IEnumerable<string> Names => cases.GetDirectories().Select(folder => folder.Name).Order();

    public string Original(string name) => Path.Combine(cases.FullName, name);

    public string Scratch(string name) => Path.Combine(scratch.FullName, name);

    /// <summary>Copies a case, and returns its job file. Paths that leave the case's folder still lead where they did.</summary>
    public string Copy(string name, string moreKeys = "")
    {
        var folder = scratch.CreateSubdirectory(Guid.NewGuid().ToString("N")).FullName;
        foreach (var file in Directory.GetFiles(Original(name)))
        {
            File.WriteAllBytes(Path.Combine(folder, Path.GetFileName(file)), File.ReadAllBytes(file));
        }

        var job = Path.Combine(folder, "job.yaml");
        File.WriteAllText(job, $"{File.ReadAllText(job).Replace("../../", cases.Parent!.FullName + "/")}\n{moreKeys}\n");
        return job;
    }

    /// <summary>Copies an inversion so that it takes some iterations and nothing else.</summary>
    public string CopyCapped(string name, int iterations)
    {
        var (job, yaml) = (Copy(name), new YamlStream());
        yaml.Load(new StringReader(File.ReadAllText(job)));
        var sections = ((YamlMappingNode)yaml.Documents[0].RootNode).Children;
        void Set(string section, string key, string value)
        {
            sections.TryAdd(section, new YamlMappingNode());
            ((YamlMappingNode)sections[(YamlNode)section]).Children[(YamlNode)key] = value;
        }

        Set("inversion", "iterations", $"{iterations}");
        Set("inversion", "appraise", "false");
        Set("mesh", "check", "false");
        using var writer = File.CreateText(job);
        yaml.Save(writer, assignAnchors: false);
        return job;
    }

    public Measurement? Run(string job, double limitSeconds = double.PositiveInfinity, params string[] options) =>
        Measurement.Of(new(Program, [VerbOf(job), job, "-o", Scratch("results"), "--restart", .. options]), limitSeconds);

    public Measurement? Plan(string job) => Measurement.Of(new(Program, ["plan", job, "--as", VerbOf(job)]));

    /// <summary>The median of three runs, by the clock.</summary>
    public Measurement Median(string job, params string[] options) => Median(job, run => run.Seconds, options);

    public Measurement Median(string job, Func<Measurement, double?> measure, params string[] options) => Enumerable.Range(0, 3)
        .Select(_ => Run(job, options: options) ?? throw new InvalidOperationException($"fv fails on {job}."))
        .OrderBy(measure).ElementAt(1);

    /// <summary>The job's own seconds in the last run, which leave out the start of the process.</summary>
    public double LastJobSeconds() => (double)LastSummary()["seconds"]!;

    public double LastSolveSeconds() => LastSummary()["solves"]!.AsArray().Sum(solve => (double)solve!["seconds"]!);

    public void Dispose() => scratch.Delete(recursive: true);

    private static string VerbOf(string job) =>
        (string)JsonNode.Parse(File.ReadAllText(Path.Combine(Path.GetDirectoryName(job)!, "case.json")))!["verb"]!;

    private JsonNode LastSummary() => JsonNode.Parse(File.ReadAllText(Scratch("results/summary.json")))!;
}
