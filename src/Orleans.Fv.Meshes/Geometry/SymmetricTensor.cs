namespace Orleans.Fv.Meshes;

/// <summary>A symmetric 3 × 3 material property.</summary>
public readonly record struct SymmetricTensor(double Xx, double Yy, double Zz, double Xy = 0, double Xz = 0, double Yz = 0)
{
    internal bool IsDiagonal => Xy == 0 && Xz == 0 && Yz == 0;

    internal bool IsIsotropic => IsDiagonal && Xx == Yy && Yy == Zz;

    internal double Determinant => (Xx * ((Yy * Zz) - (Yz * Yz))) - (Xy * ((Xy * Zz) - (Yz * Xz))) + (Xz * ((Xy * Yz) - (Yy * Xz)));

    /// <summary>The same value in every direction.</summary>
    public static SymmetricTensor Isotropic(double value) => new(value, value, value);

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
}
