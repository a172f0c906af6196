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
    double[] Model, double[] Predicted, ImmutableArray<IterationRecord> Iterations, StopReason? Stop, double[] Dual, double Reduction)
{
    /// <summary>Null unless L-BFGS has taken a step.</summary>
    public QuasiNewtonMemory? Memory { get; init; }

    /// <summary>Null until the misfit has come down as far as it will.</summary>
    public Shaping? Shaping { get; init; }

    /// <summary>The target that it was last judged by. Null in format 1.</summary>
    public double? Target { get; init; }

    /// <summary>Whether the last try found no step worth taking towards that target.</summary>
    public bool IsStalled { get; init; }

    /// <summary>Whether <see cref="Predicted"/> is only a draft. At the end, only if the model defeats the solver.</summary>
    public bool IsDraft { get; init; }

    /// <summary>The latest accurate solve, whose correction is in <see cref="Predicted"/>; null before the first.</summary>
    public MeshCheck? Check { get; init; }

    /// <summary>Those of the free cells in the starting model, if they weight the regulariser.</summary>
    public double[]? Sensitivities { get; init; }
}

/// <summary>The steps that simplify the model while they keep its fit.</summary>
/// <param name="Rounds">How many have been taken.</param>
/// <param name="Rms">The misfit to keep.</param>
internal sealed record Shaping(int Rounds, double Rms);

/// <summary>What L-BFGS carries from one iteration to the next.</summary>
/// <param name="Gradient">Half the gradient of the data's misfit at the model. Empty if the data have been replaced since.</param>
/// <param name="Pairs">The latest steps, the oldest first.</param>
/// <param name="TradeOff">β for the next iteration.</param>
internal sealed record QuasiNewtonMemory(double[] Gradient, ImmutableArray<StepPair> Pairs, double TradeOff);

/// <summary>A step as its dual, and the change of half the data's gradient over it. Neither depends on β.</summary>
internal sealed record StepPair(double[] Dual, double[] GradientChange);
