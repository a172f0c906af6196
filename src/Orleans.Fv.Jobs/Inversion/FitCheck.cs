using Orleans.Fv.Inversion;

namespace Orleans.Fv.Jobs;

/// <summary>What solves an inversion's models accurately.</summary>
/// <param name="Steering">The inversion's own plan.</param>
/// <param name="SolveAsync">Gives the data of a model on the meshes of its <see cref="CheckPlan"/>; null if those cannot be solved.</param>
internal sealed record AccurateSolver(JobPlan Steering, Func<double[], CancellationToken, Task<JobResult?>> SolveAsync);

/// <summary>
/// Keeps an inversion from fitting the errors of its own meshes. As the fit nears its target, and whenever the run would end, the model
/// is solved accurately. Those data take the place of the state's, and their difference corrects the steps that follow.
/// </summary>
internal sealed class FitCheck(
    InversionJob job, FittedValues fitted, InverseProblem problem, CorrectedOperator steering, Descent optimiser, AccurateSolver? solver)
{
    // The first check comes at this many times the target, before the steps that would fit the meshes' errors. Soundings
    // are checked only at the end, since a check costs them more than the step that it might save.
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
        var isNear = solver is not null && last.Rms <= Near * job.Settings.Target && !CheckPlan.HasSoundings(solver.Steering);
        var isDue = state.Stop is not null || (steering.Check is null && isNear);
        state = state with { Check = steering.Check };
        return isDue && last.Number < job.Settings.Iterations ? await FinishAsync(state, cancellation) : state;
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

        var data = fitted.Of([.. accurate.Data]);
        var shift = data.Plus(-1, state.Predicted);
        var correction = before is null ? shift : shift.Plus(1, before.Correction);
        var rms = MisfitWeights.Working(problem, data).Residual(data).Rms();
        steering.Check = new(number, correction, accurate.ModellingErrors.IsEmpty ? ErrorsLeft(correction) : [.. accurate.ModellingErrors])
        {
            BestRms = Math.Min(rms, before?.BestRms ?? rms),
            Setbacks = rms <= job.Settings.Target ? 0 : (before?.Setbacks ?? 0) + (rms > before?.BestRms ? 1 : 0),
        };
        var hasMoved = shift.Over(problem.StandardDeviations).Rms() > Reviving * state.Iterations[^1].Rms;
        var memory = state.Memory is null ? null : state.Memory with { Gradient = [] };
        state = state with { Predicted = data, Check = steering.Check, Memory = memory };
        return await optimiser.JudgeAsync(state with { IsStalled = (state.IsStalled && !hasMoved) || HasGivenUp(state) }, cancellation);
    }

    private double[] ErrorsLeft(double[] correction)
    {
        var ofData = fitted.ToData(correction);
        var sizes = from part in job.Simulation.SurveyParts()
                    let own = ofData[part.First..(part.First + part.Survey.ValueCount)]
                    from size in Datum.Distances(own, new double[own.Length], part.Survey.ValuesPerRow)
                    select size;
        return [.. sizes.Zip(CheckPlan.ErrorShares(solver!.Steering), (size, share) => share * size)];
    }
}
