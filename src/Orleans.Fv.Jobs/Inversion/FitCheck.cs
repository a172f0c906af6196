using Orleans.Fv.Inversion;

namespace Orleans.Fv.Jobs;

/// <summary>What solves a problem's models accurately.</summary>
/// <param name="SolveAsync">Gives null if it cannot.</param>
/// <param name="ChecksWhenNear">Whether a check is worth its cost before the steps have ended.</param>
internal sealed record AccurateFit(Func<double[], CancellationToken, Task<AccurateData?>> SolveAsync, bool ChecksWhenNear);

/// <param name="Values">Those that are fitted.</param>
/// <param name="ErrorsLeft">Their modelling errors, given how far they lie from those that steer.</param>
internal sealed record AccurateData(double[] Values, Func<double[], double[]> ErrorsLeft);

/// <summary>
/// Keeps an inversion from fitting the errors of its own meshes. As the fit nears its target, and whenever the run would end, the model
/// is solved accurately. Those data take the place of the state's, and their difference corrects the steps that follow.
/// </summary>
internal sealed class FitCheck(InverseProblem problem, CorrectedOperator steering, Descent optimiser, AccurateFit? solver)
{
    // The first check comes at this many times the target, before the steps that would fit the meshes' errors.
    private const double Near = 2;

    // A run that has stalled goes on if its data have moved by this part of its misfit.
    private const double Reviving = 0.25;

    // Where the steering meshes' errors change as fast as the data, steps undo each other, and the model only grows rougher.
    private const int MostSetbacks = 2;

    /// <summary>Whether a run has ended because its steps did not help the accurate fit.</summary>
    public static bool HasGivenUp(OptimiserState state) => state.Check?.Setbacks >= MostSetbacks;

    /// <summary>The state with accurate data, if they are due. At the last iteration they are left to <see cref="FinishAsync"/>.</summary>
    public async Task<OptimiserState> ReviewAsync(OptimiserState state, CancellationToken cancellation)
    {
        var last = state.Iterations[^1];
        var isNear = solver is { ChecksWhenNear: true } && last.Rms <= Near * problem.Settings.Target;
        var isDue = state.Stop is not null || (steering.Check is null && isNear);
        state = state with { Check = steering.Check };
        return isDue && last.Number < problem.Settings.Iterations ? await FinishAsync(state, cancellation) : state;
    }

    /// <summary>
    /// The state with accurate data. What this makes of one at the limit is not to be stored, so that a run with a higher limit goes on
    /// as if it had never stopped.
    /// </summary>
    public async Task<OptimiserState> FinishAsync(OptimiserState state, CancellationToken cancellation)
    {
        var (number, before) = (state.Iterations[^1].Number, steering.Check);
        if (solver is null || before?.Iteration == number ||
            await solver.SolveAsync(optimiser.ModelOf(state), cancellation) is not { } accurate)
        {
            return state;
        }

        var data = accurate.Values;
        var shift = data.Plus(-1, state.Predicted);
        var correction = before is null ? shift : shift.Plus(1, before.Correction);
        var rms = MisfitWeights.Working(problem, data).Residual(data).Rms();
        steering.Check = new(number, correction, accurate.ErrorsLeft(correction))
        {
            BestRms = Math.Min(rms, before?.BestRms ?? rms),
            Setbacks = rms <= problem.Settings.Target ? 0 : (before?.Setbacks ?? 0) + (rms > before?.BestRms ? 1 : 0),
        };
        var hasMoved = shift.Over(problem.StandardDeviations).Rms() > Reviving * state.Iterations[^1].Rms;
        var memory = state.Memory is null ? null : state.Memory with { Gradient = [] };
        state = state with { Predicted = data, IsDraft = false, Check = steering.Check, Memory = memory };
        return await optimiser.JudgeAsync(state with { IsStalled = (state.IsStalled && !hasMoved) || HasGivenUp(state) }, cancellation);
    }
}
