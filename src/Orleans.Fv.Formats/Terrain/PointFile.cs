using System.Text.RegularExpressions;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Reads a surface from columns of text: a table with a header, bare x y z, UBC's topography, or a profile.</summary>
internal static partial class PointFile
{
    private const int MostTitleLines = 200;

    private const string Forms = "A surface may also be bare x y z, a profile of x z, UBC topography, an ESRI ASCII grid or a GeoTIFF.";

    private static readonly string[] Xyz = ["x", "y", "z"];
    private static readonly string[] Heights = ["z", "elevation", "elev", "height", "altitude", "alt", "topo", "rl", "dem", "depth"];
    private static readonly string[] Eastings = ["x", "east", "easting"], Northings = ["y", "north", "northing"];
    private static readonly string[] Longitudes = ["longitude", "long", "lon"], Latitudes = ["latitude", "lat"];
    private static readonly string[] Distances = ["distance", "dist", "chainage", "position"];

    /// <summary>The headers that are known, the likeliest first. Each column has any one of several names.</summary>
    private static readonly string[][][] Headers =
    [
        [["x"], ["y"], ["z"]], [Eastings, Northings, Heights], [Longitudes, Latitudes, Heights],
        [Distances, Heights], [Eastings, Heights], [Northings, Heights],
    ];

    public static SurfaceData Read(TextFile file)
    {
        foreach (var header in Headers)
        {
            string[] Required(string[] names) => Choose(header, names);
            if (TableReader.HasHeader(file, Required))
            {
                var table = TableReader.Read(file, Required, read => Required([.. read.Columns]), Forms);
                return FromTable(table, header, Required([.. table.Columns]));
            }
        }

        return ReadBare(file) ?? FromTable(TableReader.Read(file, Xyz, Xyz, Forms), Headers[0], Xyz);
    }

    /// <summary>The names that stand for a header's columns. For a column that none stands for, its first name.</summary>
    private static string[] Choose(string[][] header, string[] names)
    {
        // Beside a third column, x and z may well be a map whose y has a name that is not known.
        var mayFit = header.Length == 3 || header[0] == Distances || names.Count(name => name.Length > 0) == 2;
        return mayFit
            ? [.. header.Select(aliases => aliases.SelectMany(alias => names.Where(name => Parts(name).Name == alias)
                .OrderBy(name => name.Length)).FirstOrDefault(aliases[0]))]
            : ["\n"];
    }

    private static (string Name, string Unit) Parts(string column) => Labelled().Match(column) is { Success: true } match
        ? (match.Groups["name"].Value.ToLowerInvariant(), match.Groups["unit"].Value)
        : ("", "");

    private static SurfaceData FromTable(Table table, string[][] header, string[] columns)
    {
        var isInDegrees = header[0] == Longitudes;
        double Unit(string column) => isInDegrees || Parts(column).Unit is "" ? 1 : HeightUnits.Parse(Parts(column).Unit)
            ?? throw table.Header.Error($"the unit of the column '{column}' is not known. Give m, km or ft.");
        var (scales, (height, unit)) = (Array.ConvertAll(columns[..^1], Unit), Parts(columns[^1]));
        return new()
        {
            Points = Points(table, columns, scales),
            Profile = columns.Length == 3 ? null
                : header[0] == Distances ? ProfileAxis.Distance
                : header[0] == Northings ? ProfileAxis.Y
                : Parts(columns[0]).Name == "x" ? ProfileAxis.Open
                : ProfileAxis.X,
            System = isInDegrees ? SourceSystem.Degrees : null,
            Unit = unit.Length > 0 ? HeightUnits.Parse(unit) : 1,
            UnitName = unit,
            IsDepth = height == "depth",
        };
    }

    private static Vector3D[] Points(Table table, string[] columns, double[] scales) => [.. table.Rows.Select(row => new Vector3D(
        scales[0] * row.Number(columns[0]),
        columns.Length == 3 ? scales[1] * row.Number(columns[1]) : 0,
        IsMissing(row[columns[^1]]) ? double.NaN : row.Number(columns[^1])))];

