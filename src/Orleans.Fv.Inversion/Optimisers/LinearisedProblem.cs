using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion;

/// <summary>A Gauss-Newton step.</summary>
/// <param name="Model">The change of the model.</param>
/// <param name="Dual">The change of its dual.</param>
/// <param name="Length">Its part of the undamped step, under the model norm.</param>
/// <param name="ExpectedRms">The RMS of the step's misfit that the linearisation predicts after it.</param>
internal sealed record Step(double[] Model, double[] Dual, double Length, double ExpectedRms);

/// <summary>The directions that a step may use, the β that was chosen in them, and the inner iterations that this took.</summary>
internal sealed record StepFamily(StepSubspace Subspace, double TradeOff, int InnerIterations);

/// <summary>
/// The inverse problem linearised at one model. Each inner iteration adds the objective's gradient, preconditioned by the
/// covariance, to a subspace and chooses β there anew. From the reference model this is the Lanczos process on W J C Jᵀ W.
/// </summary>
internal sealed class LinearisedProblem(
    InverseProblem problem, StepMisfit misfit, OptimiserState state, IModelCovariance covariance, IForwardOperator forward, WorkerPool pool)
{
    // A shaping step has to rebuild the model under new weights, and the present one fits so well that each direction gains little.
    private int MostInnerIterations => state.Shaping is null ? 60 : 120;

    private DataWeights Weights => field ??= misfit.Weights(state.Predicted);

    /// <summary>Finds the model of least norm whose linearised RMS is the goal. Null when the data sense nothing.</summary>
    public async Task<StepFamily?> SolveAsync(double goal, double leastTradeOff, CancellationToken cancellation)
    {
        var offset = await pool.RunAsync(() => state.Model.Plus(-1, problem.Reference), cancellation);
        var norm = state.Dual.Dot(offset);
        var image = norm > 0 ? await ImageAsync(offset, cancellation) : new double[problem.Observed.Length];
        var subspace = await pool.RunAsync(
            () => new StepSubspace(misfit.Residual(state.Predicted), image, norm), cancellation);
        var (best, iterations) = (subspace.Current, 0);
        for (var calm = 0; calm < 2 && iterations < MostInnerIterations; iterations++)
        {
            var previous = best;
            var grew = await ExpandAsync(subspace, previous, cancellation);
            if (subspace.IsEmpty)
            {
                return null;
            }

            (best, var gain) = await pool.RunAsync(
                () =>
                {
                    var next = subspace.Solve(goal, leastTradeOff);
                    return (next, 1 - (next.Objective(next.TradeOff) / previous.Objective(next.TradeOff)));
                },
                cancellation);
            calm = !grew ? 2 : gain < ToleranceFor(goal, best) ? calm + 1 : 0;
        }

        return new(subspace, best.TradeOff, iterations);
    }

    public async Task<Step> StepAsync(StepFamily family, double length, CancellationToken cancellation)
    {
        var change = await pool.RunAsync(() => family.Subspace.Step(family.TradeOff, length), cancellation);
        var (dual, model) = await ModelAsync(change.Data, change.Scale, cancellation);
        var expected = await pool.RunAsync(() => family.Subspace.Current.Residual.Plus(-1, change.Image).Rms(), cancellation);
        return new(model, dual, length, expected);
    }

    /// <summary>
    /// The iteration ends when twice running it lowers the objective by less than this part. Once it has met its goal it only smooths the
    /// step, and what it leaves of that far above the target is made up for by the next steps.
    /// </summary>
    private double ToleranceFor(double goal, SubspaceSolution best) =>
        state.Shaping is not null ? 5e-5
        : best.Residual.Rms() > 1.01 * goal ? 2e-3
        : goal > 1.5 * problem.Settings.Target ? 1e-2
        : 4e-3;

    /// <summary>Adds the direction of steepest descent under R at a solution: C Aᵀ r − β x.</summary>
    private async Task<bool> ExpandAsync(StepSubspace subspace, SubspaceSolution at, CancellationToken cancellation)
    {
        var data = await pool.RunAsync(() => at.Residual.Plus(-at.TradeOff, at.Model.Data), cancellation);
        var scale = -at.TradeOff * at.Model.Scale;
        var (dual, model) = await ModelAsync(data, scale, cancellation);
        var image = await ImageAsync(model, cancellation);
        return await pool.RunAsync(() => subspace.TryAdd(new(data, scale, image), dual.Dot(model), state.Dual.Dot(model)), cancellation);
    }

    /// <summary>Spells out the model that a <see cref="SubspaceVector"/> stands for, and its dual.</summary>
    private async Task<(double[] Dual, double[] Model)> ModelAsync(double[] data, double scale, CancellationToken cancellation)
    {
        var weighted = await pool.RunAsync(() => Weights.MultiplyTransposed(data), cancellation);
        var product = await forward.MultiplyTransposedAsync(state.Model, weighted, cancellation);
        return await pool.RunAsync(
            () =>
            {
                var dual = Finite(product).Plus(scale, state.Dual);
                return (dual, covariance.Multiply(dual));
            },
            cancellation);
    }

    private async Task<double[]> ImageAsync(double[] model, CancellationToken cancellation)
    {
        var product = await forward.MultiplyAsync(state.Model, model, cancellation);
        return await pool.RunAsync(() => Weights.Multiply(Finite(product)), cancellation);
    }

    private double[] Finite(double[] product) => double.IsFinite(product.Dot(product))
        ? product
        : throw new ComputationException($"The sensitivities of iteration {state.Iterations.Length} are not finite.");
}
