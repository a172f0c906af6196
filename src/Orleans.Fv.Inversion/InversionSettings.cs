namespace Orleans.Fv.Inversion;

/// <summary>How an inversion steps, and when it stops.</summary>
public sealed record InversionSettings
{
    /// <summary>The RMS misfit at which to stop.</summary>
    public double Target { get; init; } = 1;

    /// <summary>The most iterations to take.</summary>
    public int Iterations { get; init; } = 30;

    /// <summary>How the steps are found.</summary>
    public Optimiser Optimiser { get; init; }
}

/// <summary>How an inversion finds its steps.</summary>
public enum Optimiser
{
    /// <summary>L-BFGS if the Jacobian would take very many solves, and otherwise Gauss-Newton.</summary>
    Auto = 0,

    /// <summary>Few steps, each with many products of the Jacobian.</summary>
    GaussNewton = 1,

    /// <summary>Many steps, each with one gradient. An iteration is up to five of them.</summary>
    Lbfgs = 2,
}

/// <summary>The state after one iteration. Number zero is the starting model.</summary>
/// <param name="Number">Counts from zero.</param>
/// <param name="Rms">The root of the mean of (residual / standard deviation)² over all real numbers.</param>
/// <param name="TradeOff">The weight of the regularisation; zero for the starting model.</param>
/// <param name="ModelNorm">The regularisation's measure of the model's distance from the reference.</param>
/// <param name="StepLength">The part of the Gauss-Newton step that the line search took.</param>
/// <param name="InnerIterations">The products with JᵀJ that a Gauss-Newton step took, or the steps of L-BFGS.</param>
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
