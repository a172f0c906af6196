namespace Orleans.Fv;

/// <summary>How to reach a cluster.</summary>
/// <param name="address">The cluster's Redis: a connection string such as "host:6379,password=…,ssl=true", or a redis:// or rediss://
/// URL.</param>
public sealed class ClusterConnection(string address)
{
    /// <summary>A password for Redis, in place of one in the address.</summary>
    public string? RedisPassword { internal get; init; }

    /// <summary>A PEM file with the authority that signed Redis's certificate, if the system does not trust it.</summary>
    public string? RedisAuthorityFile { get; init; }

    /// <summary>A folder with tls.crt, tls.key and ca.crt in PEM form, for mutual TLS with and among the silos.</summary>
    public string? TlsFolder { get; init; }

    internal string Address => address;
}
