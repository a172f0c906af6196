using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion;

/// <summary>What the optimisers share. The caller's thread only waits: all arithmetic runs on the pool.</summary>
internal abstract class Descent(InverseProblem problem, IForwardOperator forward, WorkerPool pool) : IDisposable
{
    /// <summary>The most that the search for the smoothest model takes.</summary>
    public const int RoundsToSmooth = 40;

    /// <summary>The part of the target that it aims at. Its last steps are short, so they need little margin.</summary>
    protected const double SmoothingAim = 0.99;

    // It has ended when a round comes to that aim and lowers the model norm by less than this part.
    private const double LeastSmoothing = 0.01;

    // The sensitivities of the starting model are the least true, and structure that a bold first step invents tends to stay.
    private const double FirstReduction = 0.5;

    // A correction of the data holds less well the farther the model moves, so the next check tends to find a slightly worse fit.
    private const double AimBeforeACheck = 0.97;

    private readonly ModelBounds bounds = new(problem);
    private Prior? prior;

    /// <summary>The problem with the weights of the step in hand, in parameters that have no bounds.</summary>
    protected InverseProblem Problem { get => field ??= Posed; private set; }

    protected IForwardOperator Forward => field ??= bounds.Unbounded(forward);

    protected WorkerPool Pool => pool;

    /// <summary>The steps that it takes, once the data are fitted, to give the model its shape.</summary>
    protected int ShapingRounds => problem.Settings.SeeksSmoothest ? RoundsToSmooth : NeededShapingRounds;

    /// <summary>Those that the settings need even if the target is out of reach.</summary>
    protected virtual int NeededShapingRounds => 0;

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
                ? (await Appraisal.MeasureAsync(Posed, Forward, start, new([]), pool, cancellation)).Sensitivities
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
                var aim = state is { Check: not null, Shaping: null } ? AimBeforeACheck : 1;
                var settings = Posed.Settings with { Target = aim * Posed.Settings.Target };
                Problem = MisfitWeights.Working(Posed, state.Predicted) with { Settings = settings };
                return (prior ??= new(Posed, state.Sensitivities)).At(state);
            },
            cancellation);
        var next = await TryStepAsync(state, covariance, cancellation);
        return await JudgeAsync((next ?? state) with { IsStalled = next is null }, cancellation);
    }

    /// <summary>
    /// Gives the latest iteration the RMS of the state's data, and decides under the present settings whether to go on. Any state may be
    /// judged again: one that was stored under other limits, or one whose data have been replaced.
    /// A draft that would end the run is solved in full.
    /// </summary>
    public async Task<OptimiserState> JudgeAsync(OptimiserState state, CancellationToken cancellation)
    {
        var judged = await pool.RunAsync(() => Judged(state), cancellation);
        if (judged is not { Stop: not null, IsDraft: true })
        {
            return judged;
        }

        try
        {
            state = state with { Predicted = await Forward.PredictAsync(state.Model, cancellation), IsDraft = false };
        }
        catch (ComputationException)
        {
            // That must not cost the run its model. The state stays a draft, of which the user is warned.
            return judged;
        }

        return await JudgeAsync(state, cancellation);
    }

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

    /// <summary>Counts a round of shaping. Null if it was to smooth a model that fits, and did not.</summary>
    protected OptimiserState? Shaped(OptimiserState state, OptimiserState next)
    {
        var (shaping, gain) = (state.Shaping!, 1 - (next.Iterations[^1].ModelNorm / state.Iterations[^1].ModelNorm));
        var isSmoothing = problem.Settings.SeeksSmoothest && Rms(state) <= shaping.Rms;
        var hasSettled = isSmoothing && gain < LeastSmoothing && Math.Abs((Rms(next) / shaping.Rms) - SmoothingAim) <= 1 - SmoothingAim;
        return isSmoothing && gain <= 0
            ? null
            : next with { Shaping = shaping with { Rounds = hasSettled ? ShapingRounds : shaping.Rounds + 1 } };
    }

    private OptimiserState Judged(OptimiserState state)
    {
        var last = state.Iterations[^1] with { Rms = MisfitWeights.Robust(Posed, state.Predicted).Residual(state.Predicted).Rms() };
        var standing = MisfitWeights.Working(Posed, state.Predicted).Residual(state.Predicted).Rms();
        var target = problem.Settings.Target;
        var (fits, shaping, isStalled) = (standing <= target, state.Shaping, state.IsStalled);
        if ((state.Target ?? shaping?.Rms) != target)
        {
            // A model that is being shaped keeps its rounds, unless it must first fit more closely, or the target sets its smoothness.
            var beginsAnew = problem.Settings.SeeksSmoothest || (!fits && target < shaping?.Rms);
            (shaping, isStalled) = (shaping is null || beginsAnew ? null : shaping with { Rms = target }, false);
        }

        var isDue = fits ? ShapingRounds > 0 : isStalled && NeededShapingRounds > 0;
        if (shaping is null && isDue && !state.Model.SequenceEqual(Posed.Reference))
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
