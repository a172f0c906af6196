using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Orleans.Fv.Physics;

/// <summary>As many complex numbers as a vector register has lanes.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct ComplexLanes(Vector<double> real, Vector<double> imaginary)
{
    public readonly Vector<double> Real = real, Imaginary = imaginary;

    public static int Count => Vector<double>.Count;

    public static ComplexLanes One => new(Vector<double>.One, default);

    public Complex this[int lane] => new(Real[lane], Imaginary[lane]);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator +(ComplexLanes a, ComplexLanes b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator -(ComplexLanes a, ComplexLanes b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator -(ComplexLanes a) => new(-a.Real, -a.Imaginary);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, ComplexLanes b) =>
        new((a.Real * b.Real) - (a.Imaginary * b.Imaginary), (a.Real * b.Imaginary) + (a.Imaginary * b.Real));

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator *(Vector<double> a, ComplexLanes b) => new(a * b.Real, a * b.Imaginary);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator *(double a, ComplexLanes b) => new(a * b.Real, a * b.Imaginary);

    /// <summary>Packs numbers into vectors. The last is repeated to fill the last vector.</summary>
    public static Vector<double>[] Pack(double[] values) =>
        [.. values.Chunk(Count).Select(some => new Vector<double>([.. some, .. Enumerable.Repeat(some[^1], Count - some.Length)]))];

    [MethodImpl(AggressiveInlining)]
    public ComplexLanes Reciprocal()
    {
        var scale = Vector<double>.One / ((Real * Real) + (Imaginary * Imaginary));
        return new(scale * Real, -scale * Imaginary);
    }

    /// <summary>The root of a number whose real part is not negative, and the reciprocal of that root.</summary>
    [MethodImpl(AggressiveInlining)]
    public ComplexLanes Root(out ComplexLanes reciprocal)
    {
        var size = Vector.SquareRoot((Real * Real) + (Imaginary * Imaginary));
        var along = Vector.SquareRoot(0.5 * (size + Real));
        var shared = Vector<double>.One / (along * size);
        var across = 0.5 * Imaginary * size * shared;
        reciprocal = along * shared * new ComplexLanes(along, -across);
        return new(along, across);
    }

    /// <summary>exp(−z), for z within 45° of the positive axis. Parts above 50 count as 50, which keeps to the fast paths.</summary>
    [MethodImpl(AggressiveInlining)]
    public ComplexLanes Decay()
    {
        var most = Vector.Create(50.0);
        var (sin, cos) = Vector.SinCos(Vector.MinNative(Imaginary, most));
        return Vector.Exp(-Vector.MinNative(Real, most)) * new ComplexLanes(cos, -sin);
    }

    [MethodImpl(AggressiveInlining)]
    public Complex Sum() => new(Vector.Sum(Real), Vector.Sum(Imaginary));
}
