using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion;

/// <summary>What the optimisers share. The caller's thread only waits: all arithmetic runs on the pool.</summary>
internal abstract class Descent(InverseProblem problem, IForwardOperator forward, WorkerPool pool) : IDisposable
{
    // The sensitivities of the starting model are the least true, and structure that a bold first step invents tends to stay.
    private const double FirstReduction = 0.5;

    private readonly ModelBounds bounds = new(problem);
    private Prior? prior;

    /// <summary>The problem with the weights of the step in hand, in parameters that have no bounds.</summary>
    protected InverseProblem Problem { get => field ??= Posed; private set; }

    protected IForwardOperator Forward => field ??= bounds.Unbounded(forward);

    protected WorkerPool Pool => pool;

    /// <summary>The steps that it takes, once the data are fitted, to give the model its shape.</summary>
    protected virtual int ShapingRounds => 0;

    private InverseProblem Posed => field ??= bounds.Unbounded();

    /// <exception cref="InputException">The settings or the observations cannot be used.</exception>
    public async Task<OptimiserState> StartAsync(CancellationToken cancellation)
    {
        var start = await pool.RunAsync(
            () =>
            {
                problem.Validate();
                return Posed.Start ?? Posed.Reference;
            },
            cancellation);
        var predicted = await Forward.PredictAsync(start, cancellation);
        if (!double.IsFinite(problem.Residual(predicted).Rms()))
        {
            throw new ComputationException("The misfit of the starting model is not finite.");
        }

        var state = new OptimiserState(start, predicted, [new(0, 0, 0, 0, 0, 0)], null, new double[start.Length], FirstReduction)
        {
            Sensitivities = problem.Settings.Weighting == Weighting.Sensitivity
                ? (await Appraisal.MeasureAsync(Posed, Forward, start, [], pool, cancellation)).Sensitivities
                : null,
        };
        return await JudgeAsync(state, cancellation);
    }

    /// <summary>Takes one iteration. A state that has stalled keeps the last accepted model and gains no iteration.</summary>
    public async Task<OptimiserState> StepAsync(OptimiserState state, CancellationToken cancellation)
    {
        (var covariance, state) = await pool.RunAsync(
            () =>
            {
                Problem = MisfitWeights.Working(Posed, state.Predicted);
                return (prior ??= new(Posed, state.Sensitivities)).At(state);
            },
            cancellation);
        var next = await TryStepAsync(state, covariance, cancellation);
        return await JudgeAsync((next ?? state) with { IsStalled = next is null }, cancellation);
    }

    /// <summary>
    /// Gives the latest iteration the RMS of the state's data, and decides under the present settings whether to go on. Any state may be
    /// judged again: one that was stored under other limits, or one whose data have been replaced.
    /// </summary>
    public Task<OptimiserState> JudgeAsync(OptimiserState state, CancellationToken cancellation) =>
        pool.RunAsync(() => Judged(state), cancellation);

    /// <summary>ln σ of the free cells.</summary>
    public double[] ModelOf(OptimiserState state) => bounds.ToModel(state.Model);

    public void Dispose()
    {
        prior?.Dispose();
        prior = null;
    }

    /// <returns>Null if no step is worth taking.</returns>
    protected abstract Task<OptimiserState?> TryStepAsync(OptimiserState state, IModelCovariance prior, CancellationToken cancellation);

    /// <summary>Under the weights of the step in hand.</summary>
    protected double Rms(OptimiserState state) => Problem.Residual(state.Predicted).Rms();

    private OptimiserState Judged(OptimiserState state)
    {
        var last = state.Iterations[^1] with { Rms = MisfitWeights.Robust(Posed, state.Predicted).Residual(state.Predicted).Rms() };
        var standing = MisfitWeights.Working(Posed, state.Predicted).Residual(state.Predicted).Rms();
        var target = problem.Settings.Target;
        var (fits, shaping, isStalled) = (standing <= target, state.Shaping, state.IsStalled);
        if ((state.Target ?? shaping?.Rms) != target)
        {
            // A model that is being shaped keeps its rounds, unless it must first be fitted more closely.
            (shaping, isStalled) = (shaping is null || (!fits && target < shaping.Rms) ? null : shaping with { Rms = target }, false);
        }

        if (shaping is null && ShapingRounds > 0 && (fits || isStalled) && !state.Model.SequenceEqual(Posed.Reference))
        {
            (shaping, isStalled) = (new(0, Math.Max(target, standing)), false);
        }

        var goesOn = !isStalled && (shaping is null ? !fits : shaping.Rounds < ShapingRounds || standing > shaping.Rms);
        return state with
        {
            Iterations = state.Iterations.SetItem(state.Iterations.Length - 1, last),
            Shaping = shaping,
            Target = target,
            IsStalled = isStalled,
            Stop = goesOn && last.Number < problem.Settings.Iterations ? null
                : fits ? StopReason.TargetReached
                : goesOn ? StopReason.IterationLimit
                : StopReason.Stalled,
        };
    }
}
