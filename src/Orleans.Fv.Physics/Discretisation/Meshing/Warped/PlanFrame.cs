using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Axes in plan that are turned about a pivot, counterclockwise by an angle in radians.</summary>
internal sealed record PlanFrame(Vector3D Pivot, double Angle)
{
    // A layout is turned only if the rectangle around it then shrinks to less than this part.
    private const double WorthTurning = 0.7;

    // A surface has a strike if its slopes across one direction are less than this part of those along it.
    private const double MostSlopeAlongTheStrike = 0.3;

    private readonly (double Sin, double Cos) turn = Math.SinCos(Angle);

    /// <summary>
    /// The frame that suits a model best: along the strike of its largest plate, else of its relief where that is what makes the data,
    /// else along the sensors. Boxes keep the map's axes.
    /// </summary>
    public static PlanFrame For(EarthModel earth, Vector3D[] sensors, bool followsRelief)
    {
        var pivot = Box.Around(sensors).Centre with { Z = 0 };
        var plate = earth.Bodies.OfType<SlabBody>().MaxBy(slab => slab.Size.X * slab.Size.Y);
        var angle = earth.Bodies.Any(body => body is BoxBody) ? 0
            : plate is not null ? -double.DegreesToRadians(plate.Azimuth)
            : (followsRelief ? DirectionOfSlopes(earth, sensors) : null) ?? DirectionOfLayout(sensors, pivot);
        angle = Math.IEEERemainder(angle, Math.PI / 2);
        return new(pivot, Math.Abs(angle) < 1e-9 ? 0 : angle);
    }

    public Vector3D ToMap(Vector3D at) => Angle == 0 ? at : Pivot + Turned(at - Pivot, turn.Sin);

    public Vector3D FromMap(Vector3D at) => Angle == 0 ? at : Pivot + Turned(at - Pivot, -turn.Sin);

    private static double DirectionOfLayout(Vector3D[] sensors, Vector3D pivot)
    {
        // The principal axis suits a line, and the direction to a neighbour suits a grid. A margin counts in the mesh around them.
        var offsets = Array.ConvertAll(sensors, at => (at - pivot) with { Z = 0 });
        var margin = offsets.Max(offset => offset.Length()) / 8;
        double Area(double angle) => Box.Around(offsets.Select(new PlanFrame(default, angle).FromMap)).Widened(margin) is var box
            ? box.X.Length * box.Y.Length
            : 0;
        var mean = 1.0 / offsets.Length * offsets.Aggregate((a, b) => a + b);
        var toNeighbour = offsets.Select(offset => offset - offsets[0]).Where(step => step != default)
            .DefaultIfEmpty().MinBy(step => step.Length());
        var principal = PrincipalAxis(offsets.Select(offset => offset - mean)).Angle;
        var best = new[] { principal, Math.Atan2(toNeighbour.Y, toNeighbour.X) }.MinBy(Area);
        return Area(best) < WorthTurning * Area(0) ? best : 0;
    }

    private static double? DirectionOfSlopes(EarthModel earth, Vector3D[] sensors)
    {
        var area = Box.Around(sensors);
        var step = Math.Max(area.Diagonal.Length() / 20, 1);
        var (angle, ratio) = PrincipalAxis(
            from surface in earth.Surfaces()
            from at in sensors.Concat(area.Widened(10 * step).Grid(count: 9))
            select new Vector3D(
                surface.ElevationAt(at.X + step, at.Y) - surface.ElevationAt(at.X - step, at.Y),
                surface.ElevationAt(at.X, at.Y + step) - surface.ElevationAt(at.X, at.Y - step),
                0));
        return ratio < MostSlopeAlongTheStrike ? angle : null;
    }

    /// <summary>The direction along which some vectors are longest, and their length across it as a part of that.</summary>
    private static (double Angle, double Ratio) PrincipalAxis(IEnumerable<Vector3D> vectors)
    {
        var (xx, yy, xy) = vectors.Aggregate(default(Vector3D), (sum, v) => sum + new Vector3D(v.X * v.X, v.Y * v.Y, v.X * v.Y));
        var spread = double.Hypot(xx - yy, 2 * xy);
        return (Math.Atan2(2 * xy, xx - yy) / 2, Math.Sqrt(Math.Max(0, xx + yy - spread) / (xx + yy + spread)));
    }

    private Vector3D Turned(Vector3D offset, double sin) =>
        new((turn.Cos * offset.X) - (sin * offset.Y), (sin * offset.X) + (turn.Cos * offset.Y), offset.Z);
}
