using System.Text.RegularExpressions;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>A table of electrodes, with or without a header and a column of their numbers.</summary>
internal static partial class ElectrodeFile
{
    private const string HeaderRemedy = "Put a header on top, such as 'x,y,z', 'x,z' or 'label,x,y,z'.";

    private static readonly Dictionary<string, string> Meanings = new[]
    {
        "x east easting", "y north northing", "z elevation elev altitude height", "longitude lon long", "latitude lat", "remote", "buried",
        "label electrode number no nr id name",
    }.Select(words => words.Split(' ')).SelectMany(words => words, (words, word) => KeyValuePair.Create(word, words[0])).ToDictionary();

    private static readonly string[] Coordinates = ["x", "y", "z", "longitude", "latitude"];

    public static ElectrodeList Read(TextFile file, InputFiles files)
    {
        var table = TableReader.HasHeader(file, Required) ? TableReader.Read(file, Required, NumericColumns, "") : WithoutHeader(file);
        string? Column(string meaning) => table.Columns.Where(name => Meaning(name) == meaning).ToArray() switch
        {
            [var one, var other, ..] => throw table.Header.Error($"both '{one}' and '{other}' could be the {meaning}. Rename one."),
            var found => found.FirstOrDefault(),
        };

        var (x, y, z, label, remote) = (Column("x"), Column("y"), Column("z"), Column("label"), Column("remote"));
        if (table.Columns.Where(name => name.Length > 0 && Meaning(name) is null).ToArray() is [_, ..] unused)
        {
            file.Warn($"the column '{string.Join("', '", unused)}' is not used. Electrodes have label, x, y, z in metres, and remote.");
        }

        // A column of elevations that was never filled in is as good as none.
        z = z is not null && table.Rows.Exists(row => row[z].Length > 0) ? z : null;
        var degrees = x is null ? Degrees(table, Column("latitude"), Column("longitude")!) : null;
        var projection = degrees is null ? null : files.ProjectionFor(degrees);
        Vector3D[] places = [.. table.Rows.Select((row, index) =>
        {
            double Along(string? column) => column is null ? 0 : row.Number(column);
            var (east, north) = projection?.Project(degrees![index].Latitude, degrees[index].Longitude) ?? (Along(x), Along(y));
            return new Vector3D(east, north, Along(z));
        })];
        var marks = RemoteMarks.Among(places);
        bool IsRemote(TableRow row) => remote is not null && row[remote].ToLowerInvariant() is "1" or "true" or "yes";
        return new(file.Name, table.Rows.Zip(places).Select((one, index) => (
            one.First.Place,
            label is null ? $"{index + 1}" : one.First[label],
            IsRemote(one.First) || marks.Contains(one.Second) ? null : (Vector3D?)one.Second)))
        {
            IsOnSurface = z is null,
            Projection = projection,
        };
    }

    private static string? Meaning(string column) => Meanings.GetValueOrDefault(Metres().Replace(column.ToLowerInvariant(), ""));

    /// <summary>Splitting 'x (ft)' at its blank must not make a header of it.</summary>
    private static string[] Required(string[] names) => names.Any(name => name is ['(' or '[', ..])
        ? ["x (m)"]
        : [Array.Find(names, name => Meaning(name) is "x" or "longitude") ?? "x"];

    private static string[] NumericColumns(Table table) => [.. table.Columns.Where(name => Coordinates.Contains(Meaning(name)))];

    private static (double Latitude, double Longitude)[] Degrees(Table table, string? latitude, string longitude) =>
    [
        .. table.Rows.Select(row => (
            Latitude: row.Number(latitude ?? throw table.Header.Error("there is a longitude, but no column 'latitude'. Add it.")),
            Longitude: row.Number(longitude)) is { Latitude: >= -90 and <= 90, Longitude: >= -360 and <= 360 } place
                ? place
                : throw row.Place.Error($"{row[latitude]}, {row[longitude]} is no latitude and longitude. Give decimal degrees.")),
    ];

    private static Table WithoutHeader(TextFile file)
    {
        TableReader.CheckLength(file);
        TextLine[] lines = [.. file.Lines().Where(line => line.Text.TrimStart() is [not ('#' or '!'), ..])];
        lines = lines is [var count, _, ..] && DcRows.Measured(count.Text) == lines.Length - 1 ? lines[1..] : lines;
        var first = lines.Length > 0 ? lines[0] : throw file.Error("it has no electrodes. Give a row of x,y,z for each.");
        var separator = first.Text.Contains(';') ? ';' : first.Text.Contains(',') && !BlankBetweenNumbers().IsMatch(first.Text) ? ',' : ' ';
        var rows = Array.ConvertAll(lines, line => FieldSplitter.Split(line.Text.Trim().TrimEnd(separator), separator) ?? []);
        var odd = Array.FindIndex(
            rows, row => row.Length != rows[0].Length || !row.All(field => Numbers.TryParse(field.Replace(',', '.'), out _)));
        if (odd >= 0)
        {
            throw lines[odd].Place.Error(
                $"found {Spelling.Quoted(lines[odd].Text)}, but without a header all rows are numbers, and equally many. {HeaderRemedy}");
        }

        var isCounted = rows.Index().All(row => row.Item is [var number, ..] && DcRows.Measured(number) == row.Index + 1);
        var isNumbered = rows.All(row => row is [[not '0', ..] number, ..] && number.All(char.IsAsciiDigit)) &&
            rows.DistinctBy(row => row[0]).Count() == rows.Length;
        string[] names = rows[0].Length switch
        {
            1 => ["x"],
            2 => ["x", "z"],
            3 when !isCounted || rows.All(row => row[1] == rows[0][1]) => ["x", "y", "z"],
            4 when isNumbered => ["label", "x", "y", "z"],
            _ => throw first.Place.Error($"nothing says what the columns of {Spelling.Quoted(first.Text)} are. {HeaderRemedy}"),
        };
        file.Warn($"it has no header, and its columns were taken as {string.Join(',', names)}.");
        var table = new Table(first.Place, names);
        foreach (var (line, fields) in lines.Zip(rows))
        {
            table.Add(line.Place.Line, fields);
        }

        DecimalMarks.Normalise(table, names, likelyMark: separator == ';' ? ',' : '.');
        return table;
    }

    [GeneratedRegex(@"[\s_]*[(\[]m[)\]]$|[_/]m$|\.$")]
    private static partial Regex Metres();

    [GeneratedRegex(@"\d\s+[-+.\d]")]
    private static partial Regex BlankBetweenNumbers();
}
