using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A region of one material. It may reach beyond the mesh.</summary>
public abstract record Body
{
    private protected Body(Material material) => Material = material;

    /// <summary>What it is made of.</summary>
    public Material Material { get; init; }

    internal abstract Box Bounds { get; }

    /// <summary>Its least width.</summary>
    internal virtual double Thickness => Math.Min(Bounds.X.Length, Math.Min(Bounds.Y.Length, Bounds.Z.Length));

    /// <summary>The elevations that it fills at a place in plan: a range of no positive length if none.</summary>
    /// <param name="x">East.</param>
    /// <param name="y">North.</param>
    /// <param name="elevation">Gives a surface's elevation there.</param>
    internal abstract Interval Along(double x, double y, Func<Surface, double> elevation);

    /// <summary>Roughly, the distance from a point inside or outside to its boundary.</summary>
    internal abstract double DistanceToBoundary(Vector3D point);

    private protected static double DistanceToSides(Box box, Vector3D point) => box.Contains(point)
        ? Enumerable.Range(0, 3).Min(axis => Math.Min(point[axis] - box[axis].Min, box[axis].Max - point[axis]))
        : box.DistanceTo(Box.Around(point));
}

/// <summary>A body with its sides along the axes.</summary>
public sealed record BoxBody(Box Box, Material Material) : Body(Material)
{
    /// <summary>In an outline of a model, the body of another shape that the mesh will be bent into.</summary>
    internal Body? StandsFor { get; init; }

    internal override Box Bounds => Box;

    internal override Interval Along(double x, double y, Func<Surface, double> elevation) =>
        Box.X.Contains(x) && Box.Y.Contains(y) ? Box.Z : default;

    internal override double DistanceToBoundary(Vector3D point) => DistanceToSides(Box, point);
}

/// <summary>A ball.</summary>
public sealed record SphereBody(Vector3D Centre, double Radius, Material Material) : Body(Material)
{
    internal override Box Bounds => Box.Around(Centre).Widened(Radius);

    internal override Interval Along(double x, double y, Func<Surface, double> elevation) => new Interval(Centre.Z, Centre.Z)
        .Widened(Math.Sqrt(Math.Max(0, (Radius * Radius) - Math.Pow(x - Centre.X, 2) - Math.Pow(y - Centre.Y, 2))));

    internal override double DistanceToBoundary(Vector3D point) => Math.Abs((point - Centre).Length() - Radius);
}

/// <summary>An upright cylinder around the place (X, Y), between the elevations Z.</summary>
public sealed record CylinderBody(double X, double Y, double Radius, Interval Z, Material Material) : Body(Material)
{
    internal override Box Bounds => Box.Around(new Vector3D(X, Y, 0)).Widened(Radius) with { Z = Z };

    internal override Interval Along(double x, double y, Func<Surface, double> elevation) =>
        double.Hypot(x - X, y - Y) <= Radius ? Z : default;

    internal override double DistanceToBoundary(Vector3D point) =>
        DistanceToSides(new(new(-Radius, Radius), Interval.All, Z), point with { X = double.Hypot(point.X - X, point.Y - Y) });
}

/// <summary>A dipping plate.</summary>
/// <param name="Centre">Its middle.</param>
/// <param name="Size">Its extent down the dip, its length along the strike, and its thickness.</param>
/// <param name="Dip">In degrees below the horizontal.</param>
/// <param name="Azimuth">The direction of the dip, in degrees clockwise from north.</param>
/// <param name="Material">What it is made of.</param>
public sealed record SlabBody(Vector3D Centre, Vector3D Size, double Dip, double Azimuth, Material Material) : Body(Material)
{
    internal override Box Bounds => Box.Around(Enumerable.Range(0, 8).Select(CellShape.LocalOf).Select(corner =>
        Enumerable.Range(0, 3).Aggregate(Centre, (sum, a) => sum + ((corner[a] - 0.5) * Size[a] * Frame.Dipping(Dip, Azimuth)[a]))));

    internal override double Thickness => Math.Min(Size.X, Math.Min(Size.Y, Size.Z));

    internal override Interval Along(double x, double y, Func<Surface, double> elevation)
    {
        var (axes, inside) = (Frame.Dipping(Dip, Azimuth), Interval.All);
        var offset = axes.Dot(new(x - Centre.X, y - Centre.Y, 0));
        for (var a = 0; a < 3; a++)
        {
            // Dividing by a slope of zero gives the whole line or nothing.
            var (one, other) = ((-offset[a] - (Size[a] / 2)) / axes[a].Z, (-offset[a] + (Size[a] / 2)) / axes[a].Z);
            inside = new(Math.Max(inside.Min, Math.Min(one, other)), Math.Min(inside.Max, Math.Max(one, other)));
        }

        return inside.Length > 0 ? new(Centre.Z + inside.Min, Centre.Z + inside.Max) : default;
    }

    internal override double DistanceToBoundary(Vector3D point) =>
        DistanceToSides(Box.Around([-0.5 * Size, 0.5 * Size]), Frame.Dipping(Dip, Azimuth).Dot(point - Centre));
}

/// <summary>What lies between two surfaces. Without one it reaches upward or downward for ever; where they cross it pinches out.</summary>
public sealed record LayerBody(Surface? Top, Surface? Bottom, Material Material) : Body(Material)
{
    internal override Box Bounds =>
        Box.All with { Z = new(Bottom?.Range.Min ?? double.NegativeInfinity, Top?.Range.Max ?? double.PositiveInfinity) };

    internal override Interval Along(double x, double y, Func<Surface, double> elevation) =>
        new(Bottom is null ? double.NegativeInfinity : elevation(Bottom), Top is null ? double.PositiveInfinity : elevation(Top));

    internal override double DistanceToBoundary(Vector3D point)
    {
        var (bottom, top) = Along(point.X, point.Y, surface => surface.ElevationAt(point.X, point.Y));
        return Math.Min(Math.Abs(point.Z - bottom), Math.Abs(point.Z - top));
    }
}
