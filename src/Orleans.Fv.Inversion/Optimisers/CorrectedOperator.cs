namespace Orleans.Fv.Inversion;

/// <summary>What an accurate solve of one iteration's model has shown of the meshes that steer.</summary>
/// <param name="Iteration">Its number.</param>
/// <param name="Correction">The accurate data less those of the steering meshes.</param>
/// <param name="Errors">The modelling errors that are left in the accurate data.</param>
internal sealed record MeshCheck(int Iteration, double[] Correction, double[] Errors)
{
    /// <summary>The least RMS that a check has found.</summary>
    public double BestRms { get; init; }

    /// <summary>How many checks have found neither the target met nor a better fit than those before.</summary>
    public int Setbacks { get; init; }
}

/// <summary>
/// A cheap operator whose data are shifted to those of an accurate one. Its error changes slowly with the model, so the shift that was
/// found at one model holds for the steps from there. The sensitivities need no shift, since they only steer.
/// </summary>
internal sealed class CorrectedOperator(IForwardOperator steering) : IForwardOperator
{
    /// <summary>Null until a model has been solved accurately.</summary>
    public MeshCheck? Check { get; set; }

    public async Task<double[]> PredictAsync(double[] model, CancellationToken cancellation) =>
        Corrected(await steering.PredictAsync(model, cancellation));

    public async Task<double[]> DraftAsync(double[] model, CancellationToken cancellation) =>
        Corrected(await steering.DraftAsync(model, cancellation));

    public Task<double[]> MultiplyAsync(double[] model, double[] modelVector, CancellationToken cancellation) =>
        steering.MultiplyAsync(model, modelVector, cancellation);

    public Task<double[]> MultiplyTransposedAsync(double[] model, double[] dataVector, CancellationToken cancellation) =>
        steering.MultiplyTransposedAsync(model, dataVector, cancellation);

    public Task<(double[] Image, double[] Normal)> MultiplyNormalAsync(
        double[] model, double[] modelVector, double[] weights, CancellationToken cancellation) =>
        steering.MultiplyNormalAsync(model, modelVector, weights, cancellation);

    private double[] Corrected(double[] data) => Check is null ? data : data.Plus(1, Check.Correction);
}
