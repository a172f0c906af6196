namespace Orleans.Fv.Formats;

/// <summary>The free format that all UBC-GIF files share: words between blanks, and comments after '!'.</summary>
internal static class UbcText
{
    /// <summary>The lines that hold something.</summary>
    public static IEnumerable<UbcLine> Lines(TextFile file) => file.Lines()
        .Select(line => new UbcLine(line.Place, Words(line.Text)))
        .Where(line => line.Words.Length > 0);

    /// <summary>A title has no place in a mesh file, but people add one.</summary>
    public static IEnumerable<UbcLine> AfterTitles(TextFile file) => Lines(file).SkipWhile(line => char.IsLetter(line.Words[0][0]));

    /// <summary>A mesh file has no unit, so a title or a comment is the only place where another than metres can show.</summary>
    public static void WarnOfUnits(TextFile file)
    {
        const int HeaderLines = 10;
        var words = file.Lines().Take(HeaderLines)
            .SelectMany(line => line.Text.Split([' ', '\t', '!', '#', '(', ')', '[', ']', ',', ':', '=']));
        if (words.FirstOrDefault(word => word.ToLowerInvariant() is "ft" or "feet" or "km") is { } unit)
        {
            file.Warn($"its header mentions '{unit}', but its lengths are read as metres. Convert them if they are not.");
        }
    }

    public static void WriteNumbers(this TextWriter writer, params IEnumerable<double> values) =>
        writer.WriteLine(string.Join(' ', values.Select(value => Numbers.Format(value))));

    /// <summary>Whether a line is plainly one word: the range has the characters of a number, and no blank or mark of a comment.</summary>
    public static bool IsOneWord(string line) => line.Length > 0 && !line.AsSpan().ContainsAnyExceptInRange('+', 'e');

    public static string[] Words(string text)
    {
        var comment = text.AsSpan().IndexOfAny('!', '#');
        return (comment < 0 ? text : text[..comment]).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
    }
}

internal readonly record struct UbcLine(Place Place, string[] Words)
{
    public string Quoted => Spelling.Quoted(string.Join(' ', Words));

    public int NumberCount => Words.Count(word => Numbers.TryParse(word, out _));

    public double Number(int index, string what) => Place.Number(Words[index], what);

    public int Count(int index, string what, int least, int most) => Place.Count(Words[index], what, least, most);
}
