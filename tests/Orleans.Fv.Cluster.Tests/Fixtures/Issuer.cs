using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Orleans.Fv.Cluster.Tests;

/// <summary>Makes certificates as a company's authority would.</summary>
internal static class Issuer
{
    private static readonly DateTimeOffset Now = DateTimeOffset.UtcNow;

    public static X509Certificate2 Authority(string name, X509Certificate2? parent = null) =>
        Issue(name, parent, Now.AddDays(1), X509BasicConstraintsExtension.CreateForCertificateAuthority());

    public static X509Certificate2 Leaf(X509Certificate2 parent, bool hasExpired = false, string? onlyUse = null)
    {
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(System.Net.IPAddress.Loopback);
        X509Extension[] uses = onlyUse is null ? [] : [new X509EnhancedKeyUsageExtension([new Oid(onlyUse)], critical: false)];
        return Issue("leaf", parent, Now.AddHours(hasExpired ? -1 : 1), [names.Build(), .. uses]);
    }

    /// <summary>Writes a folder for --tls. The chain begins with the leaf.</summary>
    public static string Write(string folder, X509Certificate2[] chain, params X509Certificate2[] authorities)
    {
        Directory.CreateDirectory(folder);
        File.WriteAllLines(Path.Combine(folder, "tls.crt"), chain.Select(link => link.ExportCertificatePem()));
        File.WriteAllLines(Path.Combine(folder, "ca.crt"), authorities.Select(authority => authority.ExportCertificatePem()));
        File.WriteAllText(Path.Combine(folder, "tls.key"), chain[0].GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem());
        return folder;
    }

    private static X509Certificate2 Issue(string name, X509Certificate2? parent, DateTimeOffset end, params X509Extension[] extensions)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        Array.ForEach(extensions, request.CertificateExtensions.Add);
        var signer = X509SignatureGenerator.CreateForECDsa(parent?.GetECDsaPrivateKey() ?? key);
        return request.Create(parent?.SubjectName ?? request.SubjectName, signer, Now.AddDays(-1), end, Guid.NewGuid().ToByteArray())
            .CopyWithPrivateKey(key);
    }
}
