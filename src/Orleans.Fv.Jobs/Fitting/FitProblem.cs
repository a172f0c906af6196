using System.Collections.Immutable;
using Orleans.Fv.Inversion;
using Orleans.Fv.Jobs;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv;

/// <summary>Data to be fitted on any operator, with the optimisers and the regularisation of <c>fv invert</c>.</summary>
/// <param name="Mesh">The cells that the model is smoothed over. It has three axes, with z up; a section has one cell across.</param>
/// <param name="Start">The starting model: a value for each free cell, in any unit.</param>
/// <param name="Observed">The data and their standard deviations.</param>
/// <param name="Scale">
/// The size of a strong anomaly in the model's unit: 1 for a natural logarithm, or say 300 for a density in kg/m³. A step changes a cell
/// by at most three times this, and a bound begins to hold a cell back about half of this away.
/// </param>
public sealed record FitProblem(Mesh Mesh, ImmutableArray<double> Start, Observations Observed, double Scale)
{
    /// <summary>The cell of each value of the model. Empty stands for all cells in their order.</summary>
    public ImmutableArray<int> FreeCells { get; init; } = [];

    /// <summary>The model that the result stays near where the data say nothing. Empty stands for the start.</summary>
    public ImmutableArray<double> Reference { get; init; } = [];

    /// <summary>The values between which every cell stays, in the model's unit.</summary>
    public Interval Bounds { get; init; } = Interval.All;

    /// <summary>
    /// The optimiser, the target and the kind of model. <see cref="Optimiser.Auto"/> takes Gauss-Newton. The settings' own bounds are
    /// resistivities and must stay open, and there is no appraisal.
    /// </summary>
    public InversionSettings Settings { get; init; } = new();

    /// <summary>What a job knows of its parameters and its data beyond their values, if the problem is a job's.</summary>
    internal (InverseProblem Problem, FittedValues Fitted)? Origin { get; init; }

    /// <summary>Finds a simple model whose data fit. Its own arithmetic runs in this process.</summary>
    /// <param name="forward">Gives the data and the sensitivities of a model.</param>
    /// <param name="progress">Hears of the start and of each iteration.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <exception cref="InputException">The problem is wrong, or the operator gives a vector of the wrong length.</exception>
    /// <exception cref="ComputationException">The data of the start, or a product, are not finite.</exception>
    public Task<FitResult> SolveAsync(
        IDataOperator forward, IProgress<IterationRecord>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(forward);

        // The optimisers must not come back to a user interface's thread.
        return Task.Run(() => new FitDriver(this).RunAsync(forward, progress, cancellation), cancellation);
    }
}

/// <summary>What <see cref="FitProblem.SolveAsync"/> has found.</summary>
public sealed record FitResult
{
    internal FitResult()
    {
    }

    /// <summary>A value for each of the start's.</summary>
    public ImmutableArray<double> Model { get; internal init; } = [];

    /// <summary>Its data.</summary>
    public ImmutableArray<double> Data { get; internal init; } = [];

    /// <summary>The root of the mean of (residual / standard deviation)². A robust misfit counts outliers less.</summary>
    public double Rms => Iterations[^1].Rms;

    /// <summary>The start, and then each iteration.</summary>
    public ImmutableArray<IterationRecord> Iterations { get; internal init; } = [];

    /// <summary>Why it ended.</summary>
    public StopReason Stop { get; internal init; }

    /// <summary>What the user should know about the run and the operator.</summary>
    public ImmutableArray<string> Warnings { get; internal init; } = [];
}
