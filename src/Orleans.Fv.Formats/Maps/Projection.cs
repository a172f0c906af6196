using System.Numerics;

namespace Orleans.Fv.Formats;

/// <summary>A transverse Mercator map of WGS 84: a local one about an origin, or one of the <see cref="CoordinateSystems"/>.</summary>
/// <param name="Latitude">The latitude of the origin, which lies at <see cref="FalseOrigin"/> on the map.</param>
/// <param name="Longitude">The central meridian.</param>
internal sealed record Projection(double Latitude, double Longitude)
{
    /// <summary>The EPSG code; null for a local map.</summary>
    public int? Epsg { get; init; }

    public string Name { get; init; } = "Local transverse Mercator";

    public Datum Datum { get; init; } = Datum.Wgs84;

    /// <summary>The scale on the central meridian.</summary>
    public double Scale { get; init; } = 1;

    public (double East, double North) FalseOrigin { get; init; }

    /// <summary>As the EPSG registry is cited, such as EPSG:32633; null for a local map.</summary>
    public string? Code => Epsg is { } code ? FormattableString.Invariant($"EPSG:{code}") : null;

    /// <summary>The well-known text that a .prj file holds.</summary>
    public string Wkt => string.Concat(
        $"PROJCS[\"{Name}\",{Datum.Wkt},PROJECTION[\"Transverse_Mercator\"],",
        $"PARAMETER[\"latitude_of_origin\",{Numbers.Format(Latitude)}],PARAMETER[\"central_meridian\",{Numbers.Format(Longitude)}],",
        $"PARAMETER[\"scale_factor\",{Numbers.Format(Scale)}],PARAMETER[\"false_easting\",{Numbers.Format(FalseOrigin.East)}],",
        $"PARAMETER[\"false_northing\",{Numbers.Format(FalseOrigin.North)}],UNIT[\"metre\",1]",
        Epsg is { } code ? $",AUTHORITY[\"EPSG\",\"{code}\"]]" : "]");

    private Complex Origin => TransverseMercator.Project(Latitude, 0);

    /// <summary>The middle of some places, also across the date line.</summary>
    public static Projection Around(IReadOnlyList<(double Latitude, double Longitude)> places)
    {
        var offsets = places.Select(place => Math.IEEERemainder(place.Longitude - places[0].Longitude, 360)).ToArray();
        var longitude = Math.IEEERemainder(places[0].Longitude + ((offsets.Min() + offsets.Max()) / 2), 360);
        return new(
            Math.Round((places.Min(place => place.Latitude) + places.Max(place => place.Latitude)) / 2, 4), Math.Round(longitude, 4));
    }

    /// <summary>Reads degrees, with or without minutes and seconds, and with a sign or a compass letter.</summary>
    public static double? ParseAngle(string text)
    {
        text = text.Trim().ToUpperInvariant();
        var bare = text.Trim('N', 'S', 'E', 'W', ' ');
        var isNegative = bare.StartsWith('-') || bare.StartsWith('−') || text is [('S' or 'W'), ..] or [.., ('S' or 'W')];
        var parts = bare.TrimStart('-', '−', '+').Split([':', ' ', '°', 'º', '\'', '"', '′', '″'], StringSplitOptions.RemoveEmptyEntries)
            .Select((part, place) =>
            Numbers.TryParse(part, out var value) && value >= 0 && (place == 0 || value <= 60) ? value / Math.Pow(60, place) : double.NaN)
            .ToArray();
        return parts.Length is >= 1 and <= 3 && double.IsFinite(parts.Sum()) ? (isNegative ? -1 : 1) * parts.Sum() : null;
    }

    public (double East, double North) Project(double latitude, double longitude)
    {
        var place = Scale * (TransverseMercator.Project(latitude, longitude - Longitude) - Origin);
        return (FalseOrigin.East + place.Imaginary, FalseOrigin.North + place.Real);
    }

    public (double Latitude, double Longitude) Unproject(double east, double north)
    {
        var (latitude, turn) =
            TransverseMercator.Unproject(Origin + (new Complex(north - FalseOrigin.North, east - FalseOrigin.East) / Scale));
        return (latitude, Math.IEEERemainder(Longitude + turn, 360));
    }

    /// <summary>
    /// The angle in degrees of the map's north, clockwise from true north. A local map's north counts as true north everywhere.
    /// </summary>
    public double Convergence(double latitude, double longitude)
    {
        const double Step = 1e-4;
        Complex At(double step) => TransverseMercator.Project(Math.Clamp(latitude + step, -90, 90), longitude - Longitude);
        return Epsg is null ? 0 : Math.Round(-double.RadiansToDegrees((At(Step) - At(-Step)).Phase), 7) + 0.0;
    }

    /// <summary>As PROJ spells it.</summary>
    public override string ToString() =>
        Code ?? FormattableString.Invariant($"+proj=tmerc +lat_0={Latitude} +lon_0={Longitude} +k=1 +datum=WGS84 +units=m");
}
