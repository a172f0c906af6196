using System.Numerics.Tensors;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion;

/// <summary>
/// Limited-memory BFGS on ‖r‖² + β × the model norm, with the covariance as its first inverse Hessian. An iteration is a few steps.
/// The regulariser's curvature is known exactly, so the memory stays true when β changes.
/// </summary>
internal sealed class Lbfgs(InverseProblem problem, IForwardOperator forward, WorkerPool pool) : Descent(problem, forward, pool)
{
    public const int MostPairs = 20;

    private const int StepsInAnIteration = 5;
    private const int MostTrials = 5;
    private const double LargestLogChange = 1.5;

    // The usual scale of the first inverse Hessian suits the stiffest directions, and leaves the steps about a third too short.
    private const double Boldness = 1.5;

    // Armijo's condition, with its usual constant.
    private const double LeastPartOfSlope = 1e-4;

    // The regulariser is held to this part of the misfit, and eased when an iteration gains little.
    private const double RegulariserShare = 0.2;
    private const double SmallGain = 0.03;
    private const double Easing = 0.4;

    // The inversion has stalled when an iteration gains next to nothing although the trade-off has been eased this many times over.
    private const double NegligibleGain = 0.003;
    private const double MostEasing = 30;

    // While the model is smoothed, a step changes β by at most this factor. A round that has found no smoother model that fits after
    // so many steps ends the search.
    private const double LargestSteering = 2;
    private const int MostStepsInARound = 20;

    public int PairsKept { get; init; } = MostPairs;

    /// <summary>The vectors of so many pairs: two and an image each, and those of the pairs that an iteration drops.</summary>
    public static int VectorsFor(int pairs) => (3 * pairs) + (2 * Math.Min(pairs, StepsInAnIteration));

    protected override async Task<OptimiserState?> TryStepAsync(
        OptimiserState state, IModelCovariance prior, CancellationToken cancellation)
    {
        var (last, now, steps, length) = (Rms(state), state, 0, 0.0);
        var memory = now.Memory ?? new([], [], 0);
        memory = memory with { Pairs = [.. memory.Pairs.TakeLast(PairsKept)] };
        var isCurrent = now.Memory is { Gradient.Length: > 0 } && !MisfitWeights.Vary(Problem);
        now = now with { Memory = isCurrent ? memory : memory with { Gradient = await GradientAsync(now, cancellation) } };
        var images = await Pool.RunAsync(() => now.Memory.Pairs.Select(pair => prior.Multiply(pair.Dual)).ToList(), cancellation);
        var (target, smooths) = (Problem.Settings.Target, state.Shaping?.Rounds < ShapingRounds && last <= Problem.Settings.Target);
        bool IsSmoother() => Rms(now) <= target && Norm(now) < Norm(state);
        while (smooths
            ? steps < StepsInAnIteration || (steps < MostStepsInARound && !IsSmoother())
            : steps < StepsInAnIteration && Rms(now) > target)
        {
            now = await Pool.RunAsync(() => smooths ? Steered(now, images, prior) : steps > 0 ? Eased(now) : now, cancellation);
            var (dual, model) = await Pool.RunAsync(() => Direction(now, images, prior), cancellation);
            if (await SearchAsync(now, dual, model, cancellation) is not var (next, taken))
            {
                if (now.Memory!.Pairs.IsEmpty)
                {
                    break;
                }

                (now, images) = (now with { Memory = now.Memory with { Pairs = [] } }, []);
                continue;
            }

            var gradient = await GradientAsync(next, cancellation);
            now = await Pool.RunAsync(() =>
                Remember(next, new(dual.Over(1 / taken), gradient.Plus(-1, now.Memory!.Gradient)), gradient), cancellation);
            (steps, length) = (steps + 1, taken);
        }

        var (rms, norm, tradeOff) = (Rms(now), Norm(now), now.Memory!.TradeOff);
        var iterations = state.Iterations.Add(new(state.Iterations.Length, rms, tradeOff, norm, length, steps));
        if (smooths)
        {
            return IsSmoother() ? Shaped(state, now with { Iterations = iterations }) : null;
        }

        var (gain, ceiling) = (Math.Log(last / rms), Ceiling(now));
        if (steps == 0 || (gain < NegligibleGain && tradeOff < ceiling / MostEasing))
        {
            return null;
        }

        return now with
        {
            Iterations = iterations,
            Memory = now.Memory with
            {
                TradeOff = tradeOff == 0
                ? ceiling
                : Math.Min(ceiling, gain < SmallGain ? Easing * tradeOff : tradeOff)
            },
        };

        OptimiserState Remember(OptimiserState next, StepPair pair, double[] gradient)
        {
            var (pairs, image) = (next.Memory!.Pairs, prior.Multiply(pair.Dual));
            if (image.Dot(pair.GradientChange) > 0)
            {
                var dropped = Math.Max(0, pairs.Length + 1 - PairsKept);
                (pairs, images) = (pairs.RemoveRange(0, dropped).Add(pair), [.. images.Skip(dropped), image]);
            }

            return next with { Memory = next.Memory with { Gradient = gradient, Pairs = pairs } };
        }
    }

    /// <summary>Lowers β as the misfit falls, so that no step is spent on settling at a β that is about to go.</summary>
    private OptimiserState Eased(OptimiserState state) =>
        state with { Memory = state.Memory! with { TradeOff = Math.Min(state.Memory.TradeOff, Ceiling(state)) } };

    private double Ceiling(OptimiserState state) => RegulariserShare * Misfit(state) / Norm(state);

