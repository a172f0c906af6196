using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion;

/// <summary>What the optimisers share. The caller's thread only waits: all arithmetic runs on the pool.</summary>
internal abstract class Descent(InverseProblem problem, IForwardOperator forward, WorkerPool pool) : IDisposable
{
    // The sensitivities of the starting model are the least true, and structure that a bold first step invents tends to stay.
    private const double FirstReduction = 0.5;

    private IModelCovariance? covariance;

    protected InverseProblem Problem => problem;

    protected IForwardOperator Forward => forward;

    protected WorkerPool Pool => pool;

    /// <exception cref="InputException">The settings or the observations cannot be used.</exception>
    public async Task<OptimiserState> StartAsync(CancellationToken cancellation)
    {
        var dual = await pool.RunAsync(
            () =>
            {
                problem.Validate();
                return new double[problem.Reference.Length];
            },
            cancellation);
        var predicted = await forward.PredictAsync(problem.Reference, cancellation);
        var rms = await pool.RunAsync(() => problem.Residual(predicted).Rms(), cancellation);
        return double.IsFinite(rms)
            ? WithStop(new(problem.Reference, predicted, [new(0, rms, 0, 0, 0, 0)], null, dual, FirstReduction))
            : throw new ComputationException("The misfit of the starting model is not finite.");
    }

    /// <summary>Takes one iteration. A state that has stalled keeps the last accepted model and gains no iteration.</summary>
    public async Task<OptimiserState> StepAsync(OptimiserState state, CancellationToken cancellation)
    {
        covariance ??= await pool.RunAsync(() => Covariances.For(problem), cancellation);
        return await TryStepAsync(state, covariance, cancellation) is { } next ? WithStop(next) : state with { Stop = StopReason.Stalled };
    }

    public void Dispose()
    {
        covariance?.Dispose();
        covariance = null;
    }

    /// <returns>Null if no step is worth taking.</returns>
    protected abstract Task<OptimiserState?> TryStepAsync(OptimiserState state, IModelCovariance prior, CancellationToken cancellation);

    private OptimiserState WithStop(OptimiserState state) => state with
    {
        Stop = state.Iterations[^1].Rms <= problem.Settings.Target ? StopReason.TargetReached
            : state.Iterations[^1].Number >= problem.Settings.Iterations ? StopReason.IterationLimit
            : null,
    };
}
