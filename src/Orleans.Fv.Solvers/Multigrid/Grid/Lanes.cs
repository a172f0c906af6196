using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Orleans.Fv.Solvers;

/// <summary>Tells the compiler whether a kernel's numbers have imaginary parts.</summary>
internal interface INumberKind
{
    static abstract int Parts { get; }
}

internal readonly struct RealKind : INumberKind
{
    public static int Parts => 1;
}

internal readonly struct ComplexKind : INumberKind
{
    public static int Parts => 2;
}

/// <summary>A vector of real or of complex single-precision numbers. An imaginary part lies a fixed distance after its real part.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Lanes<TKind>(Vector<float> re, Vector<float> im)
    where TKind : struct, INumberKind
{
    public readonly Vector<float> Re = re;
    public readonly Vector<float> Im = im;

    [MethodImpl(AggressiveInlining)]
    public static Lanes<TKind> operator +(Lanes<TKind> a, Lanes<TKind> b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(AggressiveInlining)]
    public static Lanes<TKind> operator -(Lanes<TKind> a, Lanes<TKind> b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(AggressiveInlining)]
    public static Lanes<TKind> Load(float* values, nint re, nint im) =>
        new(Vector.Load(values + re), typeof(TKind) == typeof(ComplexKind) ? Vector.Load(values + im) : default);

    public static Lanes<TKind> Broadcast(Complex value) => new(new((float)value.Real), new((float)value.Imaginary));

    [MethodImpl(AggressiveInlining)]
    public void Store(float* values, nint re, nint im)
    {
        Re.Store(values + re);
        if (typeof(TKind) == typeof(ComplexKind))
        {
            Im.Store(values + im);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public Lanes<TKind> Times<TFactor>(Lanes<TFactor> factor)
        where TFactor : struct, INumberKind => typeof(TFactor) == typeof(ComplexKind)
        ? new(Vector.MultiplyAddEstimate(-factor.Im, Im, factor.Re * Re), Vector.MultiplyAddEstimate(factor.Im, Re, factor.Re * Im))
        : new(factor.Re * Re, factor.Re * Im);

    /// <summary>This, plus factor × other.</summary>
    [MethodImpl(AggressiveInlining)]
    public Lanes<TKind> Plus(Vector<float> factor, Lanes<TKind> other) =>
        new(Vector.MultiplyAddEstimate(factor, other.Re, Re), Vector.MultiplyAddEstimate(factor, other.Im, Im));

    /// <inheritdoc cref="Plus(Vector{float}, Lanes{TKind})"/>
    [MethodImpl(AggressiveInlining)]
    public Lanes<TKind> Plus<TFactor>(Lanes<TFactor> factor, Lanes<TKind> other)
        where TFactor : struct, INumberKind => typeof(TFactor) == typeof(ComplexKind)
        ? Plus(factor.Re, other).Plus(factor.Im, new(-other.Im, other.Re))
        : Plus(factor.Re, other);

    [MethodImpl(AggressiveInlining)]
    public Lanes<TKind> Conjugate() => new(Re, -Im);

    [MethodImpl(AggressiveInlining)]
    public Complex Sum() => new(Vector.Sum(Re), Vector.Sum(Im));

    [MethodImpl(AggressiveInlining)]
    public Vector<int> IsZero() => Vector.Equals(Re, Vector<float>.Zero) & Vector.Equals(Im, Vector<float>.Zero);

    [MethodImpl(AggressiveInlining)]
    public Lanes<TKind> Replaced(Vector<int> where, Lanes<TKind> other) =>
        new(Vector.ConditionalSelect(where, other.Re, Re), Vector.ConditionalSelect(where, other.Im, Im));

    /// <summary>Scales first, since a square could leave the range of single precision.</summary>
    [MethodImpl(AggressiveInlining)]
    public Lanes<TKind> Reciprocal()
    {
        var scale = Vector<float>.One / (Vector.Abs(Re) + Vector.Abs(Im));
        var (a, b) = (Re * scale, Im * scale);
        scale /= (a * a) + (b * b);
        return new(a * scale, -b * scale);
    }
}
