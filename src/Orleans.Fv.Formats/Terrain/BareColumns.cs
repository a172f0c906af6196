using System.Text;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Rows of x y z, or of x z, without a header. In UBC's topography files their count comes first.</summary>
internal sealed class BareColumns
{
    private const int MostTitleLines = 200;

    private static readonly char[] Separators = [';', FieldSplitter.Blanks, ',', '|'];
    private static readonly char[] RemarkMarks = ['#', '!', '/', '%'];

    private readonly TextFile file;
    private readonly TextLine firstRow;
    private readonly TextLine? countLine;
    private readonly TextLine[] titles;
    private readonly char separator;

    private BareColumns(TextFile file, TextLine[] above, TextLine firstRow)
    {
        (this.file, this.firstRow) = (file, firstRow);
        separator = Array.Find(Separators, mark => IsRow(firstRow.Text, mark));
        countLine = above is [.., var last] && Split(last.Text) is [var only] && IsNumber(only) ? last with { Text = only } : null;
        titles = HasCount ? above[..^1] : above;
    }

    public bool HasCount => countLine is not null;

    private int Width => Split(firstRow.Text).Length;

    /// <summary>Null if no row of numbers is near the top, or a line above it may be a header.</summary>
    public static BareColumns? Find(TextFile file)
    {
        TextLine[] top = [.. Content(file).Take(MostTitleLines)];
        var start = Array.FindIndex(top, line => Array.Exists(Separators, mark => IsRow(line.Text, mark)));
        var found = start < 0 ? null : new BareColumns(file, top[..start], top[start]);
        return found is null || Array.Exists(found.titles, title => found.MayNameColumns(title.Text)) ? null : found;
    }

    /// <summary>The file with # before a remark that may name its columns, as a table's reader expects, and no other remarks.</summary>
    public TextFile WithHeaderAsTablesHaveIt(ICollection<string> warnings)
    {
        string Rewritten(TextLine line) => line.Text.TrimStart() is not [var mark, ..] || !RemarkMarks.Contains(mark) ? line.Text
            : line.Text.TrimStart([.. RemarkMarks, ' ', '\t']) is var words && MayNameColumns(words) ? $"# {words}"
            : line.Place.Line < firstRow.Place.Line ? ""
            : $"#{line.Text}";
        return file.Lines().Take(firstRow.Place.Line).All(line => Rewritten(line) == line.Text)
            ? file
            : new(file.Name, Encoding.UTF8.GetBytes(string.Join('\n', file.Lines().Select(Rewritten))), warnings);
    }

    public SurfaceData Read()
    {
        TableReader.CheckLength(file);
        if (titles.Where(line => Split(line.Text).Length >= Width && Split(line.Text).Count(IsNumber) >= Width - 1).ToArray()
            is [var damaged, ..])
        {
            throw NoRow(damaged);
        }

        if (file.Lines().FirstOrDefault(line => line.Text.StartsWith('#') && Split(line.Text) is [_, .. var rest] &&
            rest.Length == Width - 1 && rest.All(IsNumber)) is { Text: not null } skipped)
        {
            file.Warn($"lines that start with # were skipped, though line {skipped.Place.Line} looks like a row.");
        }

        if (titles is [var title, ..])
        {
            file.Warn($"the text above its numbers, from {Spelling.Quoted(title.Text)} on, is passed over.");
        }

        string[] columns = Width == 2 ? ["x", "z"] : Width == 3 ? ["x", "y", "z"] : throw firstRow.Place.Error(
            $"there are {Width} columns of numbers and no header. Add one that names x, y and z among them.");
        var points = PointFile.Points(ReadRows(columns), columns, [1, 1]);
        if (countLine is var (place, text) && place.Count(text, "the number of points", 1, Limits.TableLines) != points.Length)
        {
            throw place.Error($"{text} points are announced, but {points.Length} follow. Check that the file is whole.");
        }

        if (!HasCount && Width == 2 && StartsWithCount(points))
        {
            file.Warn($"line {firstRow.Place.Line} is read as UBC's number of points and default elevation, and not as a point.");
            points = points[1..];
        }

        return new() { Points = points, Profile = Width == 2 ? ProfileAxis.Open : null };
    }

    private static IEnumerable<TextLine> Content(TextFile file) =>
        file.Lines().Select(line => line with { Text = line.Text.Split('!', '#')[0].Trim() })
            .Where(line => line.Text.AsSpan().Trim(",;\t ") is not ([] or ['/' or '%', ..]));

    private static bool IsNumber(string field) => !field.EndsWith(',') && Numbers.TryParse(field.Replace(',', '.'), out _);

    private static string[] Split(string text, char mark) => FieldSplitter.Split(text.TrimEnd(mark), mark) ?? [];

    private static bool IsRow(string text, char mark) =>
        Split(text, mark) is [_, .., var last] fields && fields[..^1].All(IsNumber) && (IsNumber(last) || PointFile.IsMissing(last));

    /// <summary>A 2D topography file of UBC starts with two numbers too: the count of the rest, which is out of step with them.</summary>
    private static bool StartsWithCount(Vector3D[] points) =>
        points is [var first, var second, var third, ..] && first.X == points.Length - 1 && second.X - first.X != third.X - second.X;

    private string[] Split(string text) => Split(text, separator);

    private bool MayNameColumns(string text) =>
        !Split(text).Any(IsNumber) && (Split(text).Length == Width || Split(text, '\t').Length == Width);

    private InputException NoRow(TextLine line) => line.Place.Error(
        $"found {Spelling.Quoted(line.Text)}, but line {firstRow.Place.Line} has {Width} numbers. " +
        "Give as many on every line, and start a remark with #.");

    private Table ReadRows(string[] columns)
    {
        var table = new Table(firstRow.Place, columns);
        foreach (var line in Content(file).SkipWhile(line => line.Place != firstRow.Place))
        {
            table.Add(line.Place.Line, Split(line.Text) is var fields && fields.Length == columns.Length ? fields : throw NoRow(line));
        }

        DecimalMarks.Normalise(table, columns, likelyMark: separator == ';' ? ',' : '.');
        return table;
    }
}
