using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using Orleans.Configuration;
using StackExchange.Redis;

namespace Orleans.Fv.Cluster;

/// <summary>A process's one connection to Redis. All its keys begin with the cluster's name.</summary>
internal sealed class RedisLink : IDisposable
{
    private const int CallMilliseconds = 15_000, PauseMilliseconds = 500;

    private static readonly TimeSpan ProbeTimeout = TimeSpan.FromSeconds(5);

    // Longer than the pauses between the tries of a write, and between the probes of a silo.
    private static readonly TimeSpan RefusalMemory = TimeSpan.FromSeconds(2);

    private readonly ConnectionMultiplexer connection;
    private long refusedUntil;

    private RedisLink(ConnectionMultiplexer connection, ConfigurationOptions options, string name, string place)
    {
        (this.connection, Options, Name, Place) = (connection, options, name, place);
        connection.ErrorMessage += (_, error) =>
        {
            if (FullStorage.IsToldBy(error.Message))
            {
                Volatile.Write(ref refusedUntil, Environment.TickCount64 + (long)RefusalMemory.TotalMilliseconds);
            }
        };
    }

    public ConfigurationOptions Options { get; }

    public string Name { get; }

    public string Place { get; }

    public bool IsConnected => connection.IsConnected;

    public IDatabase Database => connection.GetDatabase();

    /// <exception cref="InputException">The address or the name is malformed, or Redis cannot be reached in time.</exception>
    public static async Task<RedisLink> OpenAsync(ClusterConnection cluster, ClusterTls? tls, StartWait wait, CancellationToken stop)
    {
        var (name, options) = (cluster.CheckedName, RedisAddress.Parse(cluster.Address, cluster.RedisPassword));
        var place = RedisAddress.PlaceOf(options);
        (options.AbortOnConnectFail, options.ConnectRetry, options.AsyncTimeout) = (true, 1, CallMilliseconds);
        options.ReconnectRetryPolicy = new LinearRetry(PauseMilliseconds);
        Secure(options, cluster.RedisAuthorityFile is { } file ? Authorities.Read(file) : null, tls);
        while (true)
        {
            ConnectionMultiplexer? connection = null;
            try
            {
                connection = await ConnectionMultiplexer.ConnectAsync(options).WaitAsync(stop);
                await connection.GetDatabase().KeyExistsAsync($"{name}/probe");
                return new(connection, options, name, place);
            }
            catch (Exception error) when (error is RedisException or RedisTimeoutException)
            {
                connection?.Dispose();
                if (Refusal(error, name) is { } refusal)
                {
                    throw new InputException($"Redis at {place} {refusal}");
                }

                if (!await wait.PauseAsync($"Redis at {place}", stop))
                {
                    throw new InputException(
                        $"Redis does not answer at {place}{wait.Spent}. Start it, or check --cluster; add ',ssl=true' if it speaks TLS.");
                }
            }
        }
    }

    /// <summary>Tries a write.</summary>
    /// <returns>Why Redis cannot store the cluster's state, or null.</returns>
    public async Task<string?> FindTroubleAsync()
    {
        try
        {
            // Close to its limit Redis refuses only large writes, so a process that has met that leaves word for the others.
            var (full, wasRefused) = ($"{Name}/full", Environment.TickCount64 < Volatile.Read(ref refusedUntil));
            await Database.StringSetAsync(wasRefused ? full : $"{Name}/probe", true, RefusalMemory, When.Always).WaitAsync(ProbeTimeout);
            return await Database.KeyExistsAsync(full).WaitAsync(ProbeTimeout) ? FullStorage.Advice : null;
        }
        catch (Exception error)
        {
            // When a stalled connection is dropped, its calls are cancelled, or fail with whatever its pipe threw.
            return FullStorage.IsCauseOf(error) ? FullStorage.Advice
                : error is RedisServerException ? $"Redis at {Place} refuses to write: {Redact(error.Message)}"
                : $"Redis does not answer at {Place}. Jobs wait for it.";
        }
    }

    public void Identify(ClusterOptions options) => options.ClusterId = options.ServiceId = Name;

    /// <summary>For a provider, which must not close it.</summary>
    public Task<(IConnectionMultiplexer Multiplexer, bool IsShared)> Share<TOptions>(TOptions _) =>
        Task.FromResult<(IConnectionMultiplexer, bool)>((connection, true));

    public string Redact(string text) => Options.Password is { Length: > 0 } secret ? text.Replace(secret, "***") : text;

    public void Dispose() => connection.Dispose();

    private static string? Refusal(Exception error, string name) =>
        error.Message.StartsWith("NOPERM", StringComparison.Ordinal)
            ? $"does not let this user read the keys {name}/*. Check --cluster-name and the user's rights."
            : error.ToString().Contains("auth", StringComparison.OrdinalIgnoreCase)
                ? "refused the password or the certificate. Check the user, FV_REDIS_PASSWORD and --redis-ca."
                : null;

    private static void Secure(ConfigurationOptions options, Authorities? authorities, ClusterTls? tls)
    {
        if (authorities is not null)
        {
            options.CertificateValidation += (_, remote, sent, errors) => errors == SslPolicyErrors.None ||
                (errors == SslPolicyErrors.RemoteCertificateChainErrors && remote is X509Certificate2 server &&
                    Authorities.Allows(server, Authorities.ServerUse) && authorities.HaveSigned(server, sent?.ChainPolicy.ExtraStore));
        }

        if (tls is not null)
        {
            options.SslClientAuthenticationOptions = host => new()
            {
                TargetHost = host,
                ClientCertificateContext = tls.Identity,
                EnabledSslProtocols = options.SslProtocols ?? SslProtocols.None,
                CertificateRevocationCheckMode =
                    options.CheckCertificateRevocation ? X509RevocationMode.Online : X509RevocationMode.NoCheck,
            };
        }
    }
}
