using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Orleans.Fv.Cluster;

/// <summary>The certificates of a PEM bundle. Each is trusted, whether it is a root or an intermediate.</summary>
internal sealed class Authorities(X509Certificate2Collection trusted)
{
    public const string ServerUse = "1.3.6.1.5.5.7.3.1", ClientUse = "1.3.6.1.5.5.7.3.2";

    public X509Certificate2Collection All => trusted;

    /// <exception cref="InputException">The file is missing or wrong.</exception>
    public static Authorities Read(string file) => new(ReadPem(file, () =>
    {
        var all = new X509Certificate2Collection();
        all.ImportFromPemFile(file);
        return all.Count > 0 ? all : throw new CryptographicException("It holds no certificate.");
    }));

    public static T ReadPem<T>(string place, Func<T> read)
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

    /// <summary>A certificate that lists no uses has them all.</summary>
    public static bool Allows(X509Certificate2 certificate, string use) =>
        certificate.Extensions.OfType<X509EnhancedKeyUsageExtension>().All(uses => uses.EnhancedKeyUsages[use] is not null);

    /// <param name="certificate">What is checked.</param>
    /// <param name="intermediates">What came with it, which may link it to an authority and is not trusted itself.</param>
    public bool HaveSigned(X509Certificate2 certificate, X509Certificate2Collection? intermediates)
    {
        using var chain = new X509Chain();
        var policy = chain.ChainPolicy;
        (policy.TrustMode, policy.RevocationMode) = (X509ChainTrustMode.CustomRootTrust, X509RevocationMode.NoCheck);
        policy.DisableCertificateDownloads = true;
        policy.CustomTrustStore.AddRange(trusted);
        policy.ExtraStore.AddRange(intermediates ?? []);

        // .NET would trust only a root. So the chain may end anywhere, if it is sound and passes through the bundle.
        policy.VerificationFlags = X509VerificationFlags.AllowUnknownCertificateAuthority;
        return chain.Build(certificate) && chain.ChainElements.Any(
            link => trusted.Any(authority => authority.RawDataMemory.Span.SequenceEqual(link.Certificate.RawDataMemory.Span)));
    }
}
