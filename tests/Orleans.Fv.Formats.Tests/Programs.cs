using System.ComponentModel;
using System.Diagnostics;

namespace Orleans.Fv.Formats.Tests;

/// <summary>Other programs that read our files.</summary>
internal static class Programs
{
    /// <summary>CI sets FV_REQUIRE_TOOLS, which turns the skip into a failure.</summary>
    public static void Need(bool isInstalled, string packages)
    {
        Assert.True(isInstalled || Environment.GetEnvironmentVariable("FV_REQUIRE_TOOLS") is null, $"Install {packages}.");
        Assert.SkipUnless(isInstalled, $"It needs {packages}.");
    }

    /// <returns>The exit code, and the output; or the errors if it fails.</returns>
    public static async Task<(int Code, string Output)> RunAsync(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        try
        {
            using var process = Process.Start(start)!;
            var texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync();
            return (process.ExitCode, texts[process.ExitCode == 0 ? 0 : 1]);
        }
        catch (Win32Exception)
        {
            Need(isInstalled: false, start.FileName);
            throw;
        }
    }
}
