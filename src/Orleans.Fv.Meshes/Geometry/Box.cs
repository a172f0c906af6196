namespace Orleans.Fv.Meshes;

/// <summary>A box with its sides along the axes.</summary>
public readonly record struct Box(Interval X, Interval Y, Interval Z)
{
    /// <summary>All of space.</summary>
    public static Box All => new(Interval.All, Interval.All, Interval.All);

    /// <summary>The range along axis 0 (x), 1 (y) or 2 (z).</summary>
    public Interval this[int axis] => axis switch { 0 => X, 1 => Y, 2 => Z, _ => throw new ArgumentOutOfRangeException(nameof(axis)) };

    internal Vector3D Diagonal => new(X.Length, Y.Length, Z.Length);

    internal Vector3D Centre => new((X.Min + X.Max) / 2, (Y.Min + Y.Max) / 2, (Z.Min + Z.Max) / 2);

    /// <summary>Whether the point lies in the box or on its surface.</summary>
    public bool Contains(Vector3D point) => X.Contains(point.X) && Y.Contains(point.Y) && Z.Contains(point.Z);

    /// <inheritdoc/>
    public override string ToString() => $"x {X}, y {Y}, z {Z}";

    internal static Box Around(Vector3D point) => new(new(point.X, point.X), new(point.Y, point.Y), new(point.Z, point.Z));

    internal static Box Around(IEnumerable<Vector3D> points) => points.Select(Around).Aggregate((a, b) => a.Union(b));

    internal Box Widened(double margin) => new(X.Widened(margin), Y.Widened(margin), Z.Widened(margin));

    internal Box Union(Box other) => new(X.Union(other.X), Y.Union(other.Y), Z.Union(other.Z));

    internal double DistanceTo(Box other) => new Vector3D(X.DistanceTo(other.X), Y.DistanceTo(other.Y), Z.DistanceTo(other.Z)).Length();
}
