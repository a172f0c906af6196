using System.Text;

namespace Orleans.Fv.Formats;

/// <summary>Distinct names for stations, for a format or a file system that takes only some.</summary>
internal sealed class StationCodes
{
    private readonly Dictionary<(string Name, double East, double North), string> codes = [];

    /// <param name="readings">Stations of one name at different places get different codes.</param>
    /// <param name="isAllowed">Other letters become underscores.</param>
    /// <param name="mostBytes">The longest code, in UTF-8.</param>
    /// <param name="comparer">Tells which codes count as the same.</param>
    public StationCodes(IEnumerable<MtReading> readings, Func<char, bool> isAllowed, int mostBytes, StringComparer comparer)
    {
        string Code(string name, string suffix)
        {
            var code = string.Concat(name.Take(mostBytes).Select(letter => isAllowed(letter) && !char.IsSurrogate(letter) ? letter : '_'));
            while (Encoding.UTF8.GetByteCount(code + suffix) > mostBytes)
            {
                code = code[..^1];
            }

            return code + suffix is [_, ..] whole ? whole : "_";
        }

        // A name that is good as it stands is not given away to a changed one.
        var (taken, counts) = (new HashSet<string>(comparer), new Dictionary<string, int>(comparer));
        foreach (var station in readings.Select(KeyOf).Distinct().OrderBy(station => Code(station.Name, "") != station.Name))
        {
            var plain = Code(station.Name, "");
            var code = plain;
            while (!taken.Add(code))
            {
                code = Code(station.Name, $"_{counts[plain] = counts.GetValueOrDefault(plain, 1) + 1}");
            }

            codes[station] = code;
        }
    }

    /// <summary>Each change, as a phrase; empty if there is none.</summary>
    public string Changes => string.Join(
        ", ", codes.Where(one => one.Key.Name != one.Value).Select(one => $"'{one.Key.Name}' as {one.Value}"));

    public string this[MtReading reading] => codes[KeyOf(reading)];

    private static (string Name, double East, double North) KeyOf(MtReading reading) => (reading.Station, reading.At.X, reading.At.Y);
}
