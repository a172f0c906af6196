using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace Orleans.Fv.Cluster;

/// <summary>Mutual TLS in which a peer is whoever holds a certificate of the cluster's own authorities. Names are not checked.</summary>
internal sealed class ClusterTls(SslStreamCertificateContext identity, Authorities authorities)
{
    private const string AnyHost = "fv";

    /// <summary>This process's certificate, with the intermediates that are sent along.</summary>
    public SslStreamCertificateContext Identity => identity;

    /// <exception cref="InputException">A file is missing or wrong.</exception>
    public static ClusterTls? Load(string? folder, bool isSilo)
    {
        if (folder is null)
        {
            return null;
        }

        var (own, key) = (Path.Combine(folder, "tls.crt"), Path.Combine(folder, "tls.key"));
        using var pem = Authorities.ReadPem($"{own} with {key}", () => X509Certificate2.CreateFromPemFile(own, key));
        var (chain, authorities) = (Authorities.Read(own).All, Authorities.Read(Path.Combine(folder, "ca.crt")));
        if (!authorities.HaveSigned(pem, chain))
        {
            throw new InputException(
                $"{own} has expired, or was not signed by the ca.crt beside it. " +
                "Append any intermediate certificates to it, or make a new one with infra/make-certificates.");
        }

        if (!Authorities.Allows(pem, Authorities.ClientUse) || (isSilo && !Authorities.Allows(pem, Authorities.ServerUse)))
        {
            throw new InputException(
                $"{own} is not meant for this use. Get one with the extended key usage clientAuth{(isSilo ? " and serverAuth" : "")}.");
        }

        // Windows cannot use a key that was only read from PEM.
        var certificate = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
        return new(SslStreamCertificateContext.Create(certificate, [.. chain, .. authorities.All], offline: true), authorities);
    }

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = identity.TargetCertificate;
        options.RemoteCertificateMode = options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (remote, sent, _) => authorities.HaveSigned(remote, sent?.ChainPolicy.ExtraStore);

        // Orleans would send the certificate without its intermediates.
        options.OnAuthenticateAsClient = (_, settings) =>
        {
            var client = (SslClientAuthenticationOptions)settings.SslClientAuthenticationOptions;
            (client.TargetHost, client.ClientCertificates, client.ClientCertificateContext) = (AnyHost, null, identity);
        };
        options.OnAuthenticateAsServer = (_, settings) =>
        {
            var server = (SslServerAuthenticationOptions)settings.SslServerAuthenticationOptions;
            (server.ServerCertificate, server.ServerCertificateSelectionCallback, server.ServerCertificateContext) = (null, null, identity);
        };
    }
}
