namespace Orleans.Fv.Cluster;

/// <summary>Knows a full Redis by its words, which are all that the storage provider passes on.</summary>
internal static class FullStorage
{
    public const string Advice =
        "Redis is full, and jobs wait until it has room. Remove ended jobs with 'fv remove ID', or raise its maxmemory.";

    public static bool IsToldBy(string message) =>
        message == Advice || message.Contains("command not allowed when used memory", StringComparison.Ordinal);

    public static bool IsCauseOf(Exception error) => IsToldBy(error.Message);
}
