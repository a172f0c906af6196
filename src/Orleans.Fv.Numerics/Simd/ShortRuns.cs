using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Orleans.Fv.Numerics;

/// <summary>Arithmetic on runs of a few dozen values, for which a library call would cost more than the work.</summary>
internal static class ShortRuns
{
    /// <summary>result = added + factor × scaled, over the length of the result. It may be either of the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Combine(ReadOnlySpan<double> added, double factor, ReadOnlySpan<double> scaled, Span<double> result)
    {
        ref var first = ref MemoryMarshal.GetReference(added[..result.Length]);
        ref var second = ref MemoryMarshal.GetReference(scaled[..result.Length]);
        ref var target = ref MemoryMarshal.GetReference(result);
        nuint i = 0, count = (nuint)result.Length, lanes = (nuint)Vector<double>.Count;
        for (; i + lanes <= count; i += lanes)
        {
            (Vector.LoadUnsafe(ref first, i) + (factor * Vector.LoadUnsafe(ref second, i))).StoreUnsafe(ref target, i);
        }

        for (; i < count; i++)
        {
            Unsafe.Add(ref target, i) = Unsafe.Add(ref first, i) + (factor * Unsafe.Add(ref second, i));
        }
    }

    /// <summary>sums += factor × terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> sums, double factor, ReadOnlySpan<double> terms) => Combine(sums, factor, terms, sums);
}
