namespace Orleans.Fv.Meshes;

/// <summary>A position in metres, or a direction: x east, y north, z up.</summary>
public readonly record struct Vector3D(double X, double Y, double Z)
{
    /// <summary>The component along axis 0 (x), 1 (y) or 2 (z).</summary>
    public double this[int axis] => axis switch { 0 => X, 1 => Y, 2 => Z, _ => throw new ArgumentOutOfRangeException(nameof(axis)) };

    /// <summary>The sum.</summary>
    public static Vector3D operator +(Vector3D a, Vector3D b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>The difference.</summary>
    public static Vector3D operator -(Vector3D a, Vector3D b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>The scaled vector.</summary>
    public static Vector3D operator *(double factor, Vector3D a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    /// <summary>The Euclidean length.</summary>
    public double Length() => Math.Sqrt(Dot(this));

    /// <summary>The scalar product.</summary>
    public double Dot(Vector3D other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    /// <summary>The vector product.</summary>
    public Vector3D Cross(Vector3D other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"({X:G10}, {Y:G10}, {Z:G10})");

    internal Vector3D Normalised() => 1 / Length() * this;

    internal static Vector3D Unit(int axis) => new(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0);
}
