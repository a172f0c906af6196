using System.Text;
using System.Text.RegularExpressions;

namespace Orleans.Fv.Formats.Tests;

/// <summary>Damages a valid file in many seeded ways. Its reader must give a result or an input error for each.</summary>
internal static class Mutations
{
    private static readonly int Count = int.TryParse(Environment.GetEnvironmentVariable("FV_MUTATIONS"), out var count) ? count : 300;

    private static readonly string[] Words =
    [
        "", "0", "-1", "1", "2", "0.5", "1e308", "-1e308", "1e-320", "2147483647", "999999", "nan", "x", "\"", "*", "3*", "[", "]", "{",
            "}", "[]", "{}", ":",
        "\n", "#", ">", "&a", "*a", "$a", ".inf", "\u0001", "\U0001F600",
    ];

    /// <param name="original">The valid file.</param>
    /// <param name="read">Reads a job with other bytes in its place.</param>
    /// <param name="leastRefused">The part of the changes that must be refused, so that the test reaches the reader's checks.</param>
    public static void Check(byte[] original, Action<byte[]> read, double leastRefused = 0.1)
    {
        read(original);
        var refused = 0;
        for (var seed = 0; seed < Count; seed++)
        {
            var changed = Mutated(original, new(seed));
            var error = Record.Exception(() => read(changed));
            Assert.True(error is null or InputException, $"Seed {seed}: {error}\n{Encoding.UTF8.GetString(changed)}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, leastRefused * Count, Count);
    }

    private static byte[] Mutated(byte[] original, Random random)
    {
        var text = Encoding.Latin1.GetString(original);
        for (var changes = 1 + random.Next(3); changes > 0 && text.Length > 0; changes--)
        {
            var parts = Regex.Matches(text, random.Next(3) == 0 ? ".*\n" : @"[\w.+-]+");
            var (at, length) = parts.Count > 0 && parts[random.Next(parts.Count)] is var part ? (part.Index, part.Length) : (0, 0);
            var anywhere = random.Next(text.Length);
            text = random.Next(8) switch
            {
                0 => text[..anywhere],
                1 => text.Remove(at, length),
                2 => text.Insert(at, text.Substring(at, length)),
                3 => text.Remove(anywhere, 1).Insert(anywhere, $"{(char)random.Next(256)}"),
                _ => text.Remove(at, length)
                    .Insert(at, Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(Words[random.Next(Words.Length)]))),
            };
        }

        return Encoding.Latin1.GetBytes(text);
    }
}
