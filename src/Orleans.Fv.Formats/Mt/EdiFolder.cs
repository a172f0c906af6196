using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Puts the stations of some EDI files on one map.</summary>
internal static class EdiFolder
{
    private const double Farthest = 3e6;

    /// <summary>Each reading's extra values are its latitude and longitude.</summary>
    /// <param name="files">The files.</param>
    /// <param name="origin">The map's origin, or null for the middle of the stations.</param>
    /// <param name="rotation">The angle by which the model's north is turned clockwise.</param>
    public static (List<MtReading> Readings, Projection Projection) Read(IReadOnlyList<TextFile> files, Projection? origin, double rotation)
    {
        EdiFile[] stations = [.. files.Select(file => new EdiFile(file))];
        var projection = origin ?? Projection.Around([.. stations.Select(station => (station.Latitude, station.Longitude))]);
        var (readings, names, (sin, cos)) = (new List<MtReading>(), new HashSet<string>(), double.SinCosPi(rotation / 180));
        foreach (var (file, station) in files.Zip(stations))
        {
            var (east, north) = projection.Project(station.Latitude, station.Longitude);
            if (!(double.Hypot(east, north) < Farthest))
            {
                throw file.Error(
                    $"its station, at latitude {Numbers.Format(station.Latitude, 6)} and longitude {Numbers.Format(station.Longitude, 6)}, is over " +
                    "3,000 km from the middle of the survey. Check the places, and that the files are of one survey.");
            }

            var name = names.Add(station.Name) ? station.Name : file.Name;
            if (name != station.Name)
            {
                file.Warn($"another file has the station {station.Name} too, so this one goes by the file's name.");
            }

            var at = new Vector3D(
                Math.Round((cos * east) - (sin * north), 3), Math.Round((sin * east) + (cos * north), 3), station.Elevation);
            string[] extra = [Numbers.Format(station.Latitude, 10), Numbers.Format(station.Longitude, 10)];
            readings.AddRange(station.Readings.OrderByDescending(reading => reading.Frequency)
                .Select(reading =>
                reading with { Station = name, At = at, Extra = extra, Std = reading.Std > 0 ? reading.Std : double.NaN }));
        }

        return (readings, projection);
    }
}
