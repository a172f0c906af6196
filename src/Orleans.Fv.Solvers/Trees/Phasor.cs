using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Orleans.Fv.Solvers;

/// <summary>A complex number in one vector register, for loops over scattered values.</summary>
internal readonly struct Phasor
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector128<double> parts;

    [MethodImpl(Inline)]
    public Phasor(double real, double imaginary) => parts = Vector128.Create(real, imaginary);

    [MethodImpl(Inline)]
    private Phasor(Vector128<double> parts) => this.parts = parts;

    public double Real => parts.ToScalar();

    public double Imaginary => parts.GetElement(1);

    /// <summary>The magnitude, to within √2.</summary>
    public double Size => Math.Abs(Real) + Math.Abs(Imaginary);

    public bool IsZero => parts == Vector128<double>.Zero;

    [MethodImpl(Inline)]
    public static Phasor operator +(Phasor a, Phasor b) => new(a.parts + b.parts);

    [MethodImpl(Inline)]
    public static Phasor operator -(Phasor a, Phasor b) => new(a.parts - b.parts);

    [MethodImpl(Inline)]
    public static Phasor operator *(double factor, Phasor a) => new(factor * a.parts);

    [MethodImpl(Inline)]
    public static Phasor operator *(Phasor a, Phasor b) => new(
        (Vector128.Shuffle(a.parts, Vector128.Create(0L, 0)) * b.parts) +
        (Vector128.Shuffle(a.parts, Vector128.Create(1L, 1)) * b.TimesI().parts));

    /// <summary>An entry of a complex vector of a <see cref="LinearSystem"/>.</summary>
    [MethodImpl(Inline)]
    public static Phasor At(double[] vector, int index) => new(vector[index], vector[(vector.Length >> 1) + index]);

    [MethodImpl(Inline)]
    public void AddTo(double[] vector, int index)
    {
        vector[index] += Real;
        vector[(vector.Length >> 1) + index] += Imaginary;
    }

    [MethodImpl(Inline)]
    public Phasor TimesI() => new(Vector128.Shuffle(parts, Vector128.Create(1L, 0)) ^ Vector128.Create(-0.0, 0.0));

    public Phasor Reciprocal()
    {
        var inverse = Complex.Reciprocal(new(Real, Imaginary));
        return new(inverse.Real, inverse.Imaginary);
    }
}
