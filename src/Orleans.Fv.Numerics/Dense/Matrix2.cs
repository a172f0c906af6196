using System.Numerics;

namespace Orleans.Fv.Numerics;

/// <summary>A complex 2 × 2 matrix, by rows.</summary>
internal readonly record struct Matrix2(Complex Xx, Complex Xy, Complex Yx, Complex Yy)
{
    public Complex Determinant => (Xx * Yy) - (Xy * Yx);

    public Complex this[int row, int column] => row == 0 ? column == 0 ? Xx : Xy : column == 0 ? Yx : Yy;

    public static Matrix2 operator +(Matrix2 a, Matrix2 b) => new(a.Xx + b.Xx, a.Xy + b.Xy, a.Yx + b.Yx, a.Yy + b.Yy);

    public static Matrix2 operator *(Complex factor, Matrix2 a) => new(factor * a.Xx, factor * a.Xy, factor * a.Yx, factor * a.Yy);

    public static Matrix2 operator *(Matrix2 a, Matrix2 b) =>
        new((a.Xx * b.Xx) + (a.Xy * b.Yx), (a.Xx * b.Xy) + (a.Xy * b.Yy), (a.Yx * b.Xx) + (a.Yy * b.Yx), (a.Yx * b.Xy) + (a.Yy * b.Yy));

    public Matrix2 Inverse() => 1 / Determinant * new Matrix2(Yy, -Xy, -Yx, Xx);

    /// <summary>The principal root, for eigenvalues with positive real parts.</summary>
    public Matrix2 Sqrt()
    {
        var root = Complex.Sqrt(Determinant);
        return 1 / Complex.Sqrt(Xx + Yy + (2 * root)) * new Matrix2(Xx + root, Xy, Yx, Yy + root);
    }
}
