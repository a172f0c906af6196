using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Turns what a surface's file holds into elevations in metres on the job's map.</summary>
/// <param name="file">The surface's file.</param>
/// <param name="keys">What the job says of it, which prevails over the file.</param>
/// <param name="files">The job's inputs.</param>
internal sealed class SurfacePlacement(TextFile file, JobNode? keys, InputFiles files)
{
    private const int MostListedPoints = 1_000_000;
    private const double DeepestTrench = 11_100, EarthRadius = 6.4e6;

    private static readonly double[] UsualDummies = [-9999, -99999, -999999, -32767, -32768];

    private double? undeclaredDummy;

    /// <summary>Whether it is the ground, and should cover every sensor. A horizon is often given only where it bends.</summary>
    public bool IsTerrain { get; init; }

    private Footprint Survey => files.Footprint;

    public Vector3D[] Place(SurfaceData data)
    {
        if (keys?[data.Profile is null ? "line" : "crs"] is { } stray)
        {
            throw stray.Error($"does not apply, since {file.Name} is {(data.Profile is null ? "no profile" : "a profile")}. Remove it.");
        }

        var (elevation, transform) = (ElevationOf(data), data.Profile is null ? TransformOf(data) : MapTransform.None);
        var isResampled = data.Profile is null && (transform != MapTransform.None || data.Points.Length > MostListedPoints);
        var placed = (data.Grid ?? (isResampled ? HeightGrid.Of(data.Points) : null)) is { } grid
            ? PlaceGrid(grid with { Height = (column, row) => elevation(grid.Height(column, row)) }, transform)
            : PlacePoints(data, elevation, transform);
        if (undeclaredDummy is { } dummy)
        {
            file.Warn($"its heights of {Numbers.Format(dummy, 7)} are read as no data. Give the surface a 'no-data' value to settle that.");
        }

        var extreme = placed.MaxBy(at => Math.Abs(at.Z));
        var found = $"it has an elevation of {Numbers.Format(extreme.Z, 6)} m at x = {Numbers.Format(extreme.X, 8)}, " +
            $"y = {Numbers.Format(extreme.Y, 8)}, which no ground on Earth has. Check its 'unit', its 'no-data' and its columns.";
        if (data.Grid is not null && Math.Abs(extreme.Z) > EarthRadius)
        {
            throw file.Error(found);
        }

        if (IsTerrain && Math.Abs(extreme.Z) > DeepestTrench)
        {
            file.Warn(found);
        }

        return placed;
    }

    private Func<double, double> ElevationOf(SurfaceData data)
    {
        var unit = keys?["unit"]?.Choice(HeightUnits.ByName) ?? data.Unit ?? throw file.Error(
            $"its heights are in {Spelling.Quoted(data.UnitName)}, a unit that is not known. Give the surface a 'unit': m, ft or us-ft.");
        var isDepth = keys?["z"] is { } sense ? sense.Choice("elevation", "depth") == "depth" : data.IsDepth == true;
        var dummy = (float?)keys?["no-data"]?.Number();
        var isLevel = data.Grid is null && Array.TrueForAll(data.Points, at => at.Z == data.Points[0].Z);
        return height =>
        {
            var isSuspect = Math.Abs(height) > 1e20 || (dummy is null && !isLevel && UsualDummies.Contains(height));
            var isDeclared = (float)height == dummy;
            undeclaredDummy ??= isSuspect && !isDeclared && double.IsFinite(height) ? height : null;
            return isSuspect || isDeclared ? double.NaN : (isDepth ? -unit : unit) * height;
        };
    }

