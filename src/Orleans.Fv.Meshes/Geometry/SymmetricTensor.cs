namespace Orleans.Fv.Meshes;

/// <summary>A symmetric 3 × 3 material property.</summary>
public readonly record struct SymmetricTensor(double Xx, double Yy, double Zz, double Xy = 0, double Xz = 0, double Yz = 0)
{
    internal bool IsDiagonal => Xy == 0 && Xz == 0 && Yz == 0;

    internal bool IsIsotropic => IsDiagonal && Xx == Yy && Yy == Zz;

    internal bool IsPositiveDefinite => Xx > 0 && Xx * Yy > Xy * Xy && Determinant > 0;

    /// <summary>The geometric mean of the values along x and y.</summary>
    internal double Horizontal => Xx == Yy ? Xx : Math.Sqrt(Xx * Yy);

    internal double Determinant => (Xx * ((Yy * Zz) - (Yz * Yz))) - (Xy * ((Xy * Zz) - (Yz * Xz))) + (Xz * ((Xy * Yz) - (Yy * Xz)));

    /// <summary>The same value in every direction.</summary>
    public static SymmetricTensor Isotropic(double value) => new(value, value, value);

    /// <summary>The tensor of dipping beds.</summary>
    /// <param name="values">The principal values: down the dip, along the strike, and across the beds.</param>
    /// <param name="dip">In degrees below the horizontal.</param>
    /// <param name="azimuth">The direction of the dip, in degrees clockwise from north.</param>
    public static SymmetricTensor FromPrincipal(Vector3D values, double dip, double azimuth)
    {
        var axes = Frame.Dipping(dip, azimuth);
        double Entry(int i, int j) =>
            Enumerable.Range(0, 2).Sum(a => (values[a] - values.Z) * axes[a][i] * axes[a][j]) + (i == j ? values.Z : 0);
        return new(Entry(0, 0), Entry(1, 1), Entry(2, 2), Entry(0, 1), Entry(0, 2), Entry(1, 2));
    }

    /// <summary>The inverse, which turns a resistivity into a conductivity.</summary>
    public SymmetricTensor Inverse()
    {
        if (IsDiagonal)
        {
            return new(1 / Xx, 1 / Yy, 1 / Zz);
        }

        var d = Determinant;
        return new(
            ((Yy * Zz) - (Yz * Yz)) / d,
            ((Xx * Zz) - (Xz * Xz)) / d,
            ((Xx * Yy) - (Xy * Xy)) / d,
            ((Xz * Yz) - (Xy * Zz)) / d,
            ((Xy * Yz) - (Xz * Yy)) / d,
            ((Xy * Xz) - (Xx * Yz)) / d);
    }

    internal double Diagonal(int axis) => axis switch { 0 => Xx, 1 => Yy, _ => Zz };

    internal Vector3D Times(Vector3D v) =>
        new((Xx * v.X) + (Xy * v.Y) + (Xz * v.Z), (Xy * v.X) + (Yy * v.Y) + (Yz * v.Z), (Xz * v.X) + (Yz * v.Y) + (Zz * v.Z));

    internal SymmetricTensor Times(double factor) => new(factor * Xx, factor * Yy, factor * Zz, factor * Xy, factor * Xz, factor * Yz);

    internal SymmetricTensor Plus(SymmetricTensor other) =>
        new(Xx + other.Xx, Yy + other.Yy, Zz + other.Zz, Xy + other.Xy, Xz + other.Xz, Yz + other.Yz);

    /// <summary>S T S, for a diagonal S.</summary>
    internal SymmetricTensor Stretched(Vector3D s) =>
        new(s.X * s.X * Xx, s.Y * s.Y * Yy, s.Z * s.Z * Zz, s.X * s.Y * Xy, s.X * s.Z * Xz, s.Y * s.Z * Yz);

    /// <summary>T other T.</summary>
    internal SymmetricTensor Around(SymmetricTensor other)
    {
        var (x, y, z) = (Times(Vector3D.Unit(0)), Times(Vector3D.Unit(1)), Times(Vector3D.Unit(2)));
        var (ox, oy, oz) = (other.Times(x), other.Times(y), other.Times(z));
        return new(x.Dot(ox), y.Dot(oy), z.Dot(oz), x.Dot(oy), x.Dot(oz), y.Dot(oz));
    }
}
