using System.Numerics.Tensors;

namespace Orleans.Fv.Testing;

/// <summary>Checks a derivative against its function.</summary>
public static class Taylor
{
    private const int Steps = 4;
    private const double Refinement = 4;
    private const double LeastOrder = 1.8;

    /// <summary>
    /// Asserts that ‖f(x + hv) − f(x) − hJv‖ falls as h² along a random v, over four steps that shrink by four,
    /// or is lost in the noise of f, as it is for a linear function.
    /// </summary>
    /// <param name="function">f.</param>
    /// <param name="derivative">v ↦ Jv at the point.</param>
    /// <param name="point">x.</param>
    /// <param name="step">The first h; the entries of v lie between −1 and 1.</param>
    /// <param name="noise">The relative accuracy of f, such as a solver's tolerance.</param>
    /// <param name="seed">Chooses v.</param>
    public static void AssertDerivative(
        Func<double[], double[]> function,
        Func<double[], double[]> derivative,
        double[] point,
        double step = 0.1,
        double noise = 1e-13,
        int seed = 1)
    {
        var direction = Samples.Random(point.Length, seed);
        var value = function(point);
        var slope = derivative(direction);
        var floor = noise * TensorPrimitives.Norm<double>(value);
        var remainders = new double[Steps];
        var change = 0.0;
        for (var i = 0; i < Steps; i++)
        {
            var h = step / Math.Pow(Refinement, i);
            var difference = Samples.Add(function(Samples.Add(point, h, direction)), -1, value);
            change = TensorPrimitives.Norm<double>(difference);
            remainders[i] = TensorPrimitives.Norm<double>(Samples.Add(difference, -h, slope));
        }

        if (!(change > 100 * floor))
        {
            throw new CheckFailedException($"The function changes by {change:G3}, too little beside its noise of {floor:G3}.");
        }

        if (!(remainders[^1] <= floor || Math.Log(remainders[^2] / remainders[^1], Refinement) >= LeastOrder))
        {
            throw new CheckFailedException($"The Taylor remainders {Samples.Format(remainders)} do not fall by 16 at each step.");
        }
    }
}
