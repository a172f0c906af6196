using System.Numerics;

namespace Orleans.Fv.Formats;

/// <summary>
/// Krüger's series for the transverse Mercator projection of WGS 84, at true scale on the meridian from which longitudes count.
/// A place on the map is north + i east, from the equator. The ellipsoid GRS 80 differs by 0.1 mm, so this serves for it too.
/// </summary>
internal static class TransverseMercator
{
    private const double Radius = 6_378_137;

    /// <summary>The third flattening.</summary>
    private const double N = 1 / ((2 * 298.257223563) - 1);

    private const double RectifyingRadius = Radius / (1 + N) * (1 + (N * N / 4));

    private static readonly double Eccentricity = 2 * Math.Sqrt(N) / (1 + N);

    private static readonly double[] FromSphere =
        [(N / 2) - (2 * N * N / 3) + (5 * N * N * N / 16), (13 * N * N / 48) - (3 * N * N * N / 5), 61 * N * N * N / 240];

    private static readonly double[] ToSphere =
        [-(N / 2) + (2 * N * N / 3) - (37 * N * N * N / 96), -(N * N / 48) - (N * N * N / 15), -17 * N * N * N / 480];

    private static readonly double[] FromConformalLatitude =
        [(2 * N) - (2 * N * N / 3) - (2 * N * N * N), (7 * N * N / 3) - (8 * N * N * N / 5), 56 * N * N * N / 15];

    public static Complex Project(double latitude, double longitude)
    {
        var (sine, turn) = (double.SinPi(latitude / 180), double.DegreesToRadians(longitude));
        var tangent = Math.Sinh(Math.Atanh(sine) - (Eccentricity * Math.Atanh(Eccentricity * sine)));
        var sphere = new Complex(Math.Atan2(tangent, Math.Cos(turn)), Math.Atanh(Math.Sin(turn) / double.Hypot(1, tangent)));
        return RectifyingRadius * Series(sphere, FromSphere);
    }

    public static (double Latitude, double Longitude) Unproject(Complex place)
    {
        var sphere = Series(place / RectifyingRadius, ToSphere);
        var conformal = Math.Asin(Math.Sin(sphere.Real) / Math.Cosh(sphere.Imaginary));
        return (
            double.RadiansToDegrees(Series(conformal, FromConformalLatitude).Real),
            double.RadiansToDegrees(Math.Atan2(Math.Sinh(sphere.Imaginary), Math.Cos(sphere.Real))));
    }

    private static Complex Series(Complex angle, double[] terms)
    {
        var sum = angle;
        for (var i = 0; i < terms.Length; i++)
        {
            sum += terms[i] * Complex.Sin(2 * (i + 1) * angle);
        }

        return sum;
    }
}
