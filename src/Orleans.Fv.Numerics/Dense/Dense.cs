using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Numerics;

/// <summary>The dense product under every solver, for float and double. It uses the caller's thread alone.</summary>
internal static class Dense
{
    /// <summary>C = alpha A B + beta C. C overlaps neither factor, has a unit stride one way, and is not read when beta is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply<T>(T alpha, MatrixView<T> a, MatrixView<T> b, T beta, MatrixView<T> c)
        where T : unmanaged, INumberBase<T>
    {
        if (Simd.Bits == 512)
        {
            Multiply<Simd512<T>, T>(alpha, a, b, beta, c);
        }
        else if (Simd.Bits == 256)
        {
            Multiply<Simd256<T>, T>(alpha, a, b, beta, c);
        }
        else
        {
            Multiply<Simd128<T>, T>(alpha, a, b, beta, c);
        }
    }

    /// <summary>The same product at a chosen vector width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply<TV, T>(T alpha, in MatrixView<T> a, in MatrixView<T> b, T beta, in MatrixView<T> c)
        where TV : unmanaged, ISimd<TV, T>
        where T : unmanaged, INumberBase<T>
    {
        if (a.Rows != c.Rows || b.Columns != c.Columns || a.Columns != b.Rows || (c.ColumnStride != 1 && c.RowStride != 1))
        {
            throw Mismatch(a, b, c);
        }

        if (c.ColumnStride == 1)
        {
            BlockedProduct<TV, T>.Multiply(alpha, a, b, beta, c);
        }
        else
        {
            BlockedProduct<TV, T>.Multiply(alpha, b.Transposed, a.Transposed, beta, c.Transposed);
        }
    }

    private static ArgumentException Mismatch<T>(MatrixView<T> a, MatrixView<T> b, MatrixView<T> c)
        where T : unmanaged =>
        new($"Cannot multiply {a.Rows}×{a.Columns} by {b.Rows}×{b.Columns} into {c.Rows}×{c.Columns} " +
            $"with strides {c.RowStride} and {c.ColumnStride}: the shapes must agree and one stride must be 1.");
}
