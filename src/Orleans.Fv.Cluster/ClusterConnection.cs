namespace Orleans.Fv;

/// <summary>How to reach a cluster.</summary>
/// <param name="address">The cluster's Redis: a connection string such as "host:6379,password=…,ssl=true", a redis:// or rediss://
/// URL, or Sentinels as "one:26379,two:26379,serviceName=primary".</param>
public sealed class ClusterConnection(string address)
{
    internal const string DefaultName = "fv";
    internal static readonly TimeSpan DefaultPatience = TimeSpan.FromSeconds(30);
    private const int LongestName = 64;

    /// <summary>Keeps apart the clusters that share a Redis: all keys begin with it. The default is "fv".</summary>
    public string Name { get; init; } = DefaultName;

    /// <summary>How long to wait for a cluster that is starting. The default is 30 seconds.</summary>
    public TimeSpan Patience { get; init; } = DefaultPatience;

    /// <summary>A password for Redis, in place of one in the address.</summary>
    public string? RedisPassword { internal get; init; }

    /// <summary>A PEM file with the authority that signed Redis's certificate, if the system does not trust it.</summary>
    public string? RedisAuthorityFile { get; init; }

    /// <summary>A folder with tls.crt, tls.key and ca.crt in PEM form, for mutual TLS with and among the silos.</summary>
    public string? TlsFolder { get; init; }

    /// <summary>Is told when a wait begins.</summary>
    internal Action<string>? Announce { get; init; }

    internal string Address => address;

    internal string CheckedName =>
        Name.Length is > 0 and <= LongestName && Name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_')
            ? Name
            : throw new InputException($"--cluster-name is '{Name}'. Give up to {LongestName} letters, digits, '-' and '_'.");
}
