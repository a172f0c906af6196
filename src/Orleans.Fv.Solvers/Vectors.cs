using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>Threaded arithmetic on the vectors of a <see cref="LinearSystem"/>.</summary>
internal static class Vectors
{
    private const int Chunk = 1 << 15;

    public static double Norm(double[] x) => Math.Sqrt(Dot(x, x, isComplex: false).Real);

    /// <summary>xᵀ y, without conjugation.</summary>
    public static Complex Dot(double[] x, double[] y, bool isComplex)
    {
        if (!isComplex)
        {
            return Workers.SumChunks(x.Length, Chunk, (at, count) => Dot(x.AsSpan(at, count), y.AsSpan(at, count)));
        }

        return Workers.SumChunks(x.Length / 2, Chunk / 4, (at, count) => DotComplex(x, y, at, count));
    }

    /// <summary>xᵀ y of real vectors, on the caller's thread.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        var ys = MemoryMarshal.Cast<double, Vector<double>>(y);
        var (even, odd, i) = (Vector<double>.Zero, Vector<double>.Zero, 0);
        for (; i + 1 < xs.Length; i += 2)
        {
            even += xs[i] * ys[i];
            odd += xs[i + 1] * ys[i + 1];
        }

        var sum = Vector.Sum(even + odd);
        for (i *= Vector<double>.Count; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>y += factor × x.</summary>
    public static void AddScaled(double[] y, Complex factor, double[] x, bool isComplex) => Combine(y, factor, x, y, isComplex);

    /// <summary>y = factor × y + x.</summary>
    public static void ScaleAndAdd(Complex factor, double[] y, double[] x, bool isComplex) => Combine(y, factor, y, x, isComplex);

    public static Vector3D Triple(double[] x, int first) => new(x[first], x[first + 1], x[first + 2]);

    public static void AddTriple(double[] x, int first, Vector3D value) =>
        (x[first], x[first + 1], x[first + 2]) = Triple(x, first) + value;

    public static void Copy(double[] from, double[] to) =>
        Workers.ForChunks(from.Length, 8 * Chunk, (at, count) => from.AsSpan(at, count).CopyTo(to.AsSpan(at)));

    public static void Clear(double[] x) => Workers.ForChunks(x.Length, 8 * Chunk, (at, count) => x.AsSpan(at, count).Clear());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Complex DotComplex(double[] x, double[] y, int at, int count)
    {
        var (half, end, re, im) = (x.Length / 2, at + count, Vector<double>.Zero, Vector<double>.Zero);
        for (; at + Vector<double>.Count <= end; at += Vector<double>.Count)
        {
            Vector<double> xr = new(x, at), xi = new(x, half + at), yr = new(y, at), yi = new(y, half + at);
            (re, im) = (re + ((xr * yr) - (xi * yi)), im + ((xr * yi) + (xi * yr)));
        }

        var sum = new Complex(Vector.Sum(re), Vector.Sum(im));
        for (; at < end; at++)
        {
            sum += new Complex(x[at], x[half + at]) * new Complex(y[at], y[half + at]);
        }

        return sum;
    }

    private static void Combine(double[] result, Complex factor, double[] scaled, double[] added, bool isComplex)
    {
        var half = result.Length / 2;
        Workers.ForChunks(isComplex ? half : result.Length, Chunk, (at, count) =>
        {
            if (isComplex)
            {
                CombineComplex(result, factor, scaled, added, at, count);
            }
            else
            {
                CombineReal(result, factor.Real, scaled, added, at, count);
            }
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CombineReal(double[] result, double factor, double[] scaled, double[] added, int at, int count)
    {
        var end = at + count;
        for (; at + Vector<double>.Count <= end; at += Vector<double>.Count)
        {
            ((factor * new Vector<double>(scaled, at)) + new Vector<double>(added, at)).CopyTo(result, at);
        }

        for (; at < end; at++)
        {
            result[at] = (factor * scaled[at]) + added[at];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CombineComplex(double[] result, Complex factor, double[] scaled, double[] added, int at, int count)
    {
        var (half, end, fr, fi) = (result.Length / 2, at + count, factor.Real, factor.Imaginary);
        for (; at + Vector<double>.Count <= end; at += Vector<double>.Count)
        {
            Vector<double> re = new(scaled, at), im = new(scaled, half + at);
            ((fr * re) - (fi * im) + new Vector<double>(added, at)).CopyTo(result, at);
            ((fr * im) + (fi * re) + new Vector<double>(added, half + at)).CopyTo(result, half + at);
        }

        for (; at < end; at++)
        {
            var (re, im) = (scaled[at], scaled[half + at]);
            (result[at], result[half + at]) = ((fr * re) - (fi * im) + added[at], (fr * im) + (fi * re) + added[half + at]);
        }
    }
}
