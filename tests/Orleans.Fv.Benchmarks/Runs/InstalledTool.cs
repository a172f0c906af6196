using System.Diagnostics;

namespace Orleans.Fv.Benchmarks;

/// <summary>The fv that is timed: the repository's, packed and installed as the README says, unless another is given.</summary>
internal static class InstalledTool
{
    private static readonly string Repository = System.IO.Path.GetFullPath("../../../../..", AppContext.BaseDirectory);

    public static string Path { get => field ??= Install(); set; }

    private static string Install()
    {
        var folder = Directory.CreateTempSubdirectory("fv-tool-");
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Delete(recursive: true);
        var (packages, tool) = (folder.CreateSubdirectory("packages").FullName, folder.CreateSubdirectory("tool").FullName);
        Console.Error.WriteLine("Packing and installing fv.");
        Dotnet("pack", "src/Orleans.Fv.Cli", "-c", "Release", "-p:RunAnalyzers=false", "-o", packages);
        Dotnet("tool", "install", "Orleans.Fv.Tool", "--source", packages, "--tool-path", tool);
        return System.IO.Path.Combine(tool, "fv");
    }

    private static void Dotnet(params string[] arguments) =>
        _ = Measurement.Of(new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = Repository })
            ?? throw new InvalidOperationException($"'dotnet {string.Join(' ', arguments)}' fails in {Repository}.");
}
