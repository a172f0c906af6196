using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Whether a cell lies in a body; and if only partly, the normal of the boundary between them.</summary>
internal readonly record struct Cut(bool IsInside, Vector3D? Normal = null);

/// <summary>How straight lines and cells of any shape meet the bodies that are not layers.</summary>
internal static class BodyCuts
{
    // A corner that passes a face by less than this part of the cell's extent lies on it.
    private const double Rounding = 1e-5;

    /// <summary>The parts of the way from one point to another that lie inside a body.</summary>
    public static Interval Crossing(this Body body, Vector3D from, Vector3D to)
    {
        var step = to - from;
        if (body is SphereBody sphere)
        {
            return InBall(from - sphere.Centre, step, sphere.Radius);
        }

        if (body is CylinderBody cylinder)
        {
            var mantle = InBall(new(from.X - cylinder.X, from.Y - cylinder.Y, 0), step with { Z = 0 }, cylinder.Radius);
            return Common(mantle, Between(cylinder.Z, from.Z, step.Z));
        }

        var (axes, origin, box) = AsBox(body);
        var (start, along) = (axes.Dot(from - origin), axes.Dot(step));
        return Common(Between(box.X, start.X, along.X), Common(Between(box.Y, start.Y, along.Y), Between(box.Z, start.Z, along.Z)));
    }

    public static Cut Meets(this Body body, CellShape cell)
    {
        if (body is BoxBody or SlabBody)
        {
            var (axes, origin, box) = AsBox(body);
            return MeetsBox(axes, origin, box, cell);
        }

        var (centre, radius) = (cell.At(CellShape.Middle), Box.Around(cell.Corners()).Diagonal.Length() / 2);
        if (body.DistanceToBoundary(centre) > radius)
        {
            return new(body.Crossing(centre, centre + Vector3D.Unit(2)).Contains(0));
        }

        var outward = body is CylinderBody cylinder ? new(centre.X - cylinder.X, centre.Y - cylinder.Y, 0) : centre - body.Bounds.Centre;
        var isAtAnEnd = body is CylinderBody round && outward.Length() < round.Radius - radius;
        return new(false, isAtAnEnd || outward == default ? Vector3D.Unit(2) : outward.Normalised());
    }

    /// <summary>Of several faces that cut a cell, those across the box's least width give the normal.</summary>
    public static Cut MeetsBox(Frame axes, Vector3D origin, Box box, CellShape cell)
    {
        var extent = Box.Around(cell.Corners().Select(corner => axes.Dot(corner - origin)));
        var (normal, least) = (default(Vector3D?), double.NaN);
        for (var axis = 0; axis < 3; axis++)
        {
            var inner = extent[axis].Widened(-Rounding * extent[axis].Length);
            if (inner.Max <= box[axis].Min || inner.Min >= box[axis].Max)
            {
                return new(false);
            }

            if ((inner.Min < box[axis].Min || inner.Max > box[axis].Max) && !(box[axis].Length >= least))
            {
                (normal, least) = (axes[axis], box[axis].Length);
            }
        }

        return new(normal is null, normal);
    }

    private static (Frame Axes, Vector3D Origin, Box Box) AsBox(Body body) => body is SlabBody slab
        ? (Frame.Dipping(slab.Dip, slab.Azimuth), slab.Centre, Box.Around([-0.5 * slab.Size, 0.5 * slab.Size]))
        : (Frame.Axes, default, body.Bounds);

    private static Interval Common(Interval one, Interval other) => new(Math.Max(one.Min, other.Min), Math.Min(one.Max, other.Max));

    private static Interval Between(Interval range, double start, double step)
    {
        var (one, other) = ((range.Min - start) / step, (range.Max - start) / step);
        return step != 0 ? new(Math.Min(one, other), Math.Max(one, other)) : range.Contains(start) ? Interval.All : new(1, -1);
    }

    private static Interval InBall(Vector3D start, Vector3D step, double radius)
    {
        var (a, b, c) = (step.Dot(step), start.Dot(step), start.Dot(start) - (radius * radius));
        var root = Math.Sqrt((b * b) - (a * c));
        return a == 0 ? c < 0 ? Interval.All : new(1, -1) : root > 0 ? new((-b - root) / a, (-b + root) / a) : new(1, -1);
    }
}
