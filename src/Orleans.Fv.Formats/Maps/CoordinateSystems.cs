using System.Collections.Frozen;
using System.Globalization;

namespace Orleans.Fv.Formats;

/// <summary>The coordinate systems that are known by their EPSG codes.</summary>
internal static class CoordinateSystems
{
    public const string Known =
        "Known are the UTM zones on WGS 84 (32601 to 32660, and 32701 to 32760 in the south), ETRS89, NAD83, GDA94, GDA2020, " +
        "SIRGAS 2000 and JGD2011, and the national grids that docs/maps.md lists.";

    /// <summary>A map that is stretched by more than this part changes data by as much as a good mesh does.</summary>
    private const double MostStretch = 0.003;

    private const double FarthestDegrees = 30;

    private static readonly Datum Etrs89 = new("ETRS89", "European_Terrestrial_Reference_System_1989", 4258);
    private static readonly Datum Nad83 = new("NAD83", "North_American_Datum_1983", 4269);

    private static readonly FrozenDictionary<int, Projection> ByCode = List().ToFrozenDictionary(system => system.Epsg!.Value);

    /// <summary>Common systems that cannot serve, each with its name and the reason.</summary>
    private static readonly (int First, int Last, string What)[] Unfit =
    [
        (3857, 3857, "Web Mercator, whose metres are not those on the ground"),
        (3395, 3395, "World Mercator, whose metres are not those on the ground"),
        (2222, 2263, "a State Plane zone, in feet"),
        (2265, 2289, "a State Plane zone, in feet"),
        (4267, 4267, "NAD27, in degrees on a datum up to 100 m from WGS 84"),
        (4230, 4230, "ED50, in degrees on a datum over 100 m from WGS 84"),
        (4277, 4277, "OSGB36, in degrees on a datum about 100 m from WGS 84"),
        (26701, 26722, "UTM on NAD27, a datum up to 200 m from WGS 84"),
        (23028, 23038, "UTM on ED50, a datum about 200 m from WGS 84"),
        (20249, 20258, "AMG on AGD66, a datum about 200 m from WGS 84"),
        (20349, 20356, "AMG on AGD84, a datum about 200 m from WGS 84"),
        (31466, 31469, "Gauss-Krüger on DHDN, a datum over 100 m from WGS 84"),
        (27700, 27700, "the British National Grid, on a datum about 100 m from WGS 84"),
    ];

    public static IEnumerable<Projection> All => ByCode.Values;

    public static Projection? Find(int code) => ByCode.GetValueOrDefault(code);

    /// <summary>The datum whose latitudes and longitudes have this code, if they can be taken for those of WGS 84.</summary>
    public static Datum? FindGeographic(int code) =>
        code == 4979 ? Datum.Wgs84 : All.Select(system => system.Datum).FirstOrDefault(datum => datum.Epsg == code);

    /// <summary>Reads 32633 or EPSG:32633.</summary>
    public static int ReadCode(JobNode node) =>
        int.TryParse(node.Text.ToUpperInvariant().Replace("EPSG", "").Trim(':', ' '), CultureInfo.InvariantCulture, out var code)
            ? code
            : throw node.Error($"is {Spelling.Quoted(node.Text)}. Give an EPSG code, such as EPSG:32633 for UTM zone 33N on WGS 84.");

    /// <summary>The job's 'crs'.</summary>
    public static Projection Read(JobNode node) => Find(ReadCode(node)) ?? throw node.Error(
        $"is {Describe(ReadCode(node))}. Name a map in metres, such as the survey's UTM zone, or remove 'crs'. {Known}");

    /// <summary>A code that <see cref="Find"/> does not know, with what can be said of it.</summary>
    public static string Describe(int code) => $"EPSG:{code}, " + (FindGeographic(code) is { } datum
        ? $"which is {datum.Name} in degrees"
        : Array.Find(Unfit, unfit => code >= unfit.First && code <= unfit.Last).What is { } what ? $"which is {what}"
        : "which is not known");

