using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Makes a cloud of scattered points small enough to triangulate.</summary>
internal static class PointThinning
{
    /// <summary>Keeps one point in each of some squares, which grow with their distance from the survey.</summary>
    public static Vector3D[] Thin(Vector3D[] points, Footprint survey, TextFile file)
    {
        var bounds = survey.Bounds;
        for (var least = Math.Max(0.01, bounds.Diagonal.Length() / 2000); ; least *= 2)
        {
            Vector3D[] kept = [.. points.DistinctBy(at =>
            {
                var wanted = GridSampler.Thinning * bounds.DistanceTo(Box.Around(at with { Z = 0 }));
                var side = Math.ScaleB(least, Math.ILogB(Math.Max(1, wanted / least)));
                return (side, Math.Floor(at.X / side), Math.Floor(at.Y / side));
            }).Take(GridSampler.MostPoints + 1)];
            if (kept.Length <= GridSampler.MostPoints)
            {
                file.Warn($"of its {points.Length} points {kept.Length} are kept, one in {Numbers.Format(least, 2)} m over the survey.");
                return kept;
            }
        }
    }
}
