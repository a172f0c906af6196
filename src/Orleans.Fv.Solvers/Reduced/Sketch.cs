using System.Numerics;
using System.Numerics.Tensors;

namespace Orleans.Fv.Solvers;

/// <summary>
/// A fixed linear map that folds a long vector into a few sums with scrambled signs. It keeps the norm to about a tenth, so the sketches
/// of some vectors tell the size of any combination of them, however much cancels in it.
/// </summary>
internal static class Sketch
{
    public const int Length = 256;
    private const int Shifts = 4096;

    private static readonly double[] Signs = [.. Enumerable.Range(0, Shifts + Length).Select(i => Scramble(i) % 2 == 0 ? 1.0 : -1.0)];

    public static double[] Of(ReadOnlySpan<double> vector)
    {
        var sums = new double[Length];
        for (var start = 0; start < vector.Length; start += Length)
        {
            var count = Math.Min(Length, vector.Length - start);
            var into = sums.AsSpan(0, count);
            TensorPrimitives.MultiplyAdd(vector.Slice(start, count), Signs.AsSpan(ShiftAt(start), count), into, into);
        }

        return sums;
    }

    /// <summary>Those of the real and of the imaginary part.</summary>
    public static double[][] OfParts(double[] vector) => [Of(vector.AsSpan(0, vector.Length / 2)), Of(vector.AsSpan(vector.Length / 2))];

    public static Complex[] Of(SparseVector vector)
    {
        var sums = new Complex[Length];
        foreach (var (index, weight) in vector.Terms)
        {
            sums[index % Length] += weight * Signs[ShiftAt(index) + (index % Length)];
        }

        return sums;
    }

    private static int ShiftAt(int index) => Scramble(Shifts + Length + (index / Length)) % Shifts;

    private static int Scramble(int number)
    {
        const ulong Golden = 0x9E3779B97F4A7C15;
        var bits = (ulong)number * Golden;
        bits = (bits ^ (bits >> 32)) * Golden;
        return (int)(((bits ^ (bits >> 29)) * Golden) >> 33);
    }
}
