using System.Globalization;
using System.Text.RegularExpressions;

namespace Orleans.Fv.Formats;

/// <summary>The coordinate system of a file. Unlike a job's, it may be in degrees, or one that is only known by name.</summary>
/// <param name="Name">What messages call it.</param>
internal sealed partial record SourceSystem(string Name)
{
    public static readonly SourceSystem Degrees = new("longitude and latitude") { IsInDegrees = true, IsInMetres = false };

    /// <summary>Whether x is the longitude and y the latitude, on WGS 84 or a datum close to it.</summary>
    public bool IsInDegrees { get; private init; }

    /// <summary>False if it is known to have another unit.</summary>
    public bool IsInMetres { get; init; } = true;

    public Projection? Projection { get; private init; }

    public bool IsKnown => IsInDegrees || Projection is not null;

    public static SourceSystem Of(int code) =>
        CoordinateSystems.Find(code) is { } map ? new($"{map} ({map.Name})") { Projection = map }
        : CoordinateSystems.FindGeographic(code) is not null ? Degrees
        : new(CoordinateSystems.Describe(code));

    /// <summary>Reads the well-known text of a .prj file, as GDAL or ArcGIS writes it.</summary>
    public static SourceSystem OfWkt(string text)
    {
        text = text[..VerticalPart(text)];
        double Parameter(string name) =>
            Parameters().Matches(text).FirstOrDefault(match => match.Groups[1].Value.Equals(name, StringComparison.OrdinalIgnoreCase))
                is { } found && Numbers.TryParse(found.Groups[2].Value, out var value) ? value : double.NaN;
        var (root, isClose) = (Root().Match(text), CloseDatum().IsMatch(text));
        var unknown = new SourceSystem($"{Spelling.Quoted(root.Success ? root.Groups[2].Value : text.Trim())}, which is not known");
        if (root.Groups[1].Value.StartsWith('G'))
        {
            return isClose ? Degrees : unknown with { IsInMetres = false };
        }

        if (Feet().IsMatch(text))
        {
            return new($"{Spelling.Quoted(root.Groups[2].Value)}, which is in feet") { IsInMetres = false };
        }

        var map = new Projection(Parameter("latitude_of_origin"), Parameter("central_meridian"))
        {
            Scale = Parameter("scale_factor"),
            FalseOrigin = (Parameter("false_easting"), Parameter("false_northing")),
        };
        var isComplete = map.Scale > 0 && double.IsFinite(map.Latitude + map.Longitude + map.FalseOrigin.East + map.FalseOrigin.North);
        return isClose && isComplete && text.Contains("\"Transverse_Mercator\"", StringComparison.OrdinalIgnoreCase)
            ? new(Spelling.Quoted(root.Groups[2].Value)) { Projection = map }
            : FinalCode().Match(text) is { Success: true } code ? Of(int.Parse(code.Groups[1].Value, CultureInfo.InvariantCulture))
            : unknown;
    }

    /// <summary>The metres in a unit of height that the text of a .prj file states, or null.</summary>
    public static double? HeightUnitOfWkt(string text) => text[VerticalPart(text)..] is var part && Feet().IsMatch(part)
        ? HeightUnits.ByName[part.Contains("0.3048006", StringComparison.Ordinal) ? "us-ft" : "ft"]
        : null;

    private static int VerticalPart(string text) => Vertical().Match(text) is { Success: true } found ? found.Index : text.Length;

    [GeneratedRegex("""(PROJCS|GEOGCS|PROJCRS|GEOGCRS)\["([^"]*)""")]
    private static partial Regex Root();

    [GeneratedRegex("""PARAMETER\["(\w+)",\s*([^,\]]+)""")]
    private static partial Regex Parameters();

    [GeneratedRegex("""(?:AUTHORITY|ID)\["EPSG",\s*"?([0-9]{1,6})"?\]\s*\][\s,]*$""")]
    private static partial Regex FinalCode();

    [GeneratedRegex(
        """(DATUM|ENSEMBLE)\["(D_)?(WGS.?(19)?84|World.Geodetic.System.1984|ETRS|European.Terrestrial|NAD.?(19)?83|""" +
        "North.American.(Datum.)?1983|GDA|Geocentric.Datum.of.Australia|SIRGAS|Sistema.de.Referencia.Geocentrico|JGD.?20|" +
        "Japanese.Geodetic.Datum.20|NZGD.?2000|New.Zealand.Geodetic.Datum.2000|SWEREF99|IRENET95)",
        RegexOptions.IgnoreCase)]
    private static partial Regex CloseDatum();

    [GeneratedRegex("""(UNIT\["[^"]{0,20}|Units\s+)(foot|feet)""", RegexOptions.IgnoreCase)]
    private static partial Regex Feet();

    [GeneratedRegex(@"VERT_?CR?S\[|Zunits\s+FEET")]
    private static partial Regex Vertical();
}
