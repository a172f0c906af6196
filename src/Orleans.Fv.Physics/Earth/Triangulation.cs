using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Triangulate;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Linear interpolation on the Delaunay triangles of scattered points.</summary>
internal sealed class Triangulation
{
    private readonly STRtree<Vector3D[]> triangles = new();
    private readonly (Vector3D From, Vector3D To)[] rim;
    private readonly Vector3D origin;

    public Triangulation(Vector3D[] points)
    {
        origin = Box.Around(points).Centre with { Z = 0 };
        var sites = points.Select(point => point - origin).DistinctBy(point => (point.X, point.Y))
            .ToDictionary(point => new Coordinate(point.X, point.Y));
        var builder = new DelaunayTriangulationBuilder();
        builder.SetSites(sites.Keys);
        var sides = new HashSet<(Vector3D From, Vector3D To)>();
        foreach (var ring in builder.GetSubdivision().GetTriangleCoordinates(includeFrame: false))
        {
            var corners = Array.ConvertAll(ring, corner => sites[corner]);
            triangles.Insert(new(ring), corners);
            sides.UnionWith(corners.Zip(corners.Skip(1)));
        }

        triangles.Build();

        // Points on one line have no triangles, and the line is the rim.
        var line = sites.Values.OrderBy(point => point.X).ThenBy(point => point.Y);
        rim = [.. sides.Count > 0 ? sides.Where(side => !sides.Contains((side.To, side.From))) : line.Zip(line.Skip(1))];
    }

    public double ElevationAt(double x, double y)
    {
        var at = new Vector3D(x, y, 0) - origin;
        foreach (var corners in triangles.Query(new(at.X, at.X, at.Y, at.Y)))
        {
            double Area(int first) => (corners[first] - at).Cross(corners[first + 1] - at).Z;
            var (a, b, c) = (Area(1), Area(2), Area(0));
            if (Math.Min(a, Math.Min(b, c)) >= -1e-12 * (a + b + c) && a + b + c > 0)
            {
                return corners[0].Z + (((b * (corners[1].Z - corners[0].Z)) + (c * (corners[2].Z - corners[0].Z))) / (a + b + c));
            }
        }

        var (least, elevation) = (double.PositiveInfinity, 0.0);
        foreach (var (from, to) in rim)
        {
            var step = (to - from) with { Z = 0 };
            var nearest = from + (Math.Clamp((at - from).Dot(step) / step.Dot(step), 0, 1) * (to - from));
            var away = (nearest - at) with { Z = 0 };
            (least, elevation) = away.Dot(away) < least ? (away.Dot(away), nearest.Z) : (least, elevation);
        }

        return elevation;
    }
}
