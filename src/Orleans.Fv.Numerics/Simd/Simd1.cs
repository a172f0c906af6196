using System.Numerics;

namespace Orleans.Fv.Numerics;

/// <summary>A vector of one, with which a kernel finishes its own run.</summary>
internal readonly unsafe record struct Simd1<T>(T Value) : ISimd<Simd1<T>, T>
    where T : unmanaged, INumberBase<T>
{
    public static int Count => 1;

    public static Simd1<T> Zero => default;

    public static Simd1<T> operator +(Simd1<T> a, Simd1<T> b) => new(a.Value + b.Value);

    public static Simd1<T> operator -(Simd1<T> a, Simd1<T> b) => new(a.Value - b.Value);

    public static Simd1<T> operator *(Simd1<T> a, Simd1<T> b) => new(a.Value * b.Value);

    public static Simd1<T> operator /(Simd1<T> a, Simd1<T> b) => new(a.Value / b.Value);

    public static Simd1<T> operator -(Simd1<T> a) => new(-a.Value);

    public static Simd1<T> Broadcast(T value) => new(value);

    public static Simd1<T> Load(T* source) => new(*source);

    public static Simd1<T> MultiplyAdd(Simd1<T> a, Simd1<T> b, Simd1<T> c) => new(T.MultiplyAddEstimate(a.Value, b.Value, c.Value));

    public static Simd1<T> NegatedMultiplyAdd(Simd1<T> a, Simd1<T> b, Simd1<T> c) => MultiplyAdd(-a, b, c);

    public void Store(T* destination) => *destination = Value;

    public T Sum() => Value;
}
