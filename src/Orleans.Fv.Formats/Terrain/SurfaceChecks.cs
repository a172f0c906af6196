using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>Compares a surface with the survey, which shows whether the two are on one map.</summary>
internal static class SurfaceChecks
{
    /// <summary>Whether some points surround a place. Those of a profile hold on both sides, so only their ends count.</summary>
    public static Func<Vector3D, bool> Coverage(Vector3D[] points, Footprint survey)
    {
        const double MostWidthOfAProfile = 0.06;
        var slack = 0.01 * (1 + survey.Bounds.Diagonal.Length());
        if (PlanLine.Through(points, MostWidthOfAProfile) is { } line)
        {
            var span = line.Span(points).Widened(slack);
            return place => span.Contains(line.DistanceOf(place));
        }

        var hull = new ConvexHull(points.Select(at => new Coordinate(at.X, at.Y)), GeometryFactory.Default).GetConvexHull();
        return place => hull.IsWithinDistance(new Point(place.X, place.Y), slack);
    }

    public static string Uncovered(Box own, Footprint survey, int outside) =>
        $"it has {Footprint.Describe(own)}, and the survey has {Footprint.Describe(survey.Bounds)}. " +
        (outside < survey.Places.Length
            ? $"{outside} of the survey's {survey.Places.Length} places lie beyond it, where it keeps the height of its edge. " +
                "Give a surface that covers the survey."
            : "No sensor lies on it. Check that the two are on one map, or name the job's and the surface's with 'crs'.");

    /// <summary>Whether the sensors lie close to the surface's mirror image in sea level, and rise where it falls.</summary>
    public static bool IsUpsideDown(Surface surface, Footprint survey)
    {
        const int MostSensors = 500;
        var sensors = survey.Levelled.Where((_, index) => index % (1 + (survey.Levelled.Length / MostSensors)) == 0).ToArray();

        // Most surfaces are cleared by their range, which spares them an interpolation.
        if (sensors.Length < 3 || sensors.Any(at => at.Z * surface.Range.Min > 0 && at.Z * surface.Range.Max > 0) ||
            sensors.All(at => at.Z == sensors[0].Z))
        {
            return false;
        }

        var pairs = Array.ConvertAll(sensors, at => (Sensor: at.Z, Ground: surface.ElevationAt(at.X, at.Y)));
        var mean = pairs.Average(pair => pair.Sensor + pair.Ground);
        var level = pairs.Average(pair => pair.Sensor);
        return pairs.Sum(pair => Math.Abs(pair.Sensor + pair.Ground)) < 0.2 * pairs.Sum(pair => Math.Abs(pair.Sensor - pair.Ground)) &&
            pairs.Sum(pair => Math.Abs(pair.Sensor + pair.Ground - mean)) < 0.5 * pairs.Sum(pair => Math.Abs(pair.Sensor - level));
    }
}
