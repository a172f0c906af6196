using System.Text.RegularExpressions;

namespace Orleans.Fv.Formats;

/// <summary>
/// The XYZ text of Oasis montaj: comments that start with a slash, one of which names the columns; a marker such as Line 10 or Tie 2
/// above each line's rows; and * for a missing value.
/// </summary>
internal static partial class GeosoftXyz
{
    private const int MostHeaderLines = 2000;

    public static DataFormat Format { get; } = new("Geosoft XYZ", ["fdem", "tdem", "dc", "mt"], Recognises)
    {
        Read = input => throw input.File.Error(
            "a Geosoft XYZ file does not say what its columns mean. Give the job's survey the keys 'columns' and 'system', " +
            "as docs/table-mapping.md shows."),
    };

    /// <summary>Whether a table that is to be mapped is laid out this way. Any other may have a title that reads like a marker.</summary>
    public static bool Fits(TextFile file) => Top(file) is ([_, ..] above, > 2)
        && (Marker().IsMatch(above[^1]) || Array.TrueForAll(above, text => text[0] == '/' || Marker().IsMatch(text)));

    public static ForeignTable Read(TextFile file, WantedColumns wanted)
    {
        var (comments, lineName, hasMarkers) = (new List<(Place Place, string[] Fields)>(), "", false);
        var rows = new List<(Place Place, string Line, string Text)>();
        foreach (var (place, text) in file.Lines().Select(line => (line.Place, line.Text.Trim())).Where(line => line.Item2.Length > 0))
        {
            if (text[0] == '/' || (rows.Count == 0 && !IsRow(text) && !Marker().IsMatch(text)))
            {
                comments.AddRange(rows.Count == 0 ? [(place, Fields(text.TrimStart('/')))] : []);
            }
            else if (Marker().Match(text) is { Success: true } marker)
            {
                (lineName, hasMarkers) = (NameOf(marker.Groups[1].Value, marker.Groups[2].Value), true);
            }
            else
            {
                rows.Add((place, lineName, text));
            }
        }

        var count = rows.Take(TableReader.MostTitleLines).CountBy(row => Fields(row.Text).Length).MaxBy(width => width.Value).Key;
        var (header, names, units) = Header(file, comments, count, wanted);
        var addsLine = hasMarkers && ForeignTable.Matches(names, Track.LineColumn).Length == 0;
        var table = new ForeignTable(header ?? rows[0].Place, addsLine ? [.. names, Track.LineColumn] : names)
        {
            Units = units,
            Remarks = Remarks(comments),
        };
        foreach (var (place, line, text) in rows)
        {
            var fields = Fields(text);
            if (fields.Length == count)
            {
                table.Add(place, addsLine ? [.. fields, line] : fields);
            }
            else
            {
                table.Table.Drop(place, $"the row does not have the table's {count} fields", $"{fields.Length} fields");
            }
        }

        return table;
    }

    private static bool Recognises(TextFile file) => Top(file) is ([_, ..] above, > 2 and var count)
        && Array.Exists(above, text => text[0] == '/' && (Fields(text.TrimStart('/')).Length == count || above.Any(Marker().IsMatch)));

    /// <summary>The lines above the first row, and the number of its fields.</summary>
    private static (string[] Above, int Count) Top(TextFile file)
    {
        string[] top = [.. file.Lines().Select(line => line.Text.Trim()).Where(text => text.Length > 0).Take(MostHeaderLines)];
        return Array.FindIndex(top, IsRow) is >= 0 and var first ? (top[..first], Fields(top[first]).Length) : ([], 0);
    }

    private static bool IsRow(string text) =>
        text[0] != '/' && !Marker().IsMatch(text) && Fields(text) is var fields && 2 * fields.Count(IsValue) >= fields.Length;

    private static bool IsValue(string field) => field == "*" || Numbers.TryParse(field.Replace(',', '.'), out _);

