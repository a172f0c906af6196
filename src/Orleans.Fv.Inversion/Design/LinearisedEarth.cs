using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Inversion;

/// <summary>
/// Small changes of one earth. A row is a plain sum of basic ones, and the slope of a chargeability goes into its precision instead.
/// </summary>
internal sealed class LinearisedEarth(Candidates candidates, ExpectedData earth, int parameters) : Scenario(candidates, parameters)
{
    public override double Precision(int candidate, double variance)
    {
        var slope = earth.Slope(candidate);
        return slope * slope * earth.Precision(candidate, slope * slope * variance, slope);
    }

    public override double[] Row(int candidate, int part, double[] row)
    {
        Array.Clear(row);
        for (var term = 0; term < 4; term++)
        {
            if (Candidates.Terms[(4 * candidate) + term] is var basic && basic < Candidates.BasicCount)
            {
                TensorPrimitives.MultiplyAdd(earth.Derivatives(basic + part), term is 0 or 3 ? 1 : -1, row, row);
            }
        }

        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Project(double[] direction, int first, int[] basics, double[][] products)
    {
        var (all, along) = (Candidates, new double[Candidates.BasicCount + 2]);
        foreach (var basic in basics)
        {
            along[basic] = TensorPrimitives.Dot(earth.Derivatives(basic), direction);
        }

        foreach (var (part, own) in products.Index())
        {
            for (var i = 0; i < own.Length; i++)
            {
                own[i] = all.Combine(first + i, part, along);
            }
        }
    }
}
