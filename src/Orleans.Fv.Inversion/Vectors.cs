using System.Numerics.Tensors;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion;

/// <summary>Arithmetic that leaves its arguments unchanged, as <see cref="IForwardOperator"/> requires.</summary>
internal static class Vectors
{
    public static double Dot(this double[] x, double[] y) => TensorPrimitives.Dot<double>(x, y);

    /// <summary>x + factor × y.</summary>
    public static double[] Plus(this double[] x, double factor, double[] y)
    {
        LargeArray.CollectIfDue();
        var result = GC.AllocateUninitializedArray<double>(x.Length);
        TensorPrimitives.MultiplyAdd<double>(y, factor, x, result);
        return result;
    }

    public static double[] Over(this double[] x, double divisor)
    {
        LargeArray.CollectIfDue();
        return Array.ConvertAll(x, value => value / divisor);
    }

    public static double[] Over(this double[] x, double[] divisors)
    {
        var result = new double[x.Length];
        TensorPrimitives.Divide<double>(x, divisors, result);
        return result;
    }

    public static double[] Times(this double[] x, double[] factors)
    {
        var result = GC.AllocateUninitializedArray<double>(x.Length);
        TensorPrimitives.Multiply<double>(x, factors, result);
        return result;
    }

    public static double Rms(this double[] x) => Math.Sqrt(x.Dot(x) / x.Length);
}
