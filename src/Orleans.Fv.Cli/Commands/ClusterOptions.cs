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

    private static readonly Option<string> Name = new("--cluster-name")
    {
        Description = $"Tells apart clusters that share a Redis. Default: FV_CLUSTER_NAME, or else {ClusterConnection.DefaultName}.",
        HelpName = "NAME",
    };

    private static readonly Option<string> Wait = new("--wait")
    {
        Description = "How long to wait for a cluster that is starting, such as 5min. " +
            $"Default: FV_WAIT, or else {Duration.Format(ClusterConnection.DefaultPatience.TotalSeconds)}.",
        HelpName = "TIME",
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
        Array.ForEach([Address, Name, Wait, Tls, RedisAuthority], command.Add);
        return command;
    }

    /// <summary>Null for an embedded run. An empty --cluster asks for one in spite of FV_CLUSTER.</summary>
    public static ClusterConnection? Read(ParseResult parsed) =>
        (parsed.GetValue(Address) ?? Variable("FV_CLUSTER")) is { Length: > 0 } address
        ? new(address)
        {
            Name = parsed.GetValue(Name) ?? Variable("FV_CLUSTER_NAME") ?? ClusterConnection.DefaultName,
            Patience = Time(Wait.Name, parsed.GetValue(Wait)) ?? Time("FV_WAIT", Variable("FV_WAIT")) ?? ClusterConnection.DefaultPatience,
            Announce = Console.Error.WriteLine,
            RedisPassword = Variable("FV_REDIS_PASSWORD"),
            RedisAuthorityFile = parsed.GetValue(RedisAuthority) ?? Variable("FV_REDIS_CA"),
            TlsFolder = parsed.GetValue(Tls) ?? Variable("FV_TLS"),
        }
        : null;

    public static ClusterConnection Require(ParseResult parsed) =>
        Read(parsed) ?? throw new InputException("No cluster is named. Add --cluster HOST:PORT with its Redis, or set FV_CLUSTER.");

    private static TimeSpan? Time(string place, string? text) => text is null
        ? null
        : Duration.Parse(text) ?? throw new InputException($"{place} is '{text}'. Give a time with a unit, such as 30s or 5min.");

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
