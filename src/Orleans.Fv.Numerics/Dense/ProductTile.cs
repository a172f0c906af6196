using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Numerics;

/// <summary>C = alpha A B + beta C for up to six rows by four vectors of C, summed in registers. B is readable in whole vectors.</summary>
[SkipLocalsInit]
internal unsafe struct ProductTile<TV, T>
    where TV : unmanaged, ISimd<TV, T>
    where T : unmanaged, INumberBase<T>
{
    public const int MaxRows = 6;

    public T* A, B, C;
    public nint ARowStride, AColumnStride, BRowStride, CRowStride;
    public int Rows, Columns, Depth;
    public T Alpha, Beta;

    // A number as a type, so that the compiler drops the vectors that a narrow tile does not have.
    private interface IVectorCount
    {
        static abstract int Value { get; }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Multiply()
    {
        if (Columns > 3 * TV.Count)
        {
            Multiply<Four>();
        }
        else if (Columns > 2 * TV.Count)
        {
            Multiply<Three>();
        }
        else if (Columns > TV.Count)
        {
            Multiply<Two>();
        }
        else
        {
            Multiply<One>();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRow<TCount>(T* a, in TV b0, in TV b1, in TV b2, in TV b3, ref TV c0, ref TV c1, ref TV c2, ref TV c3)
        where TCount : struct, IVectorCount
    {
        var factor = TV.Broadcast(*a);
        c0 = TV.MultiplyAdd(factor, b0, c0);
        if (TCount.Value > 1)
        {
            c1 = TV.MultiplyAdd(factor, b1, c1);
        }

        if (TCount.Value > 2)
        {
            c2 = TV.MultiplyAdd(factor, b2, c2);
        }

        if (TCount.Value > 3)
        {
            c3 = TV.MultiplyAdd(factor, b3, c3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Spill(TV* sums, in TV c0, in TV c1, in TV c2, in TV c3)
    {
        sums[0] = c0;
        sums[1] = c1;
        sums[2] = c2;
        sums[3] = c3;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Accumulate<TCount>(in ProductTile<TV, T> tile, TV* sums)
        where TCount : struct, IVectorCount
    {
        TV c00 = default, c01 = default, c02 = default, c03 = default;
        TV c10 = default, c11 = default, c12 = default, c13 = default;
        TV c20 = default, c21 = default, c22 = default, c23 = default;
        TV c30 = default, c31 = default, c32 = default, c33 = default;
        TV c40 = default, c41 = default, c42 = default, c43 = default;
        TV c50 = default, c51 = default, c52 = default, c53 = default;

        // A short tile repeats its last row, and the repeats are not stored.
        var (stride, last) = (tile.ARowStride, tile.Rows - 1);
        var row1 = Math.Min(1, last) * stride;
        var row2 = Math.Min(2, last) * stride;
        var row3 = Math.Min(3, last) * stride;
        var row4 = Math.Min(4, last) * stride;
        var row5 = last * stride;
        var a = tile.A;
        var b = tile.B;
        nint aStep = tile.AColumnStride, bStep = tile.BRowStride;
        for (var remaining = tile.Depth; remaining > 0; remaining--, a += aStep, b += bStep)
        {
            // When A is transposed, each step meets a new cache line, and later tiles will want the lines after it.
            Prefetch.Line((byte*)a + 128);
            var b0 = TV.Load(b);
            var b1 = TCount.Value > 1 ? TV.Load(b + TV.Count) : default;
            var b2 = TCount.Value > 2 ? TV.Load(b + (2 * TV.Count)) : default;
            var b3 = TCount.Value > 3 ? TV.Load(b + (3 * TV.Count)) : default;
            AddRow<TCount>(a, b0, b1, b2, b3, ref c00, ref c01, ref c02, ref c03);
            AddRow<TCount>(a + row1, b0, b1, b2, b3, ref c10, ref c11, ref c12, ref c13);
            AddRow<TCount>(a + row2, b0, b1, b2, b3, ref c20, ref c21, ref c22, ref c23);
            AddRow<TCount>(a + row3, b0, b1, b2, b3, ref c30, ref c31, ref c32, ref c33);
            AddRow<TCount>(a + row4, b0, b1, b2, b3, ref c40, ref c41, ref c42, ref c43);
            AddRow<TCount>(a + row5, b0, b1, b2, b3, ref c50, ref c51, ref c52, ref c53);
        }

        Spill(sums, c00, c01, c02, c03);
        Spill(sums + 4, c10, c11, c12, c13);
        Spill(sums + 8, c20, c21, c22, c23);
        Spill(sums + 12, c30, c31, c32, c33);
        Spill(sums + 16, c40, c41, c42, c43);
        Spill(sums + 20, c50, c51, c52, c53);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Multiply<TCount>()
        where TCount : struct, IVectorCount
    {
        var space = stackalloc byte[((4 * MaxRows) + 1) * 64];
        var sums = (TV*)(((nint)space + 63) & -64);
        for (var row = 0; row < Rows; row++)
        {
            Prefetch.Range(C + (row * CRowStride), Columns);
        }

        Accumulate<TCount>(this, sums);
        TV alpha = TV.Broadcast(Alpha), beta = TV.Broadcast(Beta);
        var overwrite = T.IsZero(Beta);
        var (columns, whole) = (Columns, Columns & -TV.Count);
        var c = C;
        for (var row = Rows; row > 0; row--, c += CRowStride, sums += 4)
        {
            nint column = 0;
            for (; column < whole; column += TV.Count)
            {
                var product = alpha * TV.Load((T*)sums + column);
                (overwrite ? product : TV.MultiplyAdd(beta, TV.Load(c + column), product)).Store(c + column);
            }

            for (; column < columns; column++)
            {
                var product = Alpha * ((T*)sums)[column];
                c[column] = overwrite ? product : product + (Beta * c[column]);
            }
        }
    }

    private readonly struct One : IVectorCount
    {
        public static int Value => 1;
    }

    private readonly struct Two : IVectorCount
    {
        public static int Value => 2;
    }

    private readonly struct Three : IVectorCount
    {
        public static int Value => 3;
    }

    private readonly struct Four : IVectorCount
    {
        public static int Value => 4;
    }
}
