using System.Globalization;
using System.Net;
using StackExchange.Redis;

namespace Orleans.Fv.Cluster;

/// <summary>Reads the address of a cluster. No message repeats it as given, since it may hold a password.</summary>
internal static class RedisAddress
{
    private const int ServerPort = 6379, TlsPort = 6380, SentinelPort = 26379;

    /// <exception cref="InputException">It is malformed.</exception>
    public static ConfigurationOptions Parse(string address, string? password)
    {
        try
        {
            var options = Uri.TryCreate(address, UriKind.Absolute, out var url) && url.Scheme is "redis" or "rediss"
                ? FromUrl(url, hasPassword: password is not null)
                : ConfigurationOptions.Parse(address);
            options.Password = password ?? options.Password;

            // A password with a comma in it would leave its tail as a further host, so Sentinels must come before the options.
            var leading = address.Split(',').TakeWhile(part => !part.Contains('=')).Count();
            var mostHosts = options.ServiceName is null ? 1 : Math.Max(1, leading);
            if (options.EndPoints.Count > 0 && options.EndPoints.Count <= mostHosts &&
                options.EndPoints.OfType<DnsEndPoint>().All(named => Uri.CheckHostName(named.Host) != UriHostNameType.Unknown))
            {
                return options;
            }
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException)
        {
            // Its message would show the text.
        }

        throw new InputException(
            "--cluster is not the address of one Redis server (it is not shown, as it may hold a password). " +
            "Give HOST:PORT, or Sentinels as HOST:PORT,HOST:PORT,serviceName=NAME, optionally followed by ',password=…' and ',ssl=true'.");
    }

    /// <summary>The address without its secrets.</summary>
    public static string PlaceOf(ConfigurationOptions options)
    {
        var usualPort = options.ServiceName is not null ? SentinelPort : options.Ssl ? TlsPort : ServerPort;
        var hosts = options.EndPoints.Select(endPoint => endPoint switch
        {
            DnsEndPoint named => $"{named.Host}:{(named.Port == 0 ? usualPort : named.Port)}",
            IPEndPoint { Port: 0 } bare => $"{new IPEndPoint(bare.Address, usualPort)}",
            _ => $"{endPoint}",
        });
        return string.Join(',', options.ServiceName is { } service ? hosts.Append($"serviceName={service}") : hosts);
    }

    private static ConfigurationOptions FromUrl(Uri url, bool hasPassword)
    {
        // A single word before the @ is the password, as for redis-cli, unless that is given apart.
        var login = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        return new()
        {
            EndPoints = { { url.IdnHost, url.IsDefaultPort ? ServerPort : url.Port } },
            User = login[0].Length > 0 && (login.Length > 1 || hasPassword) ? login[0] : null,
            Password = login[^1].Length > 0 ? login[^1] : null,
            Ssl = url.Scheme == "rediss",
            DefaultDatabase = url.AbsolutePath.Length > 1 ? int.Parse(url.AbsolutePath[1..], CultureInfo.InvariantCulture) : null,
        };
    }
}