    /// <summary>Sets the β at which the next step is expected to end just under the target.</summary>
    private OptimiserState Steered(OptimiserState state, List<double[]> images, IModelCovariance prior)
    {
        var (gradient, _, tradeOff) = state.Memory!;
        var aim = Math.Pow(SmoothingAim * Problem.Settings.Target, 2) * state.Predicted.Length;
        OptimiserState With(double trial) => state with { Memory = state.Memory with { TradeOff = trial } };
        double Excess(double trial)
        {
            // The objective's curvature along a full step equals its slope there. The data have what the regulariser leaves of that.
            var (dual, model) = Direction(With(trial), images, prior);
            var curvature = -model.Dot(gradient.Plus(trial, state.Dual)) - (trial * model.Dot(dual));
            return Misfit(state) + (2 * model.Dot(gradient)) + Math.Max(0, curvature) - aim;
        }

        var excess = Excess(tradeOff);
        var other = excess > 0 ? tradeOff / LargestSteering : tradeOff * LargestSteering;
        var part = excess / (excess - Excess(other));
        return With(part is >= 0 and < 1 ? double.Lerp(tradeOff, other, part) : other);
    }

    /// <summary>The two-loop recursion, carried out on duals so that the model norm needs no inverse of the covariance.</summary>
    /// <param name="state">Where the step starts.</param>
    /// <param name="images">The remembered steps themselves.</param>
    /// <param name="prior">The covariance.</param>
    private (double[] Dual, double[] Model) Direction(OptimiserState state, List<double[]> images, IModelCovariance prior)
    {
        var (gradient, pairs, tradeOff) = state.Memory!;
        var (rest, weights) = (gradient.Plus(tradeOff, state.Dual).Over(-1), new double[pairs.Length]);
        var (change, curvatures) = (new double[gradient.Length], new double[pairs.Length]);
        for (var i = pairs.Length - 1; i >= 0; i--)
        {
            curvatures[i] = images[i].Dot(ChangeOver(pairs[i]));
            weights[i] = images[i].Dot(rest) / curvatures[i];
            Add(-weights[i], change, rest);
        }

        // With no memory, the step would remove a third of the misfit if that fell in a straight line.
        var smoothed = prior.Multiply(rest);
        var scale = pairs.IsEmpty
            ? Misfit(state) / (6 * smoothed.Dot(rest))
            : Boldness * curvatures[^1] / prior.Multiply(ChangeOver(pairs[^1])).Dot(change);
        var (dual, model) = (rest.Over(1 / scale), smoothed.Over(1 / scale));
        for (var i = 0; i < pairs.Length; i++)
        {
            var weight = weights[i] - (ChangeOver(pairs[i]).Dot(model) / curvatures[i]);
            Add(weight, pairs[i].Dual, dual);
            Add(weight, images[i], model);
        }

        return (dual, model);

        // The change of the whole objective's gradient. One array serves all pairs, which would otherwise take a third more memory.
        double[] ChangeOver(StepPair pair)
        {
            TensorPrimitives.MultiplyAdd<double>(pair.Dual, tradeOff, pair.GradientChange, change);
            return change;
        }

        static void Add(double factor, double[] term, double[] sum) => TensorPrimitives.MultiplyAdd<double>(term, factor, sum, sum);
    }

    /// <summary>Backtracks along a parabola. A trial that is rejected costs no gradient.</summary>
    private async Task<(OptimiserState Next, double Length)?> SearchAsync(
        OptimiserState state, double[] dual, double[] model, CancellationToken cancellation)
    {
        var tradeOff = state.Memory!.TradeOff;
        double Objective(OptimiserState at) => Misfit(at) + (tradeOff * Norm(at));
        var (start, slope) = (Objective(state), 2 * model.Dot(state.Memory.Gradient.Plus(tradeOff, state.Dual)));
        var length = Math.Min(1, LargestLogChange / Math.Abs(TensorPrimitives.MaxMagnitude<double>(model)));
        for (var trials = 0; trials < MostTrials && slope < 0; trials++)
        {
            var (trial, rise) = (state with { Model = state.Model.Plus(length, model), Dual = state.Dual.Plus(length, dual) }, double.NaN);
            try
            {
                // A shorter trial starts from the fields of the longer one, beside whose change its own gain is small.
                trial = trials == 0 && state.Shaping is null
                    ? trial with { Predicted = await Forward.DraftAsync(trial.Model, cancellation), IsDraft = true }
                    : trial with { Predicted = await Forward.PredictAsync(trial.Model, cancellation), IsDraft = false };
                rise = Objective(trial) - start;
            }
            catch (ComputationException)
            {
                // A shorter step has less contrast.
            }

            if (rise < LeastPartOfSlope * slope * length)
            {
                return (trial, length);
            }

            // The parabola is trusted only within limits, and a trial that could not be solved gives none.
            const double LeastCut = 0.5, MostCut = 0.1, BlindCut = 0.3;
            length *= double.IsFinite(rise) ? Math.Clamp(-slope * length / (2 * (rise - (slope * length))), MostCut, LeastCut) : BlindCut;
        }

        return null;
    }

    private async Task<double[]> GradientAsync(OptimiserState state, CancellationToken cancellation)
    {
        var weighted = Problem.Residual(state.Predicted).Over(Problem.StandardDeviations).Over(-1);
        var gradient = await Forward.MultiplyTransposedAsync(state.Model, weighted, cancellation);
        return double.IsFinite(gradient.Dot(gradient))
            ? gradient
            : throw new ComputationException($"The gradient of iteration {state.Iterations.Length} is not finite.");
    }

    private double Misfit(OptimiserState state) => Math.Pow(Rms(state), 2) * state.Predicted.Length;

    private double Norm(OptimiserState state) => state.Dual.Dot(state.Model.Plus(-1, Problem.Reference));
}
