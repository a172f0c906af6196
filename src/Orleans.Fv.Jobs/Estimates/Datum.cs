using System.Numerics;

namespace Orleans.Fv.Jobs;

/// <summary>A real or complex datum in a vector of real numbers, where it has the width 1 or 2.</summary>
internal static class Datum
{
    public static Complex At(ReadOnlySpan<double> values, int first, int width) => new(values[first], width == 1 ? 0 : values[first + 1]);

    public static void Put(Complex datum, Span<double> values, int first, int width) =>
        ((ReadOnlySpan<double>)[datum.Real, datum.Imaginary])[..width].CopyTo(values[first..]);

    /// <summary>For each value, the size of the difference between the two data that it is a part of.</summary>
    public static double[] Distances(double[] one, double[] other, int width) =>
        [.. one.Select((_, index) => index - (index % width)).Select(first => (At(one, first, width) - At(other, first, width)).Magnitude)];
}