    private static bool IsMissing(string field) => field.ToLowerInvariant() is "" or "nan" or "*";

    private static bool IsNumber(string field) => !field.EndsWith(',') && Numbers.TryParse(field.Replace(',', '.'), out _);

    /// <summary>Null if the file has no rows of numbers, or a header that is not known.</summary>
    private static SurfaceData? ReadBare(TextFile file)
    {
        TableReader.CheckLength(file);
        var lines = file.Lines().Select(line => line with { Text = line.Text.Split('!', '#')[0].Trim() })
            .Where(line => line.Text.AsSpan().Trim(",;\t ") is not ([] or ['/' or '%', ..]));
        var top = lines.Take(MostTitleLines).ToArray();
        var start = Array.FindIndex(top, line => SeparatorOf(line.Text) is not null);
        if (start < 0)
        {
            return null;
        }

        var separator = SeparatorOf(top[start].Text)!.Value;
        var width = Split(top[start].Text, separator).Length;
        var count = start > 0 && top[start - 1].Text.TrimEnd(',', ';') is var text && IsNumber(text)
            ? top[start - 1].Place.Count(text, "the number of points", 1, Limits.TableLines)
            : (int?)null;
        var titles = top[..(count is null ? start : start - 1)];
        if (titles.Any(title => Split(title.Text, separator).Length == width))
        {
            return null;
        }

        if (titles.Length > 0)
        {
            file.Warn($"the text above line {top[titles.Length].Place.Line}, {Spelling.Quoted(titles[0].Text)}, is passed over.");
        }

        string[] columns = width == 2 ? ["x", "z"] : width == 3 ? Xyz : throw top[start].Place.Error(
            $"there are {width} columns of numbers and no header. Add one that names x, y and z among them.");
        var points = Points(ReadRows(lines.Skip(start), top[start].Place, separator, columns), columns, [1, 1]);
        if (count is null && width == 2 && StartsWithCount(points))
        {
            file.Warn($"line {top[start].Place.Line} is read as UBC's number of points and default elevation, and not as a point.");
            points = points[1..];
        }

        return count is null || count == points.Length
            ? new() { Points = points, Profile = width == 2 ? ProfileAxis.Open : null }
            : throw top[start - 1].Place.Error($"{count} points are announced, but {points.Length} follow. Check that the file is whole.");
    }

    private static Table ReadRows(IEnumerable<TextLine> lines, Place first, char separator, string[] columns)
    {
        var table = new Table(first, columns);
        foreach (var (place, text) in lines)
        {
            var fields = Split(text, separator);
            table.Add(place.Line, fields.Length == columns.Length ? fields : throw place.Error(
                $"found {Spelling.Quoted(text)}, but line {first.Line} has {columns.Length} numbers. " +
                $"Give {string.Join(' ', columns)} on every line, and start a remark with #."));
        }

        DecimalMarks.Normalise(table, columns, likelyMark: separator == ';' ? ',' : '.');
        return table;
    }

    /// <summary>A 2D topography file of UBC starts with two numbers too: the count of the rest, which is out of step with them.</summary>
    private static bool StartsWithCount(Vector3D[] points) =>
        points is [var first, var second, var third, ..] && first.X == points.Length - 1 && second.X - first.X != third.X - second.X;

    private static string[] Split(string text, char separator) => FieldSplitter.Split(text.TrimEnd(separator), separator) ?? [];

    /// <summary>The separator that makes a line a row of several numbers, if any does.</summary>
    private static char? SeparatorOf(string text) => new[] { ';', FieldSplitter.Blanks, ',', '|' }.Cast<char?>().FirstOrDefault(separator =>
        Split(text, separator!.Value) is [_, _, ..] fields && fields[..^1].All(IsNumber) && (IsNumber(fields[^1]) || IsMissing(fields[^1])));

    [GeneratedRegex(@"^(?<name>[a-z]+)(\s*[(\[](?<unit>[^)\]]*)[)\]]|[_/ ](?<unit>m|km|ft|deg))?$", RegexOptions.IgnoreCase)]
    private static partial Regex Labelled();
}
