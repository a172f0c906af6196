using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Some distinct points in plan, with the straight line that fits them best.</summary>
internal sealed class Trace
{
    // The sum of the sidesteps from point to point, as a part of the length, up to which the points are one line.
    private const double MostZigzag = 0.5;

    /// <param name="points">The points.</param>
    /// <param name="azimuth">The line's direction, if it is not to be fitted.</param>
    public Trace(IEnumerable<Vector3D> points, double? azimuth = null)
    {
        Vector3D[] plan = [.. points.Select(point => point with { Z = 0 }).Distinct()];
        Centre = plan[0] + (1.0 / plan.Length * plan.Aggregate(default(Vector3D), (sum, point) => sum + (point - plan[0])));
        Vector3D[] offsets = Array.ConvertAll(plan, point => point - Centre);
        var fitted = double.Atan2Pi(2 * offsets.Sum(at => at.X * at.Y), offsets.Sum(at => (at.Y * at.Y) - (at.X * at.X))) * 90;

        // Rounding keeps a line along an axis exactly on it.
        Azimuth = (Math.Round(azimuth ?? fitted, 9) + 360) % 180;
        Frame = Frame.Dipping(0, Azimuth);
        Points = [.. plan.OrderBy(Along)];
    }

    /// <summary>In their order along the line.</summary>
    public Vector3D[] Points { get; }

    public Vector3D Centre { get; }

    /// <summary>In degrees clockwise from north, below 180.</summary>
    public double Azimuth { get; }

    public double Length => Along(Points[^1]) - Along(Points[0]);

    /// <summary>The greatest distance of a point from the line.</summary>
    public double Crookedness => Points.Max(point => Math.Abs(Across(point)));

    public bool IsOneLine => Points.Zip(Points.Skip(1), (one, next) => Math.Abs(Across(next) - Across(one))).Sum() <= MostZigzag * Length;

    private Frame Frame { get; }

    public double Along(Vector3D point) => (point - Centre).Dot(Frame.X);

    public double Across(Vector3D point) => (point - Centre).Dot(Frame.Y);

    public Vector3D At(double along, double across = 0) => Centre + (along * Frame.X) + (across * Frame.Y);
}
