using System.Collections.Immutable;

namespace Orleans.Fv.Inversion;

/// <summary>Everything that the next iteration depends on, so that a resumed run equals an undisturbed one.</summary>
/// <param name="Model">The parameters.</param>
/// <param name="Predicted">The model's data.</param>
/// <param name="Iterations">The starting model and every accepted step.</param>
/// <param name="Stop">Null while there is more to do.</param>
/// <param name="Dual">g, with model − reference = C g.</param>
/// <param name="Reduction">The factor by which the next step aims to lower the RMS.</param>
internal sealed record OptimiserState(
    double[] Model, double[] Predicted, ImmutableArray<IterationRecord> Iterations, StopReason? Stop, double[] Dual, double Reduction);