    private MapTransform TransformOf(SurfaceData data)
    {
        var system = data.System;
        if (keys?["crs"] is { } crs)
        {
            system = SourceSystem.Of(CoordinateSystems.ReadCode(crs)) is { IsKnown: true } known ? known : throw crs.Error(
                $"is {CoordinateSystems.Describe(CoordinateSystems.ReadCode(crs))}. Reproject the file into the job's system, " +
                $"such as with gdalwarp. {CoordinateSystems.Known} Longitude and latitude are EPSG:4326.");
        }

        var bounds = data.Grid is { } grid ? grid.Bounds : Box.Around(data.Points);
        var fitsDegrees = bounds is { X: { Min: >= -181, Max: <= 361 }, Y: { Min: >= -91, Max: <= 91 } };
        if (system is null && fitsDegrees && files.Projection is not null && HoldsSurveyInDegrees(bounds))
        {
            file.Warn("its x and y are read as longitude and latitude, which fit the survey. Give the surface 'crs: EPSG:4326' to say so.");
            system = SourceSystem.Degrees;
        }

        return system is { IsInDegrees: true } && !fitsDegrees
            ? throw file.Error(
                $"it has {Footprint.Describe(bounds)}, which are no longitudes and latitudes. Check its columns and its 'crs'.")
            : MapTransform.Of(system, file, files);
    }

    /// <summary>Whether more of the survey lies within some bounds if they are degrees than if they are metres.</summary>
    private bool HoldsSurveyInDegrees(Box bounds)
    {
        // A table of metres about a local origin may hold the survey's latitude and longitude by chance, but it is then larger.
        const double WidestInDegrees = 30;
        var (degrees, area) = (MapTransform.Of(SourceSystem.Degrees, file, files), bounds.Widened(1e-4));
        bool Holds((double X, double Y) at) => area.Y.Contains(at.Y) && (area.X.Contains(at.X) || area.X.Contains(at.X + 360));
        return (Math.Max(area.X.Length, area.Y.Length) < WidestInDegrees || Survey.Bounds.Diagonal.Length() > 1000) &&
            Survey.Places.Count(at => Holds(degrees.FromJob(at.X, at.Y))) >
            Survey.Places.Count(at => area.X.Contains(at.X) && area.Y.Contains(at.Y));
    }

    private Vector3D[] PlaceGrid(HeightGrid grid, MapTransform transform)
    {
        var sampler = new GridSampler(grid, transform, Survey, file);
        var outside = Survey.Places.Count(place => !sampler.Covers(place));
        if (outside == Survey.Places.Length)
        {
            throw file.Error(SurfaceChecks.Uncovered(grid.Bounds, Survey, outside));
        }

        if (outside > 0 && IsTerrain)
        {
            file.Warn(SurfaceChecks.Uncovered(grid.Bounds, Survey, outside));
        }

        return sampler.Sample();
    }

    private Vector3D[] PlacePoints(SurfaceData data, Func<double, double> elevation, MapTransform transform)
    {
        var line = data.Profile is null ? (PlanLine?)null
            : keys?["line"] is { } given ? ProfileLine.Read(given)
            : ProfileLine.Find(data, Survey, file);
        Vector3D[] points = [.. data.Points.Select(at => (line?.At(at.X) ?? transform.ToJob(at)) with { Z = elevation(at.Z) })
            .Where(at => !double.IsNaN(at.Z))];
        if (points.Length == 0 || !Array.TrueForAll(points, at => at.Length() < 1e12))
        {
            throw file.Error(
                "it has no point with a height, or one that lies nowhere on Earth. Check its numbers, and its value for no data.");
        }

        if (data.Points.Count(at => double.IsNaN(at.Z)) is > 0 and var blank)
        {
            file.Warn($"{blank} of its {data.Points.Length} points have no height, and are left out.");
        }

        points = points.Length > MostListedPoints ? PointThinning.Thin(points, Survey, file) : points;
        if (Array.Exists(points, at => at.Z != points[0].Z) && SurfaceChecks.Coverage(points, Survey) is var covers &&
            Survey.Places.Count(place => !covers(place)) is > 0 and var outside && (IsTerrain || outside == Survey.Places.Length))
        {
            file.Warn(SurfaceChecks.Uncovered(Box.Around(points), Survey, outside));
        }

        return points;
    }
}
