using Orleans.Fv.Inversion;
using Orleans.Fv.Numerics;
using static System.FormattableString;

namespace Orleans.Fv.Jobs;

/// <summary>Takes one problem through an optimiser to its end.</summary>
/// <param name="kind">Gauss-Newton or L-BFGS.</param>
/// <param name="from">Where an earlier run left off, perhaps under other limits, or null to begin.</param>
/// <param name="keep">Is given the state after each iteration.</param>
/// <param name="pool">The threads of the optimiser's own arithmetic.</param>
internal sealed class FitRun(Optimiser kind, OptimiserState? from, Func<OptimiserState, Task> keep, WorkerPool pool)
{
    private const string RaiseLimit = "Raise inversion.iterations, and it goes on from here.";

    public WorkerPool Pool => pool;

    /// <summary>How many of its steps L-BFGS remembers.</summary>
    public int PairsKept { get; init; } = Lbfgs.MostPairs;

    /// <summary>What the user should know of how a run ended.</summary>
    /// <param name="settings">Its limits.</param>
    /// <param name="state">Its last.</param>
    /// <param name="subject">What the run is called.</param>
    public static IEnumerable<string> Warnings(InversionSettings settings, OptimiserState state, string subject)
    {
        if (state.IsDraft)
        {
            yield return $"{subject} ended on a model that could not be solved to the full tolerance, so its data and RMS are rough. " +
                "Set solver.type to direct, or limit the contrasts with inversion.bounds.";
        }

        if (state.Stop != StopReason.TargetReached)
        {
            yield return Invariant($"{subject} stopped at RMS {state.Iterations[^1].Rms:0.###}, short of its target {settings.Target}: ") +
                (state.Stop == StopReason.IterationLimit
                    ? $"it reached its limit of {settings.Iterations} iterations. {RaiseLimit}"
                    : FitCheck.HasGivenUp(state) ? "the meshes that steer it are too coarse for this model. Set mesh.accuracy to fine."
                    : "no step lowered the misfit any further. Check the errors of the data, or widen inversion.region.");
        }
        else if (WasStillSmoothing(settings, state))
        {
            yield return $"The model fits, but was still being smoothed at the limit of {settings.Iterations} iterations. {RaiseLimit}";
        }
    }

    public static bool WasStillSmoothing(InversionSettings settings, OptimiserState state) =>
        settings.SeeksSmoothest && !state.IsStalled && state.Shaping?.Rounds < Descent.RoundsToSmooth;

    /// <param name="problem">What is to be fitted.</param>
    /// <param name="forward">Gives data and sensitivities.</param>
    /// <param name="accurate">Gives better data; null takes those of <paramref name="forward"/> as true.</param>
    /// <param name="cancellation">Stops it.</param>
    public async Task<(OptimiserState State, double[] Model)> FitAsync(
        InverseProblem problem, IForwardOperator forward, AccurateFit? accurate, CancellationToken cancellation)
    {
        // Its vectors would stay in memory for the whole run.
        var state = Interlocked.Exchange(ref from, null);
        var steering = new CorrectedOperator(forward) { Check = state?.Check };
        using Descent optimiser = kind == Optimiser.Lbfgs
            ? new Lbfgs(problem, steering, pool) { PairsKept = PairsKept }
            : new GaussNewton(problem, steering, pool);
        var check = new FitCheck(problem, steering, optimiser, accurate);
        state = state is null ? null : await check.ReviewAsync(await optimiser.JudgeAsync(state, cancellation), cancellation);
        while (state?.Stop is null)
        {
            using var span = Telemetry.Spans.StartActivity("iteration")?.SetTag("fv.iteration", state?.Iterations.Length ?? 0);
            state = await (state is null ? optimiser.StartAsync(cancellation) : optimiser.StepAsync(state, cancellation));
            state = await check.ReviewAsync(state, cancellation);
            await keep(state);
        }

        state = await check.FinishAsync(state, cancellation);
        return (state, optimiser.ModelOf(state));
    }
}
