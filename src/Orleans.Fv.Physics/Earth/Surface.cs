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

    internal Interval Range { get; }

    /// <summary>The elevation at a place.</summary>
    public double ElevationAt(double x, double y) => elevation.Value(x, y);

    private static Func<double, double, double> Interpolate(Dictionary<(double X, double Y), double> heights)
    {
        double[] xs = [.. heights.Keys.Select(key => key.X).Distinct().Order()], ys =
            [.. heights.Keys.Select(key => key.Y).Distinct().Order()];
        if ((long)xs.Length * ys.Length != heights.Count)
        {
            return new Triangulation([.. heights.Select(point => new Vector3D(point.Key.X, point.Key.Y, point.Value))]).ElevationAt;
        }

        double[] grid = [.. ys.SelectMany(y => xs.Select(x => heights[(x, y)]))];
        return (x, y) =>
        {
            var ((west, east, u), (south, north, v)) = (Bracket(xs, x), Bracket(ys, y));
            double Row(int row) => Between(grid[(row * xs.Length) + west], grid[(row * xs.Length) + east], u);
            return Between(Row(south), Row(north), v);
        };

        // Exact where both ends are equal, so that level ground stays level.
        static double Between(double low, double high, double part) => low + (part * (high - low));
    }

    private static (int Low, int High, double Part) Bracket(double[] lines, double at)
    {
        var found = Array.BinarySearch(lines, at);
        var (low, high) = found >= 0 ? (found, found) : (Math.Max(~found - 1, 0), Math.Min(~found, lines.Length - 1));
        return (low, high, low == high ? 0 : (at - lines[low]) / (lines[high] - lines[low]));
    }
}
