using System.Numerics.Tensors;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion;

/// <summary>A model along a step, with its true RMS and the one that the linearisation expected.</summary>
internal sealed record Trial(double Length, double[] Model, double[] Predicted, double Rms, double ExpectedRms);

/// <summary>Finds how much of a step to take: enough to lower the misfit, and not so much that it falls far below the target.</summary>
internal sealed class LineSearch(InverseProblem problem, OptimiserState state, Step step, IForwardOperator forward, WorkerPool pool)
{
    /// <summary>A step aims at this part of the target, so that a little non-linearity does not cost another iteration.</summary>
    public const double Aim = 0.96;

    private const double LowestPartOfTarget = 0.9;
    private const double LargestLogChange = 3;
    private const double LeastPartOfExpectedGain = 0.1;
    private const int MostTrials = 6;

    private readonly double startRms = state.Iterations[^1].Rms;

    /// <summary>Null when no part of the step lowers the misfit.</summary>
    public async Task<Trial?> RunAsync(CancellationToken cancellation)
    {
        var largest = await pool.RunAsync(() => Math.Abs(TensorPrimitives.MaxMagnitude<double>(step.Model)), cancellation);
        var length = Math.Min(1, LargestLogChange / largest);
        for (var i = 0; i < MostTrials; i++, length *= 0.4)
        {
            if (await TryAsync(length, cancellation) is { } trial
                && startRms - trial.Rms > LeastPartOfExpectedGain * Math.Abs(startRms - trial.ExpectedRms))
            {
                return await AvoidOverfittingAsync(trial, cancellation);
            }
        }

        return null;
    }

    /// <summary>Brackets the target between a part of the step that falls short of it and one that reaches it.</summary>
    private async Task<Trial> AvoidOverfittingAsync(Trial reaching, CancellationToken cancellation)
    {
        var target = problem.Settings.Target;
        var (shortLength, shortRms) = (0.0, startRms);
        for (var i = 0; i < MostTrials && reaching.Rms < LowestPartOfTarget * target; i++)
        {
            var part = (shortRms - (Aim * target)) / (shortRms - reaching.Rms);
            if (await TryAsync(double.Lerp(shortLength, reaching.Length, part), cancellation) is not { } trial)
            {
                break;
            }

            (reaching, shortLength, shortRms) = trial.Rms <= target ? (trial, shortLength, shortRms) : (reaching, trial.Length, trial.Rms);
        }

        return reaching;
    }

    /// <summary>Null when the model cannot be solved; a shorter step has less contrast.</summary>
    private async Task<Trial?> TryAsync(double length, CancellationToken cancellation)
    {
        var model = await pool.RunAsync(() => state.Model.Plus(length, step.Model), cancellation);
        double[] predicted;
        try
        {
            predicted = await forward.PredictAsync(model, cancellation);
        }
        catch (ComputationException)
        {
            return null;
        }

        var (rms, expected) = await pool.RunAsync(
            () => (problem.Residual(predicted).Rms(), problem.Residual(state.Predicted).Plus(length, step.Residual).Rms()),
            cancellation);
        return double.IsFinite(rms) ? new(length, model, predicted, rms, expected) : null;
    }
}
