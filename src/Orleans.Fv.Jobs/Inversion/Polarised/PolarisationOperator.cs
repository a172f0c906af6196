using Orleans.Fv.Inversion;

namespace Orleans.Fv.Jobs;

/// <summary>
/// Ip data by Seigel's rule, d ln V = J q / V, from the sensitivities J of the voltages V in one resistivity model. It takes no solve,
/// since those fields are there. What it lacks beyond the first order in q is corrected as the error of a mesh is.
/// </summary>
/// <param name="rows">Its data and parameters.</param>
/// <param name="voltages">The operator of the plain surveys.</param>
/// <param name="ground">The resistivity model.</param>
/// <param name="atRest">Its data.</param>
/// <param name="accurate">The same from finer meshes, if there are any.</param>
/// <remarks>
/// Any mesh gives the response to uniform q exactly. The rest is divided by the accurate voltage, since near a null of the voltage it
/// is that which a coarse mesh gets wrong.
/// </remarks>
internal sealed class PolarisationOperator(
    PolarisedRows rows, IForwardOperator voltages, double[] ground, double[] atRest, double[] accurate) : IForwardOperator
{
    // A row that reads no voltage has no chargeability.
    private readonly double[] inverses = Array.ConvertAll(rows.Voltages, place => accurate[place] == 0 ? 0 : 1 / accurate[place]);
    private State? last;

    public async Task<double[]> PredictAsync(double[] model, CancellationToken cancellation) => (await AtAsync(model, cancellation)).Values;

    public async Task<double[]> MultiplyAsync(double[] model, double[] modelVector, CancellationToken cancellation)
    {
        var at = await AtAsync(model, cancellation);
        var image = await voltages.MultiplyAsync(ground, rows.ToConductivities(modelVector.Times(at.Slopes)), cancellation);
        return OfRows(image).Times(at.Gains);
    }

    public async Task<double[]> MultiplyTransposedAsync(double[] model, double[] dataVector, CancellationToken cancellation)
    {
        var at = await AtAsync(model, cancellation);
        var product = await voltages.MultiplyTransposedAsync(ground, OnVoltages(dataVector.Times(at.Gains)), cancellation);
        return rows.FromConductivities(product).Times(at.Slopes);
    }

    public async Task<(double[] Image, double[] Normal)> MultiplyNormalAsync(
        double[] model, double[] modelVector, double[] weights, CancellationToken cancellation)
    {
        var image = await MultiplyAsync(model, modelVector, cancellation);
        return (image, await MultiplyTransposedAsync(model, image.Times(weights), cancellation));
    }

    private double[] OfRows(double[] ofVoltages) => Array.ConvertAll(rows.Voltages, place => ofVoltages[place]);

    private double[] OnVoltages(double[] ofRows)
    {
        var sums = new double[atRest.Length];
        foreach (var (place, value) in rows.Voltages.Zip(ofRows))
        {
            sums[place] += value;
        }

        return sums;
    }

    private async Task<State> AtAsync(double[] model, CancellationToken cancellation)
    {
        if (last?.Model != model)
        {
            var (strengths, level) = (rows.StrengthsOf(model), rows.Scale.Level);
            var changes = await voltages.MultiplyAsync(ground, rows.ToConductivities(strengths), cancellation);
            var read = Array.ConvertAll(OfRows(changes.Plus(level, atRest)).Times(inverses), rest => rows.Kind.Linearised(rest - level));
            var gains = Array.ConvertAll(read, row => row.Slope).Times(inverses);
            last = new(model, Array.ConvertAll(model, rows.Scale.SlopeAt), Array.ConvertAll(read, row => row.Value), gains);
        }

        return last;
    }

    /// <summary>A model, the derivatives of its q, its data, and the derivative of each datum by its voltage's change.</summary>
    private sealed record State(double[] Model, double[] Slopes, double[] Values, double[] Gains);
}
