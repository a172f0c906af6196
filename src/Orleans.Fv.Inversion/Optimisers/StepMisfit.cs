namespace Orleans.Fv.Inversion;

/// <summary>
/// The misfit that a step is computed on: that of asinh(datum / s), scaled to be the true misfit near a fit. Far from a fit it is
/// logarithmic, and the logarithm of a datum is much more nearly linear in ln σ than the datum is.
/// </summary>
/// <param name="problem">The observations.</param>
/// <param name="linearRange">s in standard deviations. Below it the scale is linear, so a datum may change its sign.</param>
internal sealed class StepMisfit(InverseProblem problem, double linearRange)
{
    public static StepMisfit Compressed(InverseProblem problem) => new(problem, 3);

    /// <summary>The true misfit: no datum leaves the linear range.</summary>
    public static StepMisfit Plain(InverseProblem problem) => new(problem, 1e30);

    public double[] Residual(double[] predicted) =>
    [
        .. problem.Observed.Over(problem.StandardDeviations).Zip(
            predicted.Over(problem.StandardDeviations),
            (observed, value) => Slope(observed) * (Math.Asinh(observed / linearRange) - Math.Asinh(value / linearRange))),
    ];

    /// <summary>The change of each predicted datum that lowers its residual by one, to first order.</summary>
    public double[] Deviations(double[] predicted) =>
    [
        .. problem.StandardDeviations.Select(
            (deviation, i) => deviation * Slope(predicted[i] / deviation) / Slope(problem.Observed[i] / deviation)),
    ];

    private double Slope(double value) => double.Hypot(value, linearRange);
}
