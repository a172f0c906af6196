using System.Numerics;

namespace Orleans.Fv.Inversion;

/// <summary>
/// The misfit that a step is computed on. Near a fit it is the true one. Far from a fit it is that of the data's logarithms,
/// which are much more nearly linear in ln σ than the data are.
/// </summary>
/// <param name="problem">The observations.</param>
/// <param name="isCompressed">False gives the true misfit throughout.</param>
internal sealed class StepMisfit(InverseProblem problem, bool isCompressed)
{
    // In standard deviations. Below it the scale is linear, so a datum may pass through zero.
    private const double LinearRange = 3;

    private readonly double[] observed = problem.Observed.Over(problem.StandardDeviations);

    public double[] Residual(double[] predicted)
    {
        var values = predicted.Over(problem.StandardDeviations);
        if (!isCompressed)
        {
            return observed.Plus(-1, values);
        }

        return Map(
            i => Slope(observed[i]) * (Math.Asinh(observed[i] / LinearRange) - Math.Asinh(values[i] / LinearRange)),
            i => Shifted(observed, i) * Complex.Log(Ratio(values, i)));
    }

    /// <summary>The linear map from a change of the predicted data to the fall of their residuals.</summary>
    public DataWeights Weights(double[] predicted)
    {
        var values = predicted.Over(problem.StandardDeviations);
        var factors = isCompressed
            ? Map(i => Slope(observed[i]) / Slope(values[i]), i => Ratio(values, i))
            : Map(_ => 1, _ => Complex.One);
        return new(problem, factors);
    }

    private static double Slope(double value) => double.Hypot(value, LinearRange);

    /// <summary>A complex datum, moved by the linear range in the direction of its observed value.</summary>
    private Complex Shifted(double[] values, int i) =>
        new Complex(values[i], values[i + 1]) + Complex.FromPolarCoordinates(LinearRange, Math.Atan2(observed[i + 1], observed[i]));

    /// <summary>A prediction opposite to the observation is kept off the logarithm's pole.</summary>
    private Complex Ratio(double[] values, int i) =>
        Shifted(observed, i) / Complex.FromPolarCoordinates(Math.Max(Shifted(values, i).Magnitude, 1), Shifted(values, i).Phase);

    private double[] Map(Func<int, double> ofReal, Func<int, Complex> ofComplex)
    {
        var mapped = new double[observed.Length];
        foreach (var (i, isComplex) in problem.Data())
        {
            if (isComplex)
            {
                var value = ofComplex(i);
                (mapped[i], mapped[i + 1]) = (value.Real, value.Imaginary);
            }
            else
            {
                mapped[i] = ofReal(i);
            }
        }

        return mapped;
    }
}
