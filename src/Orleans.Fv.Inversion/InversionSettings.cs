using Orleans.Fv.Meshes;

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

    /// <summary>The resistivities, in Ωm, between which every free cell stays.</summary>
    public Interval Bounds { get; init; } = new(0, double.PositiveInfinity);

    /// <summary>What kind of model counts as simple.</summary>
    public ModelStyle Style { get; init; }

    /// <summary>Whether a smooth inversion that has met its target goes on to the smoothest model that meets it.</summary>
    public bool SeeksSmoothest { get; init; }

    /// <summary>How the data's residuals count.</summary>
    public MisfitKind Misfit { get; init; }

    /// <summary>How the regulariser is eased where the data see little.</summary>
    public Weighting Weighting { get; init; }

    /// <summary>The distances along x, y and z, in metres, over which the model is smooth. Null takes them from the mesh.</summary>
    public Vector3D? SmoothingLengths { get; init; }

    /// <summary>The expected size of the change from one epoch to the next, as a part of that of the ground's structure.</summary>
    public double Change { get; init; } = 0.3;

    /// <summary>Whether several surveys are weighted so that each of them reaches the target.</summary>
    public bool BalancesSurveys { get; init; } = true;

    /// <summary>Whether the result has each cell's sensitivity and depth-of-investigation index.</summary>
    public bool Appraises { get; init; } = true;
}

/// <summary>What kind of model counts as simple.</summary>
public enum ModelStyle
{
    /// <summary>One that changes gradually.</summary>
    Smooth = 0,

    /// <summary>One of uniform parts with sharp sides.</summary>
    Blocky = 1,

    /// <summary>One that departs from the reference in the least volume.</summary>
    Compact = 2,
}

/// <summary>How the data's residuals count.</summary>
public enum MisfitKind
{
    /// <summary>By their squares.</summary>
    LeastSquares = 0,

    /// <summary>The same, but a residual far above the others counts the less the larger it is.</summary>
    Robust = 1,
}

/// <summary>How the regulariser is eased where the data see little.</summary>
public enum Weighting
{
    /// <summary>By depth; or for soundings, whose cells grow with depth, by counting cells instead of metres.</summary>
    Auto = 0,

    /// <summary>By the depth below the highest free cell.</summary>
    Depth = 1,

    /// <summary>By each cell's sensitivity in the starting model.</summary>
    Sensitivity = 2,

    /// <summary>Not at all.</summary>
    None = 3,
}

/// <summary>How an inversion finds its steps.</summary>
public enum Optimiser
{
    /// <summary>The one that is expected to take less work.</summary>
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
public sealed record IterationRecord(int Number, double Rms, double TradeOff, double ModelNorm, double StepLength, int InnerIterations)
{
    /// <summary>Whether it fitted the ip surveys, which follow the others. Its RMS and its number are then theirs alone.</summary>
    public bool IsOfPolarisation { get; init; }
}

/// <summary>Why an inversion ended.</summary>
public enum StopReason
{
    /// <summary>The misfit came down to the target.</summary>
    TargetReached = 0,

    /// <summary>The iterations were used up first.</summary>
    IterationLimit = 1,

    /// <summary>No step lowered the misfit any further.</summary>
    Stalled = 2,

    /// <summary>It has not ended. The model is that of its newest checkpoint.</summary>
    Unfinished = 3,
}
