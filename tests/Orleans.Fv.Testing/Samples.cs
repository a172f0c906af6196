namespace Orleans.Fv.Testing;

/// <summary>Vectors for tests.</summary>
public static class Samples
{
    /// <summary>Reproducible values, spread evenly between two bounds.</summary>
    public static double[] Random(int length, int seed, double min = -1, double max = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, length).Select(_ => min + ((max - min) * random.NextDouble()))];
    }

    /// <summary>x + factor × y, for vectors of one length.</summary>
    public static double[] Add(double[] x, double factor, double[] y) =>
        x.Length == y.Length
            ? [.. x.Zip(y, (a, b) => a + (factor * b))]
            : throw new CheckFailedException($"One vector has {x.Length} values and the other {y.Length}.");

    internal static string Format(double[] values) => string.Join(", ", values.Select(value => $"{value:G3}"));
}
