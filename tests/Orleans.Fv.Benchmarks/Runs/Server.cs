using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Orleans.Fv.Benchmarks;

/// <summary>A process that runs until it is disposed, which kills it.</summary>
internal sealed class Server : IDisposable
{
    private const int PollMilliseconds = 100;

    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = new();
    private bool isDisposed;

    public Server(string program, params string[] arguments)
    {
        process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        process.OutputDataReceived += Note;
        process.ErrorDataReceived += Note;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();

        void Note(object sender, DataReceivedEventArgs line) => lines.Enqueue(line.Data ?? "");
    }

    public double PeakGigabytes
    {
        get
        {
            process.Refresh();
            return process.PeakWorkingSet64 / 1e9;
        }
    }

    public double ProcessorSeconds => process.TotalProcessorTime.TotalSeconds;

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public static Server StartRedis(int port, params string[] options)
    {
        var redis = new Server("redis-server", ["--bind", "127.0.0.1", "--port", $"{port}", .. options]);
        redis.WaitFor("Ready to accept");
        return redis;
    }

    public int Count(string text) => lines.Count(line => line.Contains(text));

    /// <returns>The first line that holds one of some texts.</returns>
    public static string WaitForAny(List<Server> servers, params string[] texts)
    {
        for (; ; Thread.Sleep(PollMilliseconds))
        {
            if (servers.SelectMany(server => server.lines).FirstOrDefault(line => texts.Any(line.Contains)) is { } found)
            {
                return found;
            }

            if (servers.Find(server => server.process.HasExited) is { } ended)
            {
                throw new InvalidOperationException($"{ended.process.StartInfo.FileName} has ended:\n{string.Join('\n', ended.lines)}");
            }
        }
    }

    public string WaitFor(params string[] texts) => WaitForAny([this], texts);

    public void Dispose()
    {
        if (!Interlocked.Exchange(ref isDisposed, true))
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }
    }
}
