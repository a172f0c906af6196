using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Takes places from a file's coordinate system to the job's, and back.</summary>
internal sealed class MapTransform
{
    /// <summary>For a file that is in the job's own metres.</summary>
    public static readonly MapTransform None = new(null, null, 0);

    private readonly Projection? source;
    private readonly Projection? target;
    private readonly (double Sin, double Cos) turn;

    private MapTransform(Projection? source, Projection? target, double rotation) =>
        (this.source, this.target, turn) = (source, target, double.SinCosPi(rotation / 180));

    public bool IsFromDegrees => source is null && target is not null;

    /// <exception cref="InputException">The file's places cannot be brought into the job's.</exception>
    public static MapTransform Of(SourceSystem? system, TextFile file, InputFiles files)
    {
        const string Remedy = "Reproject it into the job's system, such as with 'gdalwarp -t_srs EPSG:32633 in.tif out.tif'.";
        switch (system, files.Projection)
        {
            case (null, _) or ({ Projection: not null }, null):
                return None;
            case ({ IsInDegrees: true }, null):
                throw file.Error(
                    "it is in longitude and latitude, but the survey is in metres on a map that the job does not name. " +
                    "Add that to the job, such as 'crs: EPSG:32633'.");
            case ({ IsInMetres: true }, null):
                file.Warn($"it is in {system.Name}. Its coordinates are taken to be the survey's own, in metres.");
                return None;
            case ({ IsKnown: true }, { } map):
                var isSame = system.Projection is { } own && (own.Latitude, own.Longitude, own.Scale, own.FalseOrigin) ==
                    (map.Latitude, map.Longitude, map.Scale, map.FalseOrigin);
                return isSame && files.Rotation == 0 ? None : new(system.Projection, map, files.Rotation);
            default:
                throw file.Error($"it is in {system.Name}. {Remedy} If the file is wrong about that, give the surface a 'crs'.");
        }
    }

    public Vector3D ToJob(Vector3D place)
    {
        if (target is null)
        {
            return place;
        }

        var (latitude, longitude) = source?.Unproject(place.X, place.Y) ?? (place.Y, place.X);
        var (east, north) = target.Project(latitude, longitude);
        return new((turn.Cos * east) - (turn.Sin * north), (turn.Sin * east) + (turn.Cos * north), place.Z);
    }

    public (double X, double Y) FromJob(double x, double y)
    {
        if (target is null)
        {
            return (x, y);
        }

        var (latitude, longitude) = target.Unproject((turn.Cos * x) + (turn.Sin * y), (turn.Cos * y) - (turn.Sin * x));
        return source?.Project(latitude, longitude) ?? (longitude, latitude);
    }
}
