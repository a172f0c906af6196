using Degrees = (double Latitude, double Longitude);

namespace Orleans.Fv.Formats;

/// <summary>Puts stations that have only latitudes and longitudes on the job's map, and turns their data to its north.</summary>
internal static class MtPlaces
{
    private const double EarthRadius = 6.371e6, Farthest = 3e6;

    // A station at latitude and longitude 0 with no other this near has no known place.
    private const double Lonely = 2e5;

    public static Table OnMap(Table table, DataInput input)
    {
        // A mapping projects its places itself, but leaves the data in true north.
        if (table.Has("east") && (table.Projection is null || !MtTable.PlaceColumns.All(table.Has)))
        {
            return input.Survey["origin"] is { } stray && table.Projection is null
                ? throw stray.Error("places latitudes and longitudes, but these data are in metres already. Remove it.")
                : table;
        }

        var places = table.Rows.ConvertAll(PlaceOf);
        var near = WithoutStrays([.. places.Distinct()]);
        var projection = input.Inputs.ProjectionFor(near);
        if (input.Survey["origin"] is { } origin &&
            near.Any(place => Distance(place, (projection.Latitude, projection.Longitude)) > Farthest))
        {
            throw origin.Error($"is over 3,000 km from the stations, of which one is at {Named(near[0])}. Give [latitude, longitude].");
        }

        WarnOfMeridians(projection, near, table, input.Inputs.Warnings);
        var source = new Table(table.Header, []) { Projection = projection, IsOnSurface = table.IsOnSurface };
        source.Dropped.AddRange(table.Dropped);

        var (extraColumns, rotation, readings) = (MtTable.ExtraColumns(table), input.Inputs.Rotation, new List<MtReading>());
        var (sin, cos) = double.SinCosPi(rotation / 180);
        var onMap = near.ToDictionary(place => place, place =>
            (At: projection.Project(place.Latitude, place.Longitude), North: projection.Convergence(place.Latitude, place.Longitude)));
        var strays = new HashSet<string>();
        foreach (var (reading, place) in MtTable.Readings(table, extraColumns).Zip(places))
        {
            if (onMap.TryGetValue(place, out var mapped))
            {
                var (east, north) = mapped.At;
                readings.Add(reading.FromNorthAt(mapped.North + rotation) with
                {
                    At = new(Math.Round((cos * east) - (sin * north), 3), Math.Round((sin * east) + (cos * north), 3), reading.At.Z),
                });
            }
            else if (strays.Add(reading.Station))
            {
                source.Drop(
                    table.Header with { Line = reading.Line },
                    "their station's place is unknown, or over 3,000 km from the others",
                    $"{reading.Station} at {Named(place)}");
            }
        }

        return MtTable.Of(source, MtReading.ToNorth(readings), extraColumns);
    }

    public static Degrees PlaceOf(TableRow row) => (
        StationFile.Degrees(row.Place, row["latitude"], "latitude", 90),
        StationFile.Degrees(row.Place, row["longitude"], "longitude", 360));

    /// <summary>Makes a survey's 'origin' that of the job's map.</summary>
    public static void SetOrigin(JobNode origin, InputFiles files)
    {
        var numbers = origin.Items(2, "two numbers: [latitude, longitude]");
        var projection = new Projection(numbers[0].Number(), numbers[1].Number());
        if (Math.Abs(projection.Latitude) > 90 || Math.Abs(projection.Longitude) > 360)
        {
            throw origin.Error($"is {Named((projection.Latitude, projection.Longitude))}. Give [latitude, longitude] in degrees.");
        }

        if ((files.Projection ??= projection) != projection)
        {
            throw origin.Error($"sets a map, but the job has one already: {files.Projection}. Remove it, or give all surveys the same.");
        }
    }

    private static void WarnOfMeridians(Projection projection, Degrees[] places, Table table, List<string> warnings)
    {
        var most = places.Max(place =>
            Math.Abs(Math.IEEERemainder(place.Longitude - projection.Longitude, 360) * double.SinPi(place.Latitude / 180)));
        if (projection.Epsg is null && most > 1)
        {
            warnings.Add(
                $"{table.Header.File}: true north is up to {Numbers.Format(most, 2)}° from the north of the local map, and the data " +
                "are not turned for that. Give the job a 'crs', and they are.");
        }
    }

    private static Degrees[] WithoutStrays(Degrees[] places)
    {
        if (places.Length > 1 && Array.TrueForAll(places, place => place == (0, 0) || Distance(place, (0, 0)) > Lonely))
        {
            places = Array.FindAll(places, place => place != (0, 0));
        }

        // A stray would draw the middle of all towards itself, so strays are measured from the station that is nearest to the others.
        var middle = Projection.Around(places);
        if (Array.TrueForAll(places, place => Distance(place, (middle.Latitude, middle.Longitude)) < Farthest))
        {
            return places;
        }

        var sample = places.Where((_, index) => index % ((places.Length / 500) + 1) == 0).ToArray();
        var central = sample.MinBy(place => sample.Sum(other => Distance(place, other)));
        return Array.FindAll(places, place => Distance(place, central) < Farthest);
    }

    private static double Distance(Degrees one, Degrees other)
    {
        var (north, east) = (double.SinPi((one.Latitude - other.Latitude) / 360), double.SinPi((one.Longitude - other.Longitude) / 360));
        var haversine = (north * north) + (double.CosPi(one.Latitude / 180) * double.CosPi(other.Latitude / 180) * east * east);
        return 2 * EarthRadius * Math.Asin(Math.Sqrt(Math.Min(haversine, 1)));
    }

    private static string Named(Degrees place) =>
        $"latitude {Numbers.Format(place.Latitude, 6)} and longitude {Numbers.Format(place.Longitude, 6)}";
}
