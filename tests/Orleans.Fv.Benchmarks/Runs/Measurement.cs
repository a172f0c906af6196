using System.Diagnostics;
using System.Globalization;

namespace Orleans.Fv.Benchmarks;

/// <summary>A process that ran to its end.</summary>
internal sealed record Measurement(double Seconds, double? PeakGigabytes, string Output)
{
    /// <summary>User and system time on all cores. Null except on Linux.</summary>
    public double? ProcessorSeconds { get; init; }

    /// <summary>For a program that times itself and prints the seconds last.</summary>
    public Measurement SelfTimed => this with { Seconds = double.Parse(Output.TrimEnd().Split('\n')[^1], CultureInfo.InvariantCulture) };

    /// <returns>Null if it fails, cannot be started, or outlasts the limit.</returns>
    public static Measurement? Of(ProcessStartInfo start, double limitSeconds = double.PositiveInfinity)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        var (spentBefore, clock) = (SecondsOfEndedChildren(), Stopwatch.StartNew());
        using var process = TryStart(start);
        if (process is null)
        {
            return null;
        }

        var (output, peak) = (process.StandardOutput.ReadToEndAsync(), 0L);
        process.BeginErrorReadLine();
        while (!process.WaitForExit(25))
        {
            peak = Math.Max(peak, PeakBytes(process));
            if (clock.Elapsed.TotalSeconds > limitSeconds)
            {
                process.Kill(entireProcessTree: true);
            }
        }

        return process.ExitCode == 0
            ? new(clock.Elapsed.TotalSeconds, peak / 1e9, output.Result) { ProcessorSeconds = SecondsOfEndedChildren() - spentBefore }
            : null;
    }

    /// <summary>Writes a job into a folder and runs it afresh. Its results go to a folder of the same name.</summary>
    public static Measurement OfJob(DirectoryInfo folder, string verb, string name, string job)
    {
        var path = Path.Combine(folder.FullName, name);
        File.WriteAllText(path + ".yaml", job);
        return Of(new(InstalledTool.Path, [verb, path + ".yaml", "-o", path, "--restart"]))
            ?? throw new InvalidOperationException($"fv fails on\n{job}");
    }

    public override string ToString() => PeakGigabytes is null ? $"{Seconds:G3} s" : $"{Seconds:G3} s, {PeakGigabytes:0.00} GB";

    private static Process? TryStart(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start);
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return null;
        }
    }

    /// <summary>A process that has ended can no longer be asked, but Linux adds its time to its parent's cutime and cstime.</summary>
    private static double? SecondsOfEndedChildren()
    {
        const double TicksPerSecond = 100;
        return OperatingSystem.IsLinux()
            ? File.ReadAllText("/proc/self/stat").Split(") ")[^1].Split(' ')[13..15]
                .Sum(ticks => long.Parse(ticks, CultureInfo.InvariantCulture)) / TicksPerSecond
            : null;
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }
}
