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

    /// <summary>Its corners, the middles of its edges and faces, and its centre.</summary>
    internal IEnumerable<Vector3D> Lattice() => Points(new(3, 3, 3));

    /// <summary>So many points along x and along y, from side to side, at half its height.</summary>
    internal IEnumerable<Vector3D> Grid(int count) => Points(new(count, count, 1));

    internal Vector3D Nearest(Vector3D point) =>
        new(Math.Clamp(point.X, X.Min, X.Max), Math.Clamp(point.Y, Y.Min, Y.Max), Math.Clamp(point.Z, Z.Min, Z.Max));

    internal Box Widened(double margin) => new(X.Widened(margin), Y.Widened(margin), Z.Widened(margin));

    internal Box Union(Box other) => new(X.Union(other.X), Y.Union(other.Y), Z.Union(other.Z));

    internal double DistanceTo(Box other) => new Vector3D(X.DistanceTo(other.X), Y.DistanceTo(other.Y), Z.DistanceTo(other.Z)).Length();

    private IEnumerable<Vector3D> Points(GridShape counts)
    {
        var box = this;
        double Along(int axis, int step) => double.Lerp(box[axis].Min, box[axis].Max, counts[axis] > 1 ? step / (counts[axis] - 1.0) : 0.5);
        return Enumerable.Range(0, counts.Count).Select(counts.Position)
            .Select(at => new Vector3D(Along(0, at.I), Along(1, at.J), Along(2, at.K)));
    }
}
