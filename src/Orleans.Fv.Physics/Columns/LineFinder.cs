using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Tells the lines of a survey from its places alone. They may be parallel, cross, or have gaps.</summary>
internal static class LineFinder
{
    private const int FewestPoints = 4, MostTrials = 200;

    // In spacings: the gap that parts two lines, and how far a point may lie beside a line that touches another.
    private const double Gap = 2.5, Beside = 0.35;

    // Pieces are joined if they stray from one straight line by less than this part of its length.
    private const double Straight = 0.02;

    // If more than this part of the points lie on no line, all are one crooked line.
    private const double MostStrays = 0.2;

    public static Trace[] Find(Trace all)
    {
        var lines = new List<Trace>();
        foreach (var piece in Pieces(all).OrderByDescending(piece => piece.Points.Length))
        {
            Trace With(Trace other) => new([.. other.Points, .. piece.Points]);
            var continued = lines.FindIndex(line => With(line) is { IsOneLine: true } both && both.Crookedness < Straight * both.Length);
            if (continued >= 0)
            {
                lines[continued] = With(lines[continued]);
            }
            else if (piece.Points.Length >= FewestPoints)
            {
                lines.Add(piece);
            }
        }

        return lines.Sum(line => line.Points.Length) < (1 - MostStrays) * all.Points.Length
            ? [all]
            : [.. lines.OrderBy(line => Math.Round(line.Azimuth / 30)).ThenBy(line => lines[0].Across(line.Centre))];
    }

    private static IEnumerable<Trace> Pieces(Trace trace)
    {
        if (trace.IsOneLine || trace.Points.Length < FewestPoints)
        {
            return [trace];
        }

        var spacing = NearestPlace.Spacing(trace.Points);
        if (Clusters(trace, Gap * spacing) is [_, _, ..] clusters)
        {
            return clusters.SelectMany(Pieces);
        }

        var best = FullestBand(trace.Points, Beside * spacing);
        Vector3D[] rest = [.. trace.Points.Except(best.Points)];
        return rest.Length == 0 ? [best] : Pieces(new(rest)).Prepend(best);
    }

    /// <summary>The groups of points that no step of at most some length joins.</summary>
    private static Trace[] Clusters(Trace trace, double step)
    {
        var (points, along) = (trace.Points, Array.ConvertAll(trace.Points, trace.Along));
        int[] leaders = [.. Enumerable.Range(0, points.Length)];
        int LeaderOf(int point)
        {
            for (; leaders[point] != point; point = leaders[point])
            {
                leaders[point] = leaders[leaders[point]];
            }

            return point;
        }

        for (var i = 0; i < points.Length; i++)
        {
            for (var j = i + 1; j < points.Length && along[j] - along[i] <= step; j++)
            {
                leaders[LeaderOf(j)] = (points[j] - points[i]).Length() <= step ? LeaderOf(i) : LeaderOf(j);
            }
        }

        return [.. Enumerable.Range(0, points.Length).GroupBy(LeaderOf, point => points[point]).Select(cluster => new Trace(cluster))];
    }

    /// <summary>Tries the lines through neighbours, each fitted again to the points that it has caught.</summary>
    private static Trace FullestBand(Vector3D[] points, double halfWidth)
    {
        var nearest = new NearestPlace(points);
        Trace Caught(Trace line) => new(points.Where(point => Math.Abs(line.Across(point)) <= halfWidth).DefaultIfEmpty(line.Points[0]));
        return Enumerable.Range(0, points.Length).Where(index => index % (1 + (points.Length / MostTrials)) == 0)
            .Select(index => Caught(Caught(Caught(new([points[index], points[nearest.To(points[index], index)]])))))
            .MaxBy(band => band.Points.Length)!;
    }
}
