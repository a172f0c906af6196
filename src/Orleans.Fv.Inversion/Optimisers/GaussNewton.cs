using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion;

/// <summary>
/// Lowers the misfit in steps to its target, each time towards the model of least norm that the linearised problem allows.
/// </summary>
internal sealed class GaussNewton(InverseProblem problem, IForwardOperator forward, WorkerPool pool) : Descent(problem, forward, pool)
{
    // A step aims at this part of the misfit: far enough to need few steps, and near enough for the linearisation to hold.
    private const double BoldestReduction = 0.35;
    private const double MildestReduction = 0.8;

    // The part of the target that is taken for noise. It lies below LineSearch.Aim, so that the goals reach the target in finite steps.
    private const double NoiseOfTarget = 0.88;

    // When the goal is out of reach, only this keeps the trade-off from falling to nothing.
    private const double LargestTradeOffFall = 30;

    // A shaping step may leave the misfit this far above its level; the next one takes that back.
    private const double ShapingSlack = 1.15;

    // Each round halves what counts as small in a blocky or compact model, and then the weights need rounds to settle.
    private const int RoundsForAStyle = 8;

    // Each round halves what is left of a start that the data do not ask for.
    private const int RoundsToLeaveTheStart = 4;

    protected override int NeededShapingRounds =>
        Problem.Settings.Style != ModelStyle.Smooth ? RoundsForAStyle : Problem.Start is null ? 0 : RoundsToLeaveTheStart;

    // Where data conflict, the two misfits have different minima, and it is the true one that has to fall.
    protected override async Task<OptimiserState?> TryStepAsync(
        OptimiserState state, IModelCovariance prior, CancellationToken cancellation) =>
        (state.Shaping?.Rounds < ShapingRounds ? await TryShapeAsync(state, state.Shaping, prior, cancellation) : null)
            ?? (Rms(state) <= state.Shaping?.Rms ? null
                : await TryStepAsync(state, new(Problem, isCompressed: true), prior, cancellation)
                    ?? await TryStepAsync(state, new(Problem, isCompressed: false), prior, cancellation));

    /// <summary>Moves towards the model of least norm, under the reweighted regulariser, that fits as well as the present one.</summary>
    private async Task<OptimiserState?> TryShapeAsync(
        OptimiserState state, Shaping shaping, IModelCovariance prior, CancellationToken cancellation)
    {
        var misfit = new StepMisfit(Problem, isCompressed: false);
        var linearised = new LinearisedProblem(Problem, misfit, state, prior, Forward, Pool);
        var least = state.Iterations[^1].TradeOff / LargestTradeOffFall;
        var aim = Problem.Settings.SeeksSmoothest ? SmoothingAim : LineSearch.Aim;
        if (await linearised.SolveAsync(aim * shaping.Rms, least, cancellation) is not { } family)
        {
            return null;
        }

        var search = new LineSearch(Problem, misfit, state, length => linearised.StepAsync(family, length, cancellation), Forward, Pool);
        return await search.KeepAsync(ShapingSlack * shaping.Rms, cancellation) is { } trial
            ? Shaped(state, Advance(state, family, trial, Rms(state)) with { Reduction = state.Reduction })
            : null;
    }

    private async Task<OptimiserState?> TryStepAsync(
        OptimiserState state, StepMisfit misfit, IModelCovariance prior, CancellationToken cancellation)
    {
        var last = state.Iterations[^1] with { Rms = Rms(state) };
        var startRms = await Pool.RunAsync(() => misfit.Residual(state.Predicted).Rms(), cancellation);
        var goal = startRms * Goal(last.Rms, state.Reduction, Problem.Settings.Target) / last.Rms;
        var linearised = new LinearisedProblem(Problem, misfit, state, prior, Forward, Pool);
        if (await linearised.SolveAsync(goal, last.TradeOff / LargestTradeOffFall, cancellation) is not { } family)
        {
            return null;
        }

        var search = new LineSearch(Problem, misfit, state, length => linearised.StepAsync(family, length, cancellation), Forward, Pool);
        if (await search.RunAsync(startRms, cancellation) is not { } trial || trial.Rms >= last.Rms)
        {
            return null;
        }

        var next = await Pool.RunAsync(() => Advance(state, family, trial, startRms), cancellation);
        return state.Shaping is null && IsFutile(state, next.Iterations[^1] with { Rms = Reported(trial) }) ? null : next;

        // Weights that change make only the ratio comparable with earlier iterations.
        double Reported(Trial taken) => state.Iterations[^1].Rms * taken.Rms / last.Rms;
    }

    /// <summary>Only the misfit above the noise can be explained, so it is that part which a step reduces.</summary>
    public static double Goal(double rms, double reduction, double target)
    {
        var noise = NoiseOfTarget * target;
        var goal = Math.Sqrt(double.Lerp(noise * noise, rms * rms, reduction * reduction));
        return Math.Max(goal, LineSearch.Aim * target);
    }

    /// <summary>Asks more of the next step when the linearisation held, and less when it did not.</summary>
    private static double NextReduction(OptimiserState state, Trial trial, double startRms)
    {
        // As in a trust region: agreement is the gain that was had over the gain that was expected.
        const double PoorAgreement = 0.4, GoodAgreement = 0.7, ShortStep = 0.5;
        const double MilderPower = 0.6, BolderPower = 1.5;
        var agreement = Math.Log(startRms / trial.StepRms) / Math.Log(startRms / trial.Step.ExpectedRms);
        var power = trial.Step.Length < ShortStep || agreement < PoorAgreement ? MilderPower
            : agreement > GoodAgreement ? BolderPower
            : 1;
        return Math.Clamp(Math.Pow(state.Reduction, power), BoldestReduction, MildestReduction);
    }

    private OptimiserState Advance(OptimiserState state, StepFamily family, Trial trial, double startRms)
    {
        var dual = state.Dual.Plus(1, trial.Step.Dual);
        var norm = dual.Dot(trial.Model.Plus(-1, Problem.Reference));
        var record = new IterationRecord(
            state.Iterations.Length, trial.Rms, family.TradeOff, norm, trial.Step.Length, family.InnerIterations);
        return state with
        {
            Model = trial.Model,
            Predicted = trial.Predicted,
            Iterations = state.Iterations.Add(record),
            Dual = dual,
            Reduction = NextReduction(state, trial, startRms),
        };
    }

    /// <summary>Whether the misfit has levelled off far from the target, so that a step would only add structure to fit noise.</summary>
    private bool IsFutile(OptimiserState state, IterationRecord next)
    {
        // A gain is the fall of ln RMS in one step.
        const double SmallGain = 0.03;
        const double NegligibleGain = 0.005;
        const double LargestNormGrowthPerGain = 25;
        if (state.Iterations is not [.., var before, var last])
        {
            return false;
        }

        var (gain, lastGain) = (Math.Log(last.Rms / next.Rms), Math.Log(before.Rms / last.Rms));
        var isFading = gain < Math.Min(SmallGain, lastGain) && 2 * gain < Math.Log(next.Rms / Problem.Settings.Target);
        return isFading && (lastGain < NegligibleGain || Math.Log(next.ModelNorm / last.ModelNorm) > LargestNormGrowthPerGain * gain);
    }
}
