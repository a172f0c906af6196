using System.Text.RegularExpressions;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Reads a surface from columns of text: a table with a header, bare x y z, UBC's topography, or a profile.</summary>
internal static partial class PointFile
{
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

    public static SurfaceData Read(TextFile file, ICollection<string> warnings)
    {
        var bare = BareColumns.Find(file);
        if (bare is { HasCount: true })
        {
            return bare.Read();
        }

        file = bare?.WithHeaderAsTablesHaveIt(warnings) ?? file;
        foreach (var header in Headers)
        {
            string[] Required(string[] names) => Choose(header, names);
            if (TableReader.HasHeader(file, Required))
            {
                var table = TableReader.Read(file, Required, read => Required([.. read.Columns]), Forms);
                return FromTable(table, header, Required([.. table.Columns]));
            }
        }

        return bare?.Read() ?? FromTable(TableReader.Read(file, Xyz, Xyz, Forms), Headers[0], Xyz);
    }

    public static Vector3D[] Points(Table table, string[] columns, double[] scales) => [.. table.Rows.Select(row => new Vector3D(
        scales[0] * row.Number(columns[0]),
        columns.Length == 3 ? scales[1] * row.Number(columns[1]) : 0,
        IsMissing(row[columns[^1]]) ? double.NaN : row.Number(columns[^1])))];

    public static bool IsMissing(string field) => field.ToLowerInvariant() is "" or "nan" or "*";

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

    [GeneratedRegex(@"^(?<name>[a-z]+)(\s*[(\[](?<unit>[^)\]]*)[)\]]|[_/ ](?<unit>m|km|ft|deg))?$", RegexOptions.IgnoreCase)]
    private static partial Regex Labelled();
}
