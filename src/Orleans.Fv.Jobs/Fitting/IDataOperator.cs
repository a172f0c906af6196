namespace Orleans.Fv;

/// <summary>
/// Data as a function of a model, with the products of its Jacobian J. A <see cref="FitProblem"/> makes one call at a time, and asks for
/// many products at the same model. Each array that it passes is the callee's to keep or to change.
/// </summary>
public interface IDataOperator
{
    /// <summary>The data of a model.</summary>
    /// <exception cref="ComputationException">The model cannot be solved. The optimiser then tries a shorter step.</exception>
    Task<double[]> PredictAsync(double[] model, CancellationToken cancellation = default);

    /// <summary>J·v at a model: the change of the data along a direction.</summary>
    Task<double[]> MultiplyAsync(double[] model, double[] direction, CancellationToken cancellation = default);

    /// <summary>Jᵀ·w at a model: the gradient of the weighted sum of the data.</summary>
    Task<double[]> MultiplyTransposedAsync(double[] model, double[] weights, CancellationToken cancellation = default);
}