    /// <summary>Warns of places for which the system is not made, and refuses those that it cannot map.</summary>
    public static void CheckZone(Projection system, IReadOnlyList<(double Latitude, double Longitude)> places, ICollection<string> warnings)
    {
        if (places.Count == 0)
        {
            return;
        }

        double Turn(double longitude) => Math.Abs(Math.IEEERemainder(longitude - system.Longitude, 360));
        var (latitude, longitude) = places.MaxBy(place => Turn(place.Longitude));
        var zone = (latitude < 0 ? 32701 : 32601) + ((int)Math.Floor((Math.IEEERemainder(longitude, 360) + 180) / 6) % 60);
        var where = $"crs is {system} ({system.Name}), but the place at latitude {Numbers.Format(latitude, 6)} and longitude " +
            $"{Numbers.Format(longitude, 6)} lies";
        var remedy = $"Check the code, and the signs and order of latitude and longitude. That place's UTM zone is EPSG:{zone}.";
        var away = $"{Numbers.Format(Turn(longitude), 3)}° from its central meridian";
        var offAxis = double.SinPi(Turn(longitude) / 180) * double.CosPi(latitude / 180);
        var stretch = (system.Scale / Math.Sqrt(1 - (offAxis * offAxis))) - 1;
        if (Turn(longitude) > FarthestDegrees)
        {
            throw new InputException($"{where} {away}. {remedy}");
        }

        if (stretch > MostStretch)
        {
            warnings.Add($"{where} {away}, where the map stretches distances by {Numbers.Format(100 * stretch, 2)} %. {remedy}");
        }
        else if (system.Latitude == 0 && places.All(place => (system.FalseOrigin.North > 0 ? place.Latitude : -place.Latitude) > 1))
        {
            warnings.Add($"{where} in the other hemisphere. {remedy}");
        }
    }

    private static IEnumerable<Projection> List()
    {
        var (sirgas, csrs) = (
            new Datum("SIRGAS 2000", "Sistema_de_Referencia_Geocentrico_para_las_AmericaS_2000", 4674),
            new Datum("NAD83(CSRS)", "NAD83_Canadian_Spatial_Reference_System", 4617));
        int[] canadianCodes = [3154, 3155, 3156, 3157, 2955, 2956, 2957, 3158, 3159, 3160, 2958, 2959, 2960, 2961, 2962, 3761];
        return
        [
            .. Zones(Datum.Wgs84, 32601, 1, 60),
            .. Zones(Datum.Wgs84, 32701, 1, 60, isSouth: true),
            .. Zones(Etrs89, 25828, 28, 37),
            .. Zones(Nad83, 26901, 1, 23),
            .. Zones(new("NAD83(2011)", "NAD83_National_Spatial_Reference_System_2011", 6318), 6330, 1, 19),
            .. canadianCodes.SelectMany((code, i) => Zones(csrs, code, 7 + i, 7 + i)),
            .. Zones(new("GDA94", "Geocentric_Datum_of_Australia_1994", 4283), 28348, 48, 58, isSouth: true, "MGA"),
            .. Zones(new("GDA2020", "Geocentric_Datum_of_Australia_2020", 7844), 7846, 46, 59, isSouth: true, "MGA"),
            .. Zones(sirgas, 31965, 11, 22),
            .. Zones(sirgas, 31977, 17, 25, isSouth: true),
            .. Zones(new("JGD2011", "Japanese_Geodetic_Datum_2011", 6668), 6688, 51, 55),
            Grid(2193, new("NZGD2000", "New_Zealand_Geodetic_Datum_2000", 4167), "New Zealand Transverse Mercator 2000",
                (0, 173), 0.9996, (1_600_000, 10_000_000)),
            Grid(3006, new("SWEREF99", "SWEREF99", 4619), "TM", (0, 15), 0.9996, (500_000, 0)) with { Name = "SWEREF99 TM" },
            Grid(3067, Etrs89, "TM35FIN(E,N)", (0, 27), 0.9996, (500_000, 0)),
            Grid(2157, new("IRENET95", "IRENET95", 4173), "Irish Transverse Mercator", (53.5, -8), 0.99982, (600_000, 750_000)),
        ];
    }

    private static IEnumerable<Projection> Zones(
        Datum datum, int firstCode, int first, int last, bool isSouth = false, string grid = "UTM") =>
        Enumerable.Range(first, last - first + 1).Select(zone => Grid(
            firstCode + zone - first, datum, $"{grid} zone {zone}{(grid != "UTM" ? "" : isSouth ? "S" : "N")}",
            (0, (6 * zone) - 183), 0.9996, (500_000, isSouth ? 10_000_000 : 0)));

    private static Projection Grid(
        int code, Datum datum, string name, (double Latitude, double Longitude) origin, double scale, (double, double) falseOrigin) =>
        new(origin.Latitude, origin.Longitude)
        {
            Epsg = code,
            Name = $"{datum.Name} / {name}",
            Datum = datum,
            Scale = scale,
            FalseOrigin = falseOrigin,
        };
}
