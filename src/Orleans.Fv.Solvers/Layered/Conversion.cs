using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Orleans.Fv.Solvers;

/// <summary>Copies from doubles to floats, or the other way, or within one precision.</summary>
internal static unsafe class Conversion
{
    private const int Block = 8;

    /// <summary>Copies so many values of each row. The last block of a row overlaps the one before, so the arrays must be apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void CopyRows<TFrom, TTo>(TFrom* from, nint fromStride, TTo* to, nint toStride, int rows, nint count)
        where TFrom : unmanaged, INumberBase<TFrom>
        where TTo : unmanaged, INumberBase<TTo>
    {
        for (; rows > 0; rows--, from += fromStride, to += toStride)
        {
            if (count < Block)
            {
                for (var i = 0; i < count; i++)
                {
                    to[i] = TTo.CreateTruncating(from[i]);
                }

                continue;
            }

            for (nint i = 0; i < count - Block; i += Block)
            {
                CopyBlock(from + i, to + i);
            }

            CopyBlock(from + count - Block, to + count - Block);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyBlock<TFrom, TTo>(TFrom* from, TTo* to)
        where TFrom : unmanaged
        where TTo : unmanaged
    {
        if (typeof(TFrom) == typeof(TTo))
        {
            Unsafe.CopyBlockUnaligned(to, from, (uint)(Block * sizeof(TTo)));
        }
        else if (typeof(TTo) == typeof(float))
        {
            (Avx512F.IsSupported
                ? Avx512F.ConvertToVector256Single(Vector512.Load((double*)from))
                : Vector256.Narrow(Vector256.Load((double*)from), Vector256.Load((double*)from + 4))).Store((float*)to);
        }
        else if (Avx512F.IsSupported)
        {
            Avx512F.ConvertToVector512Double(Vector256.Load((float*)from)).Store((double*)to);
        }
        else
        {
            Vector256.WidenLower(Vector256.Load((float*)from)).Store((double*)to);
            Vector256.WidenUpper(Vector256.Load((float*)from)).Store((double*)to + 4);
        }
    }
}
