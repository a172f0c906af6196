using System.Numerics;
using CsCheck;

namespace Orleans.Fv.Testing;

/// <summary>Vectors for tests.</summary>
public static class Samples
{
    /// <summary>Seeds for the values of a random case, whose sizes are generated apart so that they can shrink.</summary>
    public static Gen<int> Seeds { get; } = new SeedGenerator();

    /// <summary>Reproducible values, spread evenly between two bounds.</summary>
    public static double[] Random(int length, int seed, double min = -1, double max = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, length).Select(_ => min + ((max - min) * random.NextDouble()))];
    }

    /// <summary>Reproducible numbers from −9 to 9. Their sums and products are exact, so kernel and twin agree in every bit.</summary>
    public static T[] WholeNumbers<T>(int length, int seed)
        where T : INumberBase<T> => Array.ConvertAll(Random(length, seed, -9, 9), value => T.CreateChecked(Math.Round(value)));

    /// <summary>x + factor × y, for vectors of one length.</summary>
    public static double[] Add(double[] x, double factor, double[] y) =>
        x.Length == y.Length
            ? [.. x.Zip(y, (a, b) => a + (factor * b))]
            : throw new CheckFailedException($"One vector has {x.Length} values and the other {y.Length}.");

    internal static string Format(double[] values) => string.Join(", ", values.Select(value => $"{value:G3}"));

    /// <summary>A smaller seed makes no simpler case, so it must not count towards the size that shrinking lowers.</summary>
    private sealed class SeedGenerator : Gen<int>
    {
        public override int Generate(PCG pcg, Size? min, out Size size)
        {
            size = new(0);
            return (int)pcg.Next(1_000_000);
        }
    }
}
