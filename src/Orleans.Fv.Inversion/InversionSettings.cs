namespace Orleans.Fv.Inversion;

/// <summary>When an inversion stops.</summary>
public sealed record InversionSettings
{
    /// <summary>The RMS misfit at which to stop.</summary>
    public double Target { get; init; } = 1;

    /// <summary>The most iterations to take.</summary>
    public int Iterations { get; init; } = 30;
}

/// <summary>The state after one iteration. Number zero is the starting model.</summary>
/// <param name="Number">Counts from zero.</param>
/// <param name="Rms">The root of the mean of (residual / standard deviation)² over all real numbers.</param>
/// <param name="TradeOff">The weight of the regularisation; zero for the starting model.</param>
/// <param name="ModelNorm">The regularisation's measure of the model's distance from the reference.</param>
/// <param name="StepLength">The part of the Gauss-Newton step that the line search took.</param>
/// <param name="InnerIterations">The products with JᵀJ that the step took.</param>
public sealed record IterationRecord(int Number, double Rms, double TradeOff, double ModelNorm, double StepLength, int InnerIterations);

/// <summary>Why an inversion ended.</summary>
public enum StopReason
{
    /// <summary>The misfit came down to the target.</summary>
    TargetReached = 0,

    /// <summary>The iterations were used up first.</summary>
    IterationLimit = 1,

    /// <summary>No step lowered the misfit any further.</summary>
    Stalled = 2,
}
