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

    public static ComplexLanes Of(Func<int, Complex> ofLane)
    {
        Span<double> parts = stackalloc double[2 * Count];
        for (var lane = 0; lane < Count; lane++)
        {
            var value = ofLane(lane);
            (parts[lane], parts[Count + lane]) = (value.Real, value.Imaginary);
        }

        return new(new(parts), new(parts[Count..]));
    }

    public static ComplexLanes All(Complex value) => new(Vector.Create(value.Real), Vector.Create(value.Imaginary));

    [MethodImpl(AggressiveInlining)]
    public ComplexLanes Reciprocal()
    {
        var scale = Vector<double>.One / ((Real * Real) + (Imaginary * Imaginary));
        return new(scale * Real, -scale * Imaginary);
    }

    /// <summary>The root of a number that is not near the negative axis, and the reciprocal of that root.</summary>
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

    /// <summary>exp(−z), for z in the first quadrant. Parts so large that nothing is left are capped, to keep to the fast paths.</summary>
    [MethodImpl(AggressiveInlining)]
    public ComplexLanes Decay()
    {
        var (sin, cos) = Vector.SinCos(Vector.MinNative(Imaginary, Vector.Create(1e4)));
        return Vector.Exp(-Vector.MinNative(Real, Vector.Create(50.0))) * new ComplexLanes(cos, -sin);
    }

    [MethodImpl(AggressiveInlining)]
    public Complex Sum() => new(Vector.Sum(Real), Vector.Sum(Imaginary));
}
