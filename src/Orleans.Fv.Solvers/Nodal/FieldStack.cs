using System.Numerics;
using System.Runtime.CompilerServices;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>Vectors of one length, one after another, each padded to whole steps so that no loop has a tail.</summary>
internal sealed unsafe class FieldStack<T>(int count, int length) : IDisposable
    where T : unmanaged, INumberBase<T>
{
    /// <summary>A range starts at a multiple of this: four of the widest vectors.</summary>
    public const int Step = 64;

    private readonly NativeBuffer<T> buffer = new((long)count * Padded(length));
    private readonly int stride = Padded(length);

    public Span<T> this[int field] => buffer.Slice((long)field * stride, length);

    /// <summary>The scalar product of two fields over a range that ends at a whole step, or at their end.</summary>
    public T Dot(int a, int b, int start, int end) =>
        Simd.Bits == 512 ? Dot<Simd512<T>>(At(a), At(b), start, end)
        : Simd.Bits == 256 ? Dot<Simd256<T>>(At(a), At(b), start, end)
        : Dot<Simd128<T>>(At(a), At(b), start, end);

    /// <summary>Sets a field to a weighted sum of others, over at least a range.</summary>
    public void Combine(int target, ReadOnlySpan<(int Field, double Weight)> terms, int start, int end)
    {
        if (Simd.Bits == 512)
        {
            Combine<Simd512<T>>(At(target), terms, start, end);
        }
        else if (Simd.Bits == 256)
        {
            Combine<Simd256<T>>(At(target), terms, start, end);
        }
        else
        {
            Combine<Simd128<T>>(At(target), terms, start, end);
        }
    }

    public void Dispose() => buffer.Dispose();

    private static int Padded(int length) => (length + Step - 1) / Step * Step;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Dot<TV>(T* x, T* y, nint start, nint end)
        where TV : unmanaged, ISimd<TV, T>
    {
        TV a = TV.Zero, b = TV.Zero, c = TV.Zero, d = TV.Zero;
        for (var n = start; n < end; n += 4 * TV.Count)
        {
            a = TV.MultiplyAdd(TV.Load(x + n), TV.Load(y + n), a);
            b = TV.MultiplyAdd(TV.Load(x + n + TV.Count), TV.Load(y + n + TV.Count), b);
            c = TV.MultiplyAdd(TV.Load(x + n + (2 * TV.Count)), TV.Load(y + n + (2 * TV.Count)), c);
            d = TV.MultiplyAdd(TV.Load(x + n + (3 * TV.Count)), TV.Load(y + n + (3 * TV.Count)), d);
        }

        return (a + b + c + d).Sum();
    }

    private T* At(int field) => buffer.Pointer + ((long)field * stride);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine<TV>(T* target, ReadOnlySpan<(int Field, double Weight)> terms, nint start, nint end)
        where TV : unmanaged, ISimd<TV, T>
    {
        var fields = At(0);
        for (var n = start; n < end; n += 4 * TV.Count)
        {
            TV a = TV.Zero, b = TV.Zero, c = TV.Zero, d = TV.Zero;
            foreach (var term in terms)
            {
                var values = fields + ((long)term.Field * stride) + n;
                var weight = TV.Broadcast(T.CreateTruncating(term.Weight));
                a = TV.MultiplyAdd(weight, TV.Load(values), a);
                b = TV.MultiplyAdd(weight, TV.Load(values + TV.Count), b);
                c = TV.MultiplyAdd(weight, TV.Load(values + (2 * TV.Count)), c);
                d = TV.MultiplyAdd(weight, TV.Load(values + (3 * TV.Count)), d);
            }

            a.Store(target + n);
            b.Store(target + n + TV.Count);
            c.Store(target + n + (2 * TV.Count));
            d.Store(target + n + (3 * TV.Count));
        }
    }
}
