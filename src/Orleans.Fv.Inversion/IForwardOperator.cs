namespace Orleans.Fv.Inversion;

/// <summary>
/// Data and sensitivities as functions of a model, wherever they are computed. Arrays that are passed in or handed back
/// are never changed afterwards, so an implementation may recognise a model by its reference.
/// </summary>
internal interface IForwardOperator
{
    Task<double[]> PredictAsync(double[] model, CancellationToken cancellation);

    /// <summary>
    /// Data that may err by a few per cent of their change since the model before, as may the gradient that follows. The error so falls
    /// with an optimiser's steps. <see cref="PredictAsync"/> for the same model takes it away.
    /// </summary>
    Task<double[]> DraftAsync(double[] model, CancellationToken cancellation) => PredictAsync(model, cancellation);

    /// <summary>J·v at a model.</summary>
    Task<double[]> MultiplyAsync(double[] model, double[] modelVector, CancellationToken cancellation);

    /// <summary>Jᵀ·w at a model.</summary>
    Task<double[]> MultiplyTransposedAsync(double[] model, double[] dataVector, CancellationToken cancellation);

    /// <summary>J·v and Jᵀ·diag(weights)·J·v at a model, in one round trip.</summary>
    Task<(double[] Image, double[] Normal)> MultiplyNormalAsync(
        double[] model, double[] modelVector, double[] weights, CancellationToken cancellation);
}
