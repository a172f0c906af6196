using System.Net;
using StackExchange.Redis;

namespace Orleans.Fv.Cluster;

/// <summary>A process's one connection to Redis. No message of it repeats the address as given, which may hold a password.</summary>
internal sealed class RedisLink(ConnectionMultiplexer connection, ConfigurationOptions options) : IDisposable
{
    public const string ClusterName = "fv";

    public ConfigurationOptions Options => options;

    public bool IsConnected => connection.IsConnected;

    public string Place => PlaceOf(options);

    /// <exception cref="InputException">The address is malformed, or Redis cannot be reached in the given time.</exception>
    public static async Task<RedisLink> OpenAsync(
        ClusterConnection cluster, ClusterTls? tls, TimeSpan patience, CancellationToken cancellation)
    {
        var options = Parse(cluster.Address);
        options.Password = cluster.RedisPassword ?? options.Password;
        (options.AbortOnConnectFail, options.ConnectRetry, options.AsyncTimeout) = (true, 1, 15_000);
        options.ReconnectRetryPolicy = new LinearRetry(500);
        if (cluster.RedisAuthorityFile is { } authority)
        {
            options.TrustIssuer(ClusterTls.ReadAuthorities(authority)[0]);
        }

        if (tls is not null)
        {
            options.CertificateSelection += (_, _, _, _, _) => tls.Certificate;
        }

        for (var end = Environment.TickCount64 + patience.TotalMilliseconds; ; await Task.Delay(500, cancellation))
        {
            try
            {
                var connection = await ConnectionMultiplexer.ConnectAsync(options).WaitAsync(cancellation);
                await connection.GetDatabase().KeyExistsAsync(ClusterName);
                return new(connection, options);
            }
            catch (Exception error) when (error is RedisException or RedisTimeoutException)
            {
                var isRefused = error.ToString().Contains("auth", StringComparison.OrdinalIgnoreCase);
                if (isRefused || Environment.TickCount64 >= end)
                {
                    throw new InputException(isRefused
                        ? $"Redis at {PlaceOf(options)} refused the password or the certificate. Check FV_REDIS_PASSWORD and --redis-ca."
                        : $"Redis does not answer at {PlaceOf(options)}. Start it, or check --cluster; add ',ssl=true' if it speaks TLS.");
                }
            }
        }
    }

    /// <summary>For a provider, which must not close it.</summary>
    public Task<(IConnectionMultiplexer Multiplexer, bool IsShared)> Share<TOptions>(TOptions _) =>
        Task.FromResult<(IConnectionMultiplexer, bool)>((connection, true));

    public string Redact(string text) => options.Password is { Length: > 0 } secret ? text.Replace(secret, "***") : text;

    public void Dispose() => connection.Dispose();

    private static string PlaceOf(ConfigurationOptions options) => string.Join(", ", options.EndPoints.Select(
        endPoint => endPoint is DnsEndPoint named ? $"{named.Host}:{(named.Port == 0 ? 6379 : named.Port)}" : $"{endPoint}"));

    private static ConfigurationOptions Parse(string address)
    {
        try
        {
            var options = Uri.TryCreate(address, UriKind.Absolute, out var url) && url.Scheme is "redis" or "rediss"
                ? FromUrl(url)
                : ConfigurationOptions.Parse(address);

            // A password with a comma in it would leave its tail as a second host.
            if (options.EndPoints is [var only] &&
                (only is not DnsEndPoint named || Uri.CheckHostName(named.Host) != UriHostNameType.Unknown))
            {
                return options;
            }
        }
        catch (Exception error) when (error is ArgumentException or FormatException)
        {
            // Its message would show the text.
        }

        throw new InputException(
            "--cluster is not the address of one Redis server (it is not shown, as it may hold a password). " +
            "Give HOST:PORT, optionally followed by ',password=…' and ',ssl=true'.");
    }

    private static ConfigurationOptions FromUrl(Uri url)
    {
        var login = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        return new()
        {
            EndPoints = { { url.IdnHost, url.IsDefaultPort ? 6379 : url.Port } },
            User = login is [{ Length: > 0 } user, _] ? user : null,
            Password = login[^1].Length > 0 ? login[^1] : null,
            Ssl = url.Scheme == "rediss",
            DefaultDatabase = url.AbsolutePath.Length > 1
                ? int.Parse(url.AbsolutePath[1..], System.Globalization.CultureInfo.InvariantCulture)
                : null,
        };
    }
}
