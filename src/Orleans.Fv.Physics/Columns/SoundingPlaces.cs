using NetTopologySuite.Geometries;
using NetTopologySuite.Triangulate;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The places of a job's soundings, and which of them are neighbours.</summary>
internal static class SoundingPlaces
{
    // Rows are of one sounding if their middles are nearer than this part of the least span or height of a row.
    private const double Together = 0.02;

    public static List<Vector3D> Of(Simulation simulation)
    {
        var rows = simulation.Surveys.Select(survey => (Survey: survey, Places: new RowPlaces(survey))).ToArray();
        double Size(Survey survey, Vector3D[] ends) => Math.Max(
            Box.Around(ends).Diagonal.Length(),
            simulation.Earth.Absolute(survey, ends[0]).Z - simulation.Earth.GroundAt(ends[0].X, ends[0].Y));
        var reach = Math.Max(
            Together * rows.Min(one => one.Places.Ends.DistinctBy(ends => (ends[0], ends[^1])).Min(ends => Size(one.Survey, ends))), 1e-3);

        // Squares of that side find the soundings so far that a place may belong to.
        var (places, inSquare) = (new List<Vector3D>(), new Dictionary<(double, double), Vector3D>());
        foreach (var at in rows.SelectMany(one => one.Places.Middles).Select(at => at with { Z = 0 }).Distinct())
        {
            var (east, north) = (Math.Floor(at.X / reach), Math.Floor(at.Y / reach));
            var isKnown = Enumerable.Range(0, 9).Any(step =>
                inSquare.TryGetValue((east + (step % 3) - 1, north + (step / 3) - 1), out var other) && (other - at).Length() < reach);
            if (!isKnown && inSquare.TryAdd((east, north), at))
            {
                places.Add(at);
            }
        }

        return places;
    }

    /// <summary>Two indices for each side of their Delaunay triangles, which tie them along their lines and across.</summary>
    public static IEnumerable<int> Neighbours(Vector3D[] places)
    {
        var sites = places.Index()
            .ToDictionary(one => new Coordinate(one.Item.X - places[0].X, one.Item.Y - places[0].Y), one => one.Index);
        var builder = new DelaunayTriangulationBuilder();
        builder.SetSites(sites.Keys);
        var sides = places.Length < 2 ? [] : builder.GetSubdivision().GetPrimaryEdges(includeFrame: false);
        return sides.Select(side => (One: sites[side.Orig.Coordinate], Other: sites[side.Dest.Coordinate]))
            .Select(side => (Math.Min(side.One, side.Other), Math.Max(side.One, side.Other))).Order()
            .SelectMany(side => new[] { side.Item1, side.Item2 });
    }
}
