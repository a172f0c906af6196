namespace Orleans.Fv.Formats;

/// <summary>
/// One table of a file in the Universal Sounding Format, with the keys that hold for it. Those of the file start with '//', and those
/// of a sounding or a sweep with '/'. A sweep keeps the keys of the one before it in its sounding, unless it gives them anew.
/// </summary>
/// <param name="Sounding">The number of its sounding in the file, from one.</param>
/// <param name="Keys">The values by their keys, in capitals.</param>
/// <param name="Header">The line that names its columns.</param>
internal sealed record UsfSweep(int Sounding, Dictionary<string, TextLine> Keys, TextLine Header)
{
    private static readonly string[] SoundingKeys = ["ARRAY", "SOUNDING_NAME", "SOUNDING_NUMBER", "SWEEPS"];

    public string[] Columns { get; } = Words(Header.Text.ToUpperInvariant());

    public List<TextLine> Rows { get; } = [];

    public static string[] Words(string text) => text.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries);

    public static List<UsfSweep> ReadAll(TextFile file)
    {
        var (sweeps, ofFile, given) = (new List<UsfSweep>(), new Dictionary<string, TextLine>(), new Dictionary<string, TextLine>());
        UsfSweep? open = null;
        foreach (var (place, text) in file.Lines().Select(line => line with { Text = line.Text.Replace('\u00A0', ' ').Trim() }))
        {
            if (text is "" or ['!', ..])
            {
                continue;
            }

            if (text[0] == '/')
            {
                open = null;
                AddKey(text.StartsWith("//", StringComparison.Ordinal) ? ofFile : given, place, text.TrimStart('/'));
            }
            else if (open is not null)
            {
                open.Rows.Add(new(place, text));
            }
            else
            {
                sweeps.Add(open = After(sweeps.LastOrDefault(), ofFile, given, new(place, text)));
                given = [];
            }
        }

        if (given.Count > 0)
        {
            file.Warn($"no table follows the header at line {given.Values.Min(line => line.Place.Line)}. Is the file cut short?");
        }

        return sweeps;
    }

    /// <summary>A key's value in capitals, or empty.</summary>
    public string Text(string key) => Keys.TryGetValue(key, out var line) ? line.Text.ToUpperInvariant() : "";

    public bool IsDummy(double value) => Numbers.TryParse(Text("DUMMY"), out var dummy) && value == dummy;

    /// <summary>A key's numbers. There are none if it is absent or holds the file's dummy.</summary>
    public double[] List(string key, int most = int.MaxValue)
    {
        double[] values = Text(key) == Text("DUMMY") ? [] : [.. Words(Text(key)).Select(word => Keys[key].Place.Number(word, key))];
        return values.Length > most
            ? throw Error(key, $"Give {(most == 1 ? "one number" : $"at most {most} numbers")}, with decimal points.")
            : Array.TrueForAll(values, IsDummy) ? []
            : values;
    }

    public double? Number(string key) => List(key, 1) is [var value] ? value : null;

    /// <summary>An error at a key that is wrong, or at the table if the key is absent.</summary>
    public InputException Error(string key, string remedy) => Keys.TryGetValue(key, out var line)
        ? line.Place.Error($"{key} is {Spelling.Quoted(line.Text)}. {remedy}")
        : Header.Place.Error($"the sweep has no /{key}. {remedy}");

    private static void AddKey(Dictionary<string, TextLine> keys, Place place, string text)
    {
        const int MostKeys = 200;
        if (text.Split(':', 2, StringSplitOptions.TrimEntries) is [var key, var value])
        {
            keys[key.ToUpperInvariant()] = keys.Count < MostKeys
                ? new(place, value.Trim('"', '\'', ' '))
                : throw place.Error($"the header has more than {MostKeys} keys. Check that this is a USF file.");
        }
        else if (!text.Equals("END", StringComparison.OrdinalIgnoreCase))
        {
            throw place.Error($"found {Spelling.Quoted(text)}. Give '/KEY: value' or '/END', and start a remark with '!'.");
        }
    }

    private static UsfSweep After(UsfSweep? last, Dictionary<string, TextLine> ofFile, Dictionary<string, TextLine> given, TextLine header)
    {
        // Some programs repeat the whole header for each sweep, so a sweep's number above one continues the sounding.
        var isLater = given.TryGetValue("SWEEP_NUMBER", out var number) && Numbers.TryParse(number.Text, out var count) && count > 1;
        var startsSounding = last is null || Array.Exists(SoundingKeys, key =>
            given.TryGetValue(key, out var line) && (!isLater || line.Text != last.Keys.GetValueOrDefault(key).Text));
        var keys = new Dictionary<string, TextLine>(startsSounding ? ofFile : last!.Keys);
        keys.Remove("SWEEP_IS_NOISE");
        foreach (var (key, line) in given)
        {
            keys[key] = line;
        }

        return keys.Count <= Limits.TableColumns
            ? new((last?.Sounding ?? 0) + (startsSounding ? 1 : 0), keys, header)
            : throw header.Place.Error($"the sounding has more than {Limits.TableColumns} keys. Check that this is a USF file.");
    }
}
