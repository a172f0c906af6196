using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace Orleans.Fv.Cli.Tests;

/// <summary>A process that a test has started, with the lines that it has written.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = new();

    /// <summary>The built fv is on the child's PATH.</summary>
    public Child(IEnumerable<string> command, IEnumerable<KeyValuePair<string, string>>? variables = null)
    {
        var start = new ProcessStartInfo("env", command) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["PATH"] = $"{Workspace.Commands}:{start.Environment["PATH"]}";
        foreach (var (name, value) in variables ?? [])
        {
            start.Environment[name] = value.Replace("$PATH", start.Environment["PATH"]);
        }

        process = Process.Start(start)!;
        process.OutputDataReceived += Note;
        process.ErrorDataReceived += Note;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();

        // The end of one stream is no line, and may come before the other's text.
        void Note(object sender, DataReceivedEventArgs line)
        {
            if (line.Data is not null)
            {
                lines.Enqueue(line.Data);
            }
        }
    }

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static string Repository { get; } = Path.GetFullPath("../../../../..", AppContext.BaseDirectory);

    public bool IsAlive => !process.HasExited;

    public string Text => string.Join('\n', lines).TrimEnd();

    public static int FreePort()
    {
        using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        probe.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)probe.LocalEndPoint!).Port;
    }

    /// <summary>Runs a command to its end, and returns all that it wrote.</summary>
    public static async Task<string> RunAsync(
        string[] command, int exitCode = 0, IEnumerable<KeyValuePair<string, string>>? variables = null)
    {
        using var child = new Child(command, variables);
        return await child.EndAsync(exitCode);
    }

    public static async Task UntilAsync(Func<bool> holds, Func<string> complaint, double seconds = 60)
    {
        for (var clock = Stopwatch.StartNew(); !holds(); await Task.Delay(20, Token))
        {
            Assert.True(clock.Elapsed.TotalSeconds < seconds, clock.Elapsed.TotalSeconds < seconds ? "" : complaint());
        }
    }

    public int Count(string text) => lines.Count(line => line.Contains(text, StringComparison.Ordinal));

    public Task UntilAsync(string text, int times = 1) => UntilAsync(() => Count(text) >= times, () => $"No '{text}' in:\n{Text}");

    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {process.Id.ToString(CultureInfo.InvariantCulture)}"]);
        kill.WaitForExit();
    }

    public void Kill()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
    }

    public async Task<string> EndAsync(int exitCode = 0)
    {
        await process.WaitForExitAsync(Token).WaitAsync(TimeSpan.FromMinutes(2), Token);
        Assert.True(process.ExitCode == exitCode, $"It ended with {process.ExitCode}:\n{Text}");
        return Text;
    }

    /// <summary>Waits for the end, and gives the most memory that the process had.</summary>
    public async Task<long> PeakBytesAsync()
    {
        var peak = 0L;
        for (; IsAlive; await Task.Delay(10, Token))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                break;
            }
        }

        await EndAsync();
        return peak;
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }
}
