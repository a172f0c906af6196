using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion;

/// <summary>A full Gauss-Newton step.</summary>
/// <param name="Model">The change of the model.</param>
/// <param name="Dual">The change of its dual.</param>
/// <param name="Residual">The change of the weighted residual that the linearisation predicts.</param>
/// <param name="TradeOff">The β that was chosen.</param>
/// <param name="InnerIterations">The directions that were searched.</param>
internal sealed record Step(double[] Model, double[] Dual, double[] Residual, double TradeOff, int InnerIterations);

/// <summary>
/// The inverse problem linearised at one model. Each inner iteration adds the objective's gradient, preconditioned by the
/// covariance, to a subspace and chooses β there anew. From the reference model this is the Lanczos process on W J C Jᵀ W.
/// </summary>
internal sealed class LinearisedProblem(
    InverseProblem problem, OptimiserState state, IModelCovariance covariance, IForwardOperator forward, WorkerPool pool)
{
    private const int MostInnerIterations = 60;

    // The iteration ends when twice running it lowers the objective by less than this part.
    private const double Tolerance = 2e-3;

    /// <summary>The step to the model of least norm whose linearised RMS is the goal.</summary>
    public async Task<Step> SolveAsync(double goal, double leastTradeOff, CancellationToken cancellation)
    {
        var offset = await pool.RunAsync(() => state.Model.Plus(-1, problem.Reference), cancellation);
        var norm = state.Iterations[^1].ModelNorm;
        var image = norm > 0 ? await ImageAsync(offset, cancellation) : new double[problem.Observed.Length];
        var subspace = await pool.RunAsync(() => new StepSubspace(problem.Residual(state.Predicted), image, norm), cancellation);
        var (best, iterations) = (subspace.Current, 0);
        for (var calm = 0; calm < 2 && iterations < MostInnerIterations; iterations++)
        {
            var previous = best;
            if (!await ExpandAsync(subspace, previous, cancellation))
            {
                break;
            }

            (best, var gain) = await pool.RunAsync(
                () =>
                {
                    var next = subspace.Solve(goal, leastTradeOff);
                    return (next, 1 - (next.Objective(next.TradeOff) / previous.Objective(next.TradeOff)));
                },
                cancellation);
            calm = gain < Tolerance ? calm + 1 : 0;
        }

        var change = await pool.RunAsync(() => best.Model.Plus(-1, subspace.Current.Model), cancellation);
        var (dual, model) = await ModelAsync(change.Data, change.Scale, cancellation);
        return await pool.RunAsync(() => new Step(model, dual, change.Image.Over(-1), best.TradeOff, iterations), cancellation);
    }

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
        var weighted = await pool.RunAsync(() => data.Over(problem.StandardDeviations), cancellation);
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
        return await pool.RunAsync(() => Finite(product).Over(problem.StandardDeviations), cancellation);
    }

    private double[] Finite(double[] product) => double.IsFinite(product.Dot(product))
        ? product
        : throw new ComputationException($"The sensitivities of iteration {state.Iterations.Length} are not finite.");
}
