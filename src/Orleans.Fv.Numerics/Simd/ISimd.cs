namespace Orleans.Fv.Numerics;

/// <summary>
/// A vector of floats or doubles. A kernel is written once over <typeparamref name="TSelf"/> and compiled for the width that
/// <see cref="Simd.Bits"/> names. The compiler never fuses <c>a * b + c</c>; <see cref="MultiplyAdd"/> does, where the processor can.
/// </summary>
internal unsafe interface ISimd<TSelf, T>
    where TSelf : unmanaged, ISimd<TSelf, T>
    where T : unmanaged
{
    static abstract int Count { get; }

    static abstract TSelf Zero { get; }

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a);

    static abstract TSelf Broadcast(T value);

    /// <summary>Reads from an address of any alignment.</summary>
    static abstract TSelf Load(T* source);

    /// <summary>a b + c.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);

    /// <summary>c − a b.</summary>
    static abstract TSelf NegatedMultiplyAdd(TSelf a, TSelf b, TSelf c);

    void Store(T* destination);

    T Sum();
}