    /// <summary>Commas separate, unless they are the decimal marks of columns that blanks separate.</summary>
    private static string[] Fields(string text)
    {
        var byBlanks = FieldSplitter.Split(text, FieldSplitter.Blanks) ?? [];
        var byCommas = text.Contains(',') ? FieldSplitter.Split(text, ',') ?? [] : [];
        var hasDecimalCommas = byBlanks.Length > 2 && byBlanks.Count(IsValue) > byCommas.Count(IsValue);
        return byCommas.Length == 0 || hasDecimalCommas ? byBlanks : byCommas;
    }

    /// <summary>Line 10 is 10. Other kinds keep their letter, since Tie 10 is another line.</summary>
    private static string NameOf(string kind, string number) => kind[0] is 'L' or 'l' ? number
        : kind.ToUpperInvariant() is "TIE" or "T" ? "T" + number
        : kind + number;

    private static (Place? Place, string[] Names, UnitRow? Units) Header(
        TextFile file, List<(Place Place, string[] Fields)> comments, int count, WantedColumns wanted)
    {
        var named = comments
            .Select(one => (one.Place, Names: one.Fields.Length == count ? one.Fields : ForeignTableReader.Joined(one.Fields)))
            .Where(one => one.Names.Any(name => name.Any(char.IsLetter))).ToArray();
        bool HoldsUnits(string[] names) => 2 * names.Count(name => name is "-" || Unit.Parse(name) is not null) > names.Length;
        var fitting = Array.FindAll(named, one => one.Names.Length == count);
        var (place, names) = fitting.LastOrDefault(one => wanted.Names.Length > 0 ? wanted.AreIn(one.Names) : !HoldsUnits(one.Names));
        if (names is not null)
        {
            var below = named.FirstOrDefault(one => one.Place.Line > place.Line && HoldsUnits(one.Names));
            return (place, names, below.Names is null
                ? null
                : UnitRow.Of(below.Place, below.Names, count, wanted.Numeric(names), isComment: false, FieldSplitter.Blanks));
        }

        if (wanted.Names.Length == 0)
        {
            return (null, [.. Enumerable.Repeat("", count)], null);
        }

        if (named.LastOrDefault(one => wanted.AreIn(one.Names)) is { Names: not null } uneven)
        {
            throw uneven.Place.Error(
                $"the header has {uneven.Names.Length} names, but the rows have {count} fields. Give the columns by number, " +
                "such as '{column: 3}' or '{from: 8, to: 27}'.");
        }

        var nearest = fitting.LastOrDefault(one => !HoldsUnits(one.Names)).Names ?? [];
        throw ForeignTableReader.NoSuchColumn(
            wanted.Names.First(name => ForeignTable.Matches(nearest, name.Text).Length == 0), file.Name, nearest);
    }

    /// <summary>BGR's files have a name in one comment and its numbers in the next; others have both in one.</summary>
    private static Dictionary<string, double[]> Remarks(List<(Place Place, string[] Fields)> comments)
    {
        var remarks = new Dictionary<string, double[]>(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, (_, fields)) in comments.Index().Where(one => one.Item.Fields.Length > 0))
        {
            var values = (fields.Length > 1 ? fields[1..] : comments.ElementAtOrDefault(index + 1).Fields ?? [])
                .Where(one => one is not ("=" or ":"));
            double[] numbers = [.. values.Select(value => Numbers.TryParse(value, out var number) ? number : double.NaN)];
            if (numbers.Length > 0 && Array.TrueForAll(numbers, double.IsFinite))
            {
                remarks[fields[0].TrimEnd(':', '=')] = numbers;
            }
        }

        return remarks;
    }

    [GeneratedRegex(
        @"^(?:(?<1>Line|Tie|Trend|Base|Test|Random|Special)[\s,]+(?<2>[^\s,]+)|(?<1>Line|Tie|L|T)(?<2>\d[\w.:]*))[\s,]*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Marker();
}
