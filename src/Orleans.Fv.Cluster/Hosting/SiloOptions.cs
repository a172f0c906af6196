using System.Net;
using System.Net.Sockets;

namespace Orleans.Fv.Cluster;

/// <summary>How a worker silo runs. A port of 0 stands for a free one.</summary>
internal sealed record SiloOptions(ClusterConnection Cluster, SiloBudget Budget)
{
    /// <summary>An address or a name of this machine, or "host" for its own name. Null for loopback.</summary>
    public string? Listen { get; init; }

    public int Port { get; init; }

    public int GatewayPort { get; init; }

    public int? HealthPort { get; init; }

    public bool WaivesTls { get; init; }

    public bool IsVerbose { get; init; }

    public QueueRules Rules { get; init; } = new();

    public StateCodec Codec { get; init; } = new();

    /// <exception cref="InputException">It is no single address, or it would be open to anyone.</exception>
    public IPAddress Address()
    {
        var address = Listen is null ? IPAddress.Loopback : IPAddress.TryParse(Listen, out var given) ? given : Resolve(Listen);
        return address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any)
            ? throw new InputException($"--listen is {Listen}, but other silos need one address to call. Give that one, or 'host'.")
            : IPAddress.IsLoopback(address) || Cluster.TlsFolder is not null || WaivesTls
                ? address
                : throw new InputException(
                    $"--listen is {Listen}, where anyone who reaches it could run jobs and read results. " +
                    "Add --tls DIR for mutual TLS, or --insecure on a network that you trust.");
    }

    /// <summary>Checks that a port is free, or finds one. Orleans would share a port with another silo and not notice.</summary>
    public static int FreePort(IPAddress address, int port, string option)
    {
        try
        {
            using var probe = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            probe.Bind(new IPEndPoint(address, port));
            return ((IPEndPoint)probe.LocalEndPoint!).Port;
        }
        catch (SocketException error)
        {
            throw new InputException($"Cannot listen on {address} port {port}: {error.Message}. Choose another {option} or --listen.");
        }
    }

    private static IPAddress Resolve(string name)
    {
        try
        {
            return Dns.GetHostAddresses(name == "host" ? Dns.GetHostName() : name)
                .OrderBy(IPAddress.IsLoopback).ThenBy(address => address.AddressFamily != AddressFamily.InterNetwork).First();
        }
        catch (Exception error) when (error is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new InputException($"--listen is '{name}', which has no address. Give an address of this machine.");
        }
    }
}
