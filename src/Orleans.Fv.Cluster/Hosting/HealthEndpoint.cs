using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Orleans.Fv.Cluster;

/// <summary>
/// Serves /healthz, /readyz and /metrics. HttpListener would refuse a caller who knows the silo by a service's name, unless it
/// listened on every address.
/// </summary>
internal sealed class HealthEndpoint : IDisposable
{
    private const int LongestRequest = 16 << 10;

    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(10);

    private readonly TcpListener listener;
    private readonly QueueMetrics metrics;

    public HealthEndpoint(IPAddress address, int port, QueueMetrics metrics)
    {
        (listener, this.metrics) = (new(address, SiloOptions.FreePort(address, port, "--health-port")), metrics);
        listener.Start();
        Task.Run(ServeAsync).Ignore();
    }

    /// <summary>Says why the silo is not ready, or gives null. It is null itself while the silo is outside the cluster.</summary>
    public Func<string?>? FindTrouble { get; set; }

    public void Dispose() => listener.Dispose();

    private async Task ServeAsync()
    {
        while (true)
        {
            try
            {
                AnswerAsync(await listener.AcceptTcpClientAsync()).Ignore();
            }
            catch (SocketException error) when (error.SocketErrorCode is SocketError.ConnectionAborted or SocketError.ConnectionReset)
            {
                // The caller has hung up already.
            }
        }
    }

    private async Task AnswerAsync(TcpClient accepted)
    {
        using var caller = accepted;
        using var timeout = new CancellationTokenSource(RequestTimeout);
        var (stream, request, length) = (caller.GetStream(), new byte[LongestRequest], 0);
        while (length < request.Length && request.AsSpan(0, length).IndexOf("\r\n\r\n"u8) < 0)
        {
            length += await stream.ReadAtLeastAsync(request.AsMemory(length), 1, cancellationToken: timeout.Token);
        }

        var words = Encoding.ASCII.GetString(request, 0, length).Split(' ', '?');
        var (status, text) = Answer(words.ElementAtOrDefault(1));
        var head = $"HTTP/1.1 {(int)status} {status}\r\nContent-Type: text/plain; version=0.0.4; charset=utf-8\r\n" +
            $"Content-Length: {Encoding.UTF8.GetByteCount(text)}\r\nConnection: close\r\n\r\n";
        await stream.WriteAsync(Encoding.UTF8.GetBytes(words[0] == "HEAD" ? head : head + text), timeout.Token);
    }

    private (HttpStatusCode Status, string Text) Answer(string? path) => path switch
    {
        "/healthz" => (HttpStatusCode.OK, ""),
        "/readyz" => (FindTrouble is { } find ? find() : "The silo is not in the cluster.") is { } trouble
            ? (HttpStatusCode.ServiceUnavailable, $"{trouble}\n")
            : (HttpStatusCode.OK, ""),
        "/metrics" => metrics.ToPrometheus() is { } text
            ? (HttpStatusCode.OK, text)
            : (HttpStatusCode.ServiceUnavailable, "The queue does not answer.\n"),
        _ => (HttpStatusCode.NotFound, ""),
    };
}
