using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace Orleans.Fv.Cluster;

/// <summary>Mutual TLS in which a peer is whoever holds a certificate of the cluster's own authority. Names are not checked.</summary>
internal sealed class ClusterTls(X509Certificate2 certificate, X509Certificate2Collection authorities)
{
    public X509Certificate2 Certificate => certificate;

    /// <exception cref="InputException">A file is missing or wrong.</exception>
    public static ClusterTls? Load(string? folder)
    {
        if (folder is null)
        {
            return null;
        }

        var (own, key) = (Path.Combine(folder, "tls.crt"), Path.Combine(folder, "tls.key"));
        using var pem = Read($"{own} with {key}", () => X509Certificate2.CreateFromPemFile(own, key));

        // Windows cannot use a key that was only read from PEM.
        var tls = new ClusterTls(
            X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null), ReadAuthorities(Path.Combine(folder, "ca.crt")));
        return tls.Trusts(tls.Certificate)
            ? tls
            : throw new InputException(
            $"{own} has expired, or was not signed by the ca.crt beside it. Make a new one with infra/make-certificates.");
    }

    public static X509Certificate2Collection ReadAuthorities(string file) => Read(file, () =>
    {
        var all = new X509Certificate2Collection();
        all.ImportFromPemFile(file);
        return all.Count > 0 ? all : throw new CryptographicException("It holds no certificate.");
    });

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = certificate;
        options.RemoteCertificateMode = options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (remote, _, _) => Trusts(remote);
        options.OnAuthenticateAsClient = (_, client) => client.TargetHost = RedisLink.ClusterName;
    }

    private static T Read<T>(string place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException($"{place} cannot be read: {error.Message} Give PEM files such as infra/make-certificates writes.");
        }
    }

    private bool Trusts(X509Certificate2 remote)
    {
        using var chain = new X509Chain();
        var policy = chain.ChainPolicy;
        (policy.TrustMode, policy.RevocationMode) = (X509ChainTrustMode.CustomRootTrust, X509RevocationMode.NoCheck);
        policy.DisableCertificateDownloads = true;
        policy.CustomTrustStore.AddRange(authorities);
        return chain.Build(remote);
    }
}
