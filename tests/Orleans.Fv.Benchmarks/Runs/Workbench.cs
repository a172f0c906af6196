using System.Text.Json.Nodes;
using YamlDotNet.RepresentationModel;

namespace Orleans.Fv.Benchmarks;

/// <summary>Runs fv on copies of the cases. A case's folder has job.yaml, and case.json with the verb to run.</summary>
/// <param name="cases">A folder of such folders, or null for the <see cref="OwnCases"/>.</param>
internal sealed class Workbench(DirectoryInfo? cases) : IDisposable
{
    // A longer run is made only once.
    private const double LongestRepeatedSeconds = 20;

    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("fv-benchmark-");

    /// <summary>The command that runs the jobs.</summary>
    public string Program { get => field ??= InstalledTool.Path; init; }

    public IEnumerable<string> Names => cases?.GetDirectories().Select(folder => folder.Name).Order() ?? OwnCases.Names;

    public string Scratch(string name) => Path.Combine(scratch.FullName, name);

    /// <summary>Writes a case into a new folder, and returns its job file.</summary>
    public string Create(Action<DirectoryInfo> write)
    {
        var folder = scratch.CreateSubdirectory(Guid.NewGuid().ToString("N"));
        write(folder);
        return Path.Combine(folder.FullName, "job.yaml");
    }

    /// <summary>Copies a case, and returns its job file. Paths that leave the case's folder still lead where they did.</summary>
    public string Copy(string name, string moreKeys = "")
    {
        var job = Create(folder =>
        {
            foreach (var file in Directory.GetFiles(Original(name)))
            {
                File.WriteAllBytes(Path.Combine(folder.FullName, Path.GetFileName(file)), File.ReadAllBytes(file));
            }
        });
        File.WriteAllText(job, $"{File.ReadAllText(job).Replace("../../", cases?.Parent!.FullName + "/")}\n{moreKeys}\n");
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

    /// <summary>The median of three runs by the clock, or a single long one.</summary>
    public Measurement Typical(string job, params string[] options)
    {
        Measurement Once() => Run(job, options: options) ?? throw new InvalidOperationException($"fv fails on {job}.");
        var first = Once();
        return first.Seconds > LongestRepeatedSeconds ? first : new[] { first, Once(), Once() }.OrderBy(run => run.Seconds).ElementAt(1);
    }

    /// <summary>The job's own seconds in the last run, which leave out the start of the process.</summary>
    public double LastJobSeconds() => (double)LastSummary()["seconds"]!;

    public double LastSolveSeconds() => LastSummary()["solves"]!.AsArray().Sum(solve => (double)solve!["seconds"]!);

    public void Dispose() => scratch.Delete(recursive: true);

    private static string VerbOf(string job) =>
        (string)JsonNode.Parse(File.ReadAllText(Path.Combine(Path.GetDirectoryName(job)!, "case.json")))!["verb"]!;

    private string Original(string name)
    {
        var folder = Path.Combine(cases?.FullName ?? scratch.FullName, name);
        if (cases is null && !Directory.Exists(folder))
        {
            OwnCases.Write(name, Directory.CreateDirectory(folder));
        }

        return folder;
    }

    private JsonNode LastSummary() => JsonNode.Parse(File.ReadAllText(Scratch("results/summary.json")))!;
}
