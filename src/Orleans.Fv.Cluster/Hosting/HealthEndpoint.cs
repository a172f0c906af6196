using System.Net;

namespace Orleans.Fv.Cluster;

/// <summary>Answers /healthz while the process runs, and /readyz while its silo is in the cluster and reaches Redis.</summary>
internal sealed class HealthEndpoint : IDisposable
{
    private readonly HttpListener listener = new();

    public HealthEndpoint(IPAddress address, int port)
    {
        listener.Prefixes.Add($"http://{new IPEndPoint(address, SiloOptions.FreePort(address, port, "--health-port"))}/");
        listener.Start();
        Task.Run(ServeAsync).Ignore();
    }

    public Func<bool> IsReady { get; set; } = () => false;

    public void Dispose() => listener.Close();

    private async Task ServeAsync()
    {
        while (listener.IsListening)
        {
            var context = await listener.GetContextAsync();
            context.Response.StatusCode = context.Request.Url?.AbsolutePath switch
            {
                "/healthz" => 200,
                "/readyz" => IsReady() ? 200 : 503,
                _ => 404,
            };
            Task.Run(context.Response.Close).Ignore();
        }
    }
}
