using System.Numerics;

namespace Orleans.Fv.Formats;

/// <summary>The transverse Mercator projection of WGS 84 about an origin, by Krüger's series.</summary>
internal sealed record Projection(double Latitude, double Longitude)
{
    private const double Radius = 6_378_137;
    private const double ThirdFlattening = 1 / ((2 * 298.257223563) - 1);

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
        var place = FromEquator(latitude, longitude) - FromEquator(Latitude, Longitude);
        return (place.Imaginary, place.Real);
    }

    /// <summary>As PROJ spells it.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"+proj=tmerc +lat_0={Latitude} +lon_0={Longitude} +k=1 +datum=WGS84 +units=m");

    /// <summary>North + i east.</summary>
    private Complex FromEquator(double latitude, double longitude)
    {
        const double N = ThirdFlattening;
        var (sine, turn, eccentricity) =
            (double.SinPi(latitude / 180), double.DegreesToRadians(longitude - Longitude), 2 * Math.Sqrt(N) / (1 + N));
        var tangent = Math.Sinh(Math.Atanh(sine) - (eccentricity * Math.Atanh(eccentricity * sine)));
        var sphere = new Complex(Math.Atan2(tangent, Math.Cos(turn)), Math.Atanh(Math.Sin(turn) / double.Hypot(1, tangent)));
        double[] terms = [(N / 2) - (2 * N * N / 3) + (5 * N * N * N / 16), (13 * N * N / 48) - (3 * N * N * N / 5), 61 * N * N * N / 240];
        return Radius / (1 + N) * (1 + (N * N / 4)) *
            terms.Index().Aggregate(sphere, (sum, term) => sum + (term.Item * Complex.Sin(2 * (term.Index + 1) * sphere)));
    }
}
