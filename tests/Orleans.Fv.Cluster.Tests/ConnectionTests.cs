using System.Security.Cryptography.X509Certificates;

namespace Orleans.Fv.Cluster.Tests;

public sealed class ConnectionTests
{
    private static readonly X509Certificate2 Root = Issuer.Authority("root"), Middle = Issuer.Authority("middle", Root);
    private static readonly X509Certificate2 Other = Issuer.Authority("other"), Leaf = Issuer.Leaf(Middle);

    [Theory]
    [InlineData("redis://ann@host", "apart", "ann", "apart", "host:6379")]
    [InlineData("redis://word@host:7", null, null, "word", "host:7")]
    [InlineData("redis://:word@host", "apart", null, "apart", "host:6379")]
    [InlineData("rediss://ann:a%2Cb@host", null, "ann", "a,b", "host:6379")]
    [InlineData("one,two:7,serviceName=main,password=word", null, null, "word", "one:26379,two:7,serviceName=main")]
    public void An_address_gives_its_user_password_and_place(string address, string? apart, string? user, string password, string place)
    {
        var options = RedisAddress.Parse(address, apart);
        Assert.Equal((user, password, place), (options.User, options.Password, RedisAddress.PlaceOf(options)));
    }

    [Theory]
    [InlineData("one,two")]
    [InlineData("one,serviceName=main,password=a,hunter2")]
    [InlineData("serviceName=main")]
    public void Further_hosts_are_taken_only_as_Sentinels_before_the_options(string address) =>
        Assert.Contains("is not shown", Assert.Throws<InputException>(() => RedisAddress.Parse(address, null)).Message);

    [Fact]
    public void A_leaf_is_trusted_through_its_intermediate_by_a_bundle_in_any_order()
    {
        Assert.True(new Authorities([Other, Root]).HaveSigned(Leaf, [Middle]));
        Assert.True(new Authorities([Root, Other]).HaveSigned(Leaf, [Middle]));
        Assert.True(new Authorities([Middle, Other, Root]).HaveSigned(Leaf, null));
        Assert.True(new Authorities([Other, Middle]).HaveSigned(Leaf, null));
    }

    [Fact]
    public void A_chain_that_is_broken_expired_or_only_named_like_the_authority_is_not_trusted()
    {
        Assert.False(new Authorities([Root]).HaveSigned(Leaf, null));
        Assert.False(new Authorities([Other]).HaveSigned(Leaf, [Middle, Root]));
        Assert.False(new Authorities([Root]).HaveSigned(Issuer.Leaf(Leaf), [Leaf, Middle]));
        foreach (var trusted in new Authorities[] { new([Root]), new([Middle]) })
        {
            var namesake = Issuer.Authority("middle", Issuer.Authority("root"));
            Assert.False(trusted.HaveSigned(Issuer.Leaf(Middle, hasExpired: true), [Middle]));
            Assert.False(trusted.HaveSigned(Issuer.Leaf(namesake), [Middle]));
            Assert.False(trusted.HaveSigned(Issuer.Leaf(namesake), [namesake]));
        }
    }

    [Fact]
    public void A_certificate_for_clients_alone_is_refused_to_a_silo()
    {
        var folder = Directory.CreateTempSubdirectory("fv-");
        try
        {
            Issuer.Write(folder.FullName, [Issuer.Leaf(Middle, onlyUse: Authorities.ClientUse), Middle], Root);
            Assert.Equal([Middle], ClusterTls.Load(folder.FullName, isSilo: false)!.Identity.IntermediateCertificates);
            Assert.Contains("serverAuth", Assert.Throws<InputException>(() => ClusterTls.Load(folder.FullName, isSilo: true)).Message);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
