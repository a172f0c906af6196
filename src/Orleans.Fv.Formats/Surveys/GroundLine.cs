using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>
/// The ground along a profile, on which places are measured either horizontally or with a tape. It is level beyond its ends.
/// </summary>
internal sealed class GroundLine
{
    private readonly double[] distances;
    private readonly double[] eastings;
    private readonly double[] elevations;

    /// <param name="points">Their x ascends, and their z is the elevation.</param>
    /// <param name="isAlongGround">Whether x is the distance along the ground.</param>
    /// <param name="place">Where they were read.</param>
    public GroundLine(Vector3D[] points, bool isAlongGround, Place place)
    {
        (distances, eastings, elevations) =
            ([.. points.Select(at => at.X)], [.. points.Select(at => at.X)], [.. points.Select(at => at.Z)]);
        for (var i = 1; i < points.Length; i++)
        {
            var (step, _, rise) = points[i] - points[i - 1];
            if (!(step > (isAlongGround ? Math.Abs(rise) : 0)))
            {
                throw place.Error(
                    $"the ground rises by {Numbers.Format(rise, 6)} m in the {Numbers.Format(step, 6)} m before x = {Numbers.Format(points[i].X)}. " +
                    "Give ascending distances, and check whether they are horizontal or along the ground.");
            }

            distances[i] = distances[i - 1] + (isAlongGround ? step : double.Hypot(step, rise));
            eastings[i] = eastings[i - 1] + (isAlongGround ? Math.Sqrt((step * step) - (rise * rise)) : step);
        }
    }

    public double DistanceOf(int point) => distances[point];

    /// <summary>The point at a distance along the ground.</summary>
    public Vector3D AtDistance(Vector3D at) => Find(distances, at.X);

    /// <summary>The point at a horizontal distance.</summary>
    public Vector3D Above(Vector3D at) => Find(eastings, at.X);

    private Vector3D Find(double[] keys, double key)
    {
        var found = Array.BinarySearch(keys, key);
        var (before, after) = found >= 0 ? (found, found) : (Math.Max(0, ~found - 1), Math.Min(keys.Length - 1, ~found));
        var part = before == after ? 0 : (key - keys[before]) / (keys[after] - keys[before]);
        var beyond = before == after ? key - keys[before] : 0;
        return new(
            Math.Round(double.Lerp(eastings[before], eastings[after], part) + beyond, 4), 0,
                Math.Round(double.Lerp(elevations[before], elevations[after], part), 4));
    }
}
