using Orleans.Fv.Formats;

namespace Orleans.Fv.Cli;

/// <summary>Amounts of memory as people write them: GB is 10⁹ bytes and GiB is 2³⁰.</summary>
internal static class ByteSize
{
    private const string Prefixes = "KMGT";

    /// <summary>The bytes, or null for text that is not a positive number with a unit.</summary>
    public static long? Parse(string text)
    {
        var upper = text.Trim().ToUpperInvariant();
        var at = upper.AsSpan().IndexOfAny(Prefixes);
        if (at < 0 || upper[(at + 1)..] is not ("" or "B" or "I" or "IB") || !Numbers.TryParse(upper[..at], out var number))
        {
            return null;
        }

        var bytes = number * Math.Pow(upper[(at + 1)..].StartsWith('I') ? 1024 : 1000, Prefixes.IndexOf(upper[at]) + 1);
        return bytes is >= 1 and < long.MaxValue ? (long)bytes : null;
    }

    public static string Format(long bytes) => bytes < 1e9 ? $"{Math.Ceiling(bytes / 1e6)} MB" : $"{bytes / 1e9:0.0} GB";
}
