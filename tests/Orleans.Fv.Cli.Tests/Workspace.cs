using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;

namespace Orleans.Fv.Cli.Tests;

/// <summary>A temporary folder in which the built program runs as a process of its own.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("fv-");

    /// <summary>The command's own build folder, which unlike the copy beside the tests is precompiled.</summary>
    public static string Commands { get; } = Path.GetFullPath(
        $"../../../../../src/Orleans.Fv.Cli/bin/{new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name}/net10.0",
        AppContext.BaseDirectory);

    public string this[string name] => Path.Combine(folder.FullName, name);

    public static string Example(string name) => Path.GetFullPath($"../../../../../examples/{name}", AppContext.BaseDirectory);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>Spares a starter the finer meshes, which take most of its time, in a test that is not about its numbers.</summary>
    public void SkipMeshCheck(string job) => Write(job, File.ReadAllText(this[job]).Replace("\nmesh:\n", "\nmesh:\n  check: false\n"));

    /// <summary>Starts fv, or another program that lies beside the tests.</summary>
    public Process Start(string arguments, string? program = null) =>
        Process.Start(new ProcessStartInfo(
            "dotnet",
            [program is null ? Path.Combine(Commands, "fv.dll") : Path.Combine(AppContext.BaseDirectory, program), .. arguments.Split(' ')])
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;

    public async Task<(string Output, string Error)> RunAsync(string arguments, int exitCode = 0, string? program = null)
    {
        using var process = Start(arguments, program);
        var texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == exitCode, $"fv {arguments} ended with {process.ExitCode}:\n{texts[1]}");
        return (texts[0], texts[1]);
    }

    /// <summary>Does a job in this process, for a test that is not about the command. A start of fv costs more than a small job.</summary>
    public async Task SolveAsync(JobKind kind, string job, string output = "results")
    {
        var file = JobFile.Load(this[job], kind);
        await using var runner = await JobRunner.StartEmbeddedAsync(new(this[$".state-{Guid.NewGuid()}"]));
        file.WriteResults(await runner.RunAsync(file.Job), this[output]);
    }

    public double[] Column(string table, string name)
    {
        string[][] rows = [.. File.ReadLines(this[table]).Select(line => line.Split(','))];
        return [.. rows[1..].Select(row => double.Parse(row[Array.IndexOf(rows[0], name)], CultureInfo.InvariantCulture))];
    }

    public JsonNode Json(string name) => JsonNode.Parse(File.ReadAllText(this[name]))!;

    public void Dispose() => folder.Delete(recursive: true);
}
