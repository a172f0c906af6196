namespace Orleans.Fv.Inversion;

/// <summary>W: divides by the standard deviations, then multiplies each datum by a factor, which is complex if the datum is.</summary>
internal sealed class DataWeights(InverseProblem problem, double[] factors)
{
    public double[] Multiply(double[] values) => Scale(values.Over(problem.StandardDeviations), 1);

    public double[] MultiplyTransposed(double[] values) => Scale(values, -1).Over(problem.StandardDeviations);

    private double[] Scale(double[] values, int imaginarySign)
    {
        var scaled = new double[values.Length];
        foreach (var (i, isComplex) in problem.Data())
        {
            scaled[i] = factors[i] * values[i];
            if (isComplex)
            {
                scaled[i] -= imaginarySign * factors[i + 1] * values[i + 1];
                scaled[i + 1] = (factors[i] * values[i + 1]) + (imaginarySign * factors[i + 1] * values[i]);
            }
        }

        return scaled;
    }
}
