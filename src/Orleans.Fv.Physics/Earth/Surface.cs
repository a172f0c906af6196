using System.Collections.Immutable;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// An elevation for every place in plan. It is linear between its points, and keeps the nearest edge's height beyond them.
/// </summary>
public sealed class Surface
{
    private readonly Lazy<Func<double, double, double>> elevation;

    /// <summary>Makes a surface through points on a grid, on a line or scattered. One point makes a level surface.</summary>
    /// <exception cref="InputException">There is no point, one is not finite, or two lie above one another.</exception>
    public Surface(ImmutableArray<Vector3D> points)
    {
        if (points.IsDefaultOrEmpty || points.Any(point => !double.IsFinite(point.Length())))
        {
            throw new InputException("A surface has no point, or one that is not finite. Give finite x, y and z.");
        }

        var heights = new Dictionary<(double X, double Y), double>();
        foreach (var (x, y, z) in points.Where(point =>
            !heights.TryAdd((point.X, point.Y), point.Z) && heights[(point.X, point.Y)] != point.Z))
        {
            throw new InputException(
                FormattableString.Invariant($"A surface has the elevations {heights[(x, y)]} and {z} at x = {x}, y = {y}. Keep one."));
        }

        (Points, Range, elevation) = (points, Box.Around(points).Z, new(() => Interpolate(heights)));
    }

    /// <summary>The points.</summary>
    public ImmutableArray<Vector3D> Points { get; }

    /// <summary>
    /// Whether points that only nearly lie on one line are joined in triangles, as in release 0.1.0. Without this they are a profile,
    /// whose elevations hold on both sides of the line.
    /// </summary>
    public bool KeepsSlivers { get; init; }

    internal Interval Range { get; }

    /// <summary>The elevation at a place.</summary>
    public double ElevationAt(double x, double y) => elevation.Value(x, y);

    /// <summary>Whether it leaves a plane, within an area, by more than a small part of that area's width.</summary>
    internal bool BendsIn(Box area)
    {
        const double Negligible = 0.002;
        double At(Vector3D place) => ElevationAt(place.X, place.Y);
        var middle = area.Centre;
        return area.Grid(count: 9).Any(at =>
            Math.Abs(At(at) + At(middle) - (2 * At(0.5 * (at + middle)))) > Negligible * Math.Min(area.X.Length, area.Y.Length));
    }

    /// <summary>The elevation along a line that may be oblique, rounded or a little crooked; null if the points are no such line.</summary>
    private static Func<double, double, double>? Profile(Vector3D[] points)
    {
        const double MostWidthOfALine = 0.03;
        Vector3D Farthest(Vector3D from) => points.Select(point => point with { Z = 0 }).MaxBy(point => (point - from).Length());
        var start = Farthest(points[0] with { Z = 0 });
        var chord = Farthest(start) - start;
        var along = chord.Normalised();
        (double Along, double Across, double Z)[] line =
            [.. points.Select(point => ((point - start).Dot(along), along.Cross(point - start).Z, point.Z)).Order()];

        // Neighbours that lie more beside than behind one another belong to different lines.
        if (line.Max(point => Math.Abs(point.Across)) > MostWidthOfALine * chord.Length() ||
            line.Zip(line.Skip(1)).Any(two => Math.Abs(two.Second.Across - two.First.Across) >= two.Second.Along - two.First.Along))
        {
            return null;
        }

        var distances = Array.ConvertAll(line, point => point.Along);
        return (x, y) => Bracket(distances, (new Vector3D(x, y, 0) - start).Dot(along)) is var (low, high, part)
            ? Between(line[low].Z, line[high].Z, part)
            : 0;
    }

    /// <summary>Exact where both ends are equal, so that level ground stays level.</summary>
    private static double Between(double low, double high, double part) => low + (part * (high - low));

    private Func<double, double, double> Interpolate(Dictionary<(double X, double Y), double> heights)
    {
        double[] xs = [.. heights.Keys.Select(key => key.X).Distinct().Order()], ys =
            [.. heights.Keys.Select(key => key.Y).Distinct().Order()];
        if ((long)xs.Length * ys.Length != heights.Count)
        {
            Vector3D[] points = [.. heights.Select(point => new Vector3D(point.Key.X, point.Key.Y, point.Value))];
            return (KeepsSlivers ? null : Profile(points)) ?? new Triangulation(points).ElevationAt;
        }

        double[] grid = [.. ys.SelectMany(y => xs.Select(x => heights[(x, y)]))];
        return (x, y) =>
        {
            var ((west, east, u), (south, north, v)) = (Bracket(xs, x), Bracket(ys, y));
            double Row(int row) => Between(grid[(row * xs.Length) + west], grid[(row * xs.Length) + east], u);
            return Between(Row(south), Row(north), v);
        };
    }

    private static (int Low, int High, double Part) Bracket(double[] lines, double at)
    {
        var found = Array.BinarySearch(lines, at);
        var (low, high) = found >= 0 ? (found, found) : (Math.Max(~found - 1, 0), Math.Min(~found, lines.Length - 1));
        return (low, high, low == high ? 0 : (at - lines[low]) / (lines[high] - lines[low]));
    }
}
