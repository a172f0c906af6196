using System.CommandLine;

namespace Orleans.Fv.Cli;

/// <summary>What every command that reaches a cluster takes.</summary>
internal static class ClusterOptions
{
    private static readonly Option<string> Address = new("--cluster")
    {
        Description = "The cluster's Redis, such as localhost:6379. Default: FV_CLUSTER. A password is best put in FV_REDIS_PASSWORD.",
        HelpName = "ADDRESS",
    };

    private static readonly Option<string> Tls = new("--tls")
    {
        Description = "A folder with tls.crt, tls.key and ca.crt, for mutual TLS with the silos. Default: FV_TLS.",
        HelpName = "DIR",
    };

    private static readonly Option<string> RedisAuthority = new("--redis-ca")
    {
        Description = "The authority that signed Redis's certificate. Default: FV_REDIS_CA, or else those of the system.",
        HelpName = "FILE",
    };

    public static Command WithCluster(this Command command)
    {
        Array.ForEach([Address, Tls, RedisAuthority], command.Add);
        return command;
    }

    /// <summary>Null for an embedded run. An empty --cluster asks for one in spite of FV_CLUSTER.</summary>
    public static ClusterConnection? Read(ParseResult parsed) =>
        (parsed.GetValue(Address) ?? Variable("FV_CLUSTER")) is { Length: > 0 } address
        ? new(address)
        {
            RedisPassword = Variable("FV_REDIS_PASSWORD"),
            RedisAuthorityFile = parsed.GetValue(RedisAuthority) ?? Variable("FV_REDIS_CA"),
            TlsFolder = parsed.GetValue(Tls) ?? Variable("FV_TLS"),
        }
        : null;

    public static ClusterConnection Require(ParseResult parsed) =>
        Read(parsed) ?? throw new InputException("No cluster is named. Add --cluster HOST:PORT with its Redis, or set FV_CLUSTER.");

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
