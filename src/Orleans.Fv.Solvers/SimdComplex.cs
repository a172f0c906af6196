using System.Numerics;
using System.Runtime.CompilerServices;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>A complex number in each lane, as one vector of real parts and one of imaginary parts.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct SimdComplex<TV, T>(TV re, TV im)
    where TV : unmanaged, ISimd<TV, T>
    where T : unmanaged, INumberBase<T>
{
    public readonly TV Re = re;
    public readonly TV Im = im;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdComplex<TV, T> operator +(SimdComplex<TV, T> a, SimdComplex<TV, T> b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdComplex<TV, T> operator +(SimdComplex<TV, T> a, TV b) => new(a.Re + b, a.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdComplex<TV, T> operator -(SimdComplex<TV, T> a, SimdComplex<TV, T> b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdComplex<TV, T> operator *(TV a, SimdComplex<TV, T> b) => new(a * b.Re, a * b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdComplex<TV, T> operator *(SimdComplex<TV, T> a, SimdComplex<TV, T> b) =>
        new(TV.NegatedMultiplyAdd(a.Im, b.Im, a.Re * b.Re), TV.MultiplyAdd(a.Im, b.Re, a.Re * b.Im));

    /// <summary>Reads real parts at an address and imaginary parts a distance after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdComplex<TV, T> Load(T* source, nint distance) => new(TV.Load(source), TV.Load(source + distance));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(T* destination, nint distance)
    {
        Re.Store(destination);
        Im.Store(destination + distance);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimdComplex<TV, T> Reciprocal()
    {
        var scale = TV.Broadcast(T.One) / TV.MultiplyAdd(Re, Re, Im * Im);
        return new(Re * scale, -(Im * scale));
    }
}
