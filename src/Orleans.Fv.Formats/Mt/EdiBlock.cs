using System.Text.RegularExpressions;

namespace Orleans.Fv.Formats;

/// <summary>A part of an EDI file, from a line that starts with '>' to the next: options as NAME=VALUE, and values after "//".</summary>
internal sealed partial class EdiBlock(Place place, string name)
{
    private readonly Dictionary<string, (Place Place, string Text)> options = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<(Place Place, string Text)> words = [];
    private bool isCounted;

    public Place Place => place;

    public string Name => name;

    /// <summary>The words after the count.</summary>
    public IEnumerable<string> Items => Listed().Select(word => word.Text);

    public IEnumerable<string> Options => options.Keys;

    public string? this[string option] => options.TryGetValue(option, out var found) && found.Text.Length > 0 ? found.Text : null;

    public static List<EdiBlock> Split(TextFile file)
    {
        var blocks = new List<EdiBlock>();
        foreach (var (at, line) in file.Lines().Where(line => line.Text.TrimStart('>', ' ', '\t') is not ['!', ..]))
        {
            var text = Comment().Replace(line, " ").Trim();
            if (Start().Match(text) is { Success: true } start)
            {
                blocks.Add(new(at, start.Groups[1].Value.ToUpperInvariant()));
                text = text[start.Length..];
            }

            blocks.LastOrDefault()?.Add(at, text);
        }

        return blocks;
    }

    public Place PlaceOf(string option) => options[option].Place;

    public double? Number(string option) => this[option] is { } text ? PlaceOf(option).Number(text, option) : null;

    /// <summary>NaN stands for an empty value, and for a word that is no number.</summary>
    public double[] Values(int count, double empty, StationFile station)
    {
        var listed = Listed();
        if (listed.Length != count)
        {
            throw place.Error(
                $"{name} has {listed.Length} values, but needs {count}. Is the file cut short, or are two values run together?");
        }

        return Array.ConvertAll(
            listed, word => station.Value(word.Place, word.Text, name) is var value && value != empty ? value : double.NaN);
    }

    [GeneratedRegex(">![^!]*!?")]
    private static partial Regex Comment();

    [GeneratedRegex(@"^>\s*(=?[A-Za-z][\w.]*)")]
    private static partial Regex Start();

    // A value without quotes ends where the next name and its equals sign begin.
    [GeneratedRegex("""(?<![^\s])([A-Za-z][\w.]{0,40})\s*=\s*(?:"([^"]*)"|(.*?)(?=\s*(?<![^\s])[A-Za-z][\w.]{0,40}\s*=|$))""")]
    private static partial Regex Option();

    /// <summary>Commas part values, unless the count after "//" shows that they are decimal marks.</summary>
    private (Place Place, string Text)[] Listed()
    {
        var hasDecimalCommas = isCounted && words.Count > 0 && words[0].Text == $"{words.Count - 1}" &&
            words.TrueForAll(word => !word.Text.Contains(',') || (!word.Text.Contains('.') && word.Text.Trim(',') == word.Text));
        return
        [
            .. words.SelectMany(
                word => hasDecimalCommas ? [word.Text.Replace(',', '.')] : word.Text.Split(',', StringSplitOptions.RemoveEmptyEntries),
                (word, text) => (word.Place, text)).Skip(isCounted ? 1 : 0),
        ];
    }

    private void Add(Place at, string text)
    {
        var mark = name is "HEAD" or "INFO" || isCounted ? -1 : text.IndexOf("//", StringComparison.Ordinal);
        var hasOptions = !isCounted && (mark >= 0 || text.Contains('='));
        foreach (var option in Option().Matches(!hasOptions ? "" : mark < 0 ? text : text[..mark]).Cast<Match>())
        {
            options.TryAdd(option.Groups[1].Value, (at, (option.Groups[2].Value + option.Groups[3].Value).Trim()));
        }

        if (mark >= 0)
        {
            (isCounted, text) = (true, text[(mark + 2)..]);
            words.Clear();
        }

        words.AddRange(StationFile.Words(hasOptions && mark < 0 ? "" : text).Select(word => (at, word)));
    }
}
