using System.Numerics.Tensors;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion;

/// <summary>A step and its model, with the model's data, true RMS and RMS under the <see cref="StepMisfit"/>.</summary>
internal sealed record Trial(Step Step, double[] Model, double[] Predicted, double Rms, double StepRms);

/// <summary>Finds how much of a step to take: enough to lower the misfit, and not so much that it falls far below the target.</summary>
internal sealed class LineSearch(
    InverseProblem problem,
    StepMisfit misfit,
    OptimiserState state,
    Func<double, Task<Step>> stepOfLength,
    IForwardOperator forward,
    WorkerPool pool)
{
    /// <summary>A step aims at this part of the target, so that a little non-linearity does not cost another iteration.</summary>
    public const double Aim = 0.96;

    // A model that fits better than this has begun to fit the noise.
    private const double LowestPartOfTarget = 0.9;

    // No cell changes by more than a factor of e³ = 20 in a step, since the linearisation means nothing that far out.
    private const double LargestLogChange = 3;

    // Damping does not shorten a step in proportion, so one that is too long is cut a little further than would seem enough.
    private const double CutMargin = 0.9;

    private const double LeastPartOfExpectedGain = 0.1;
    private const double Backtracking = 0.4;
    private const double ShortestLength = 1e-15;

    // Each trial is a forward run.
    private const int MostTrials = 6;

    /// <summary>Null when no part of the step lowers the step's misfit from where it starts.</summary>
    public async Task<Trial?> RunAsync(double startRms, CancellationToken cancellation)
    {
        var length = 1.0;
        for (var i = 0; i < MostTrials; i++)
        {
            var step = await BoundedStepAsync(length, cancellation);
            length = Backtracking * step.Length;
            if (await TryAsync(step, cancellation) is { } trial
                && startRms - trial.StepRms > LeastPartOfExpectedGain * Math.Abs(startRms - step.ExpectedRms))
            {
                return await AvoidOverfittingAsync(trial, cancellation);
            }
        }

        return null;
    }

    /// <summary>The longest part of a step that keeps the RMS below a ceiling, or null.</summary>
    public async Task<Trial?> KeepAsync(double ceiling, CancellationToken cancellation)
    {
        for (var (i, length) = (0, 1.0); i < MostTrials; i++, length *= Backtracking)
        {
            if (await TryAsync(await BoundedStepAsync(length, cancellation), cancellation) is { } trial && trial.Rms <= ceiling)
            {
                return trial;
            }
        }

        return null;
    }

    private async Task<Step> BoundedStepAsync(double length, CancellationToken cancellation)
    {
        var step = await stepOfLength(length);
        var largest = await pool.RunAsync(() => Math.Abs(TensorPrimitives.MaxMagnitude<double>(step.Model)), cancellation);
        return largest > LargestLogChange && length > ShortestLength
            ? await BoundedStepAsync(CutMargin * length * LargestLogChange / largest, cancellation)
            : step;
    }

    /// <summary>Brackets the target between a part of the step that falls short of it and one that reaches it.</summary>
    private async Task<Trial> AvoidOverfittingAsync(Trial reaching, CancellationToken cancellation)
    {
        var target = problem.Settings.Target;
        var (shortLength, shortRms) = (0.0, problem.Residual(state.Predicted).Rms());
        for (var i = 0; i < MostTrials && reaching.Rms < LowestPartOfTarget * target; i++)
        {
            var part = (shortRms - (Aim * target)) / (shortRms - reaching.Rms);
            var step = await stepOfLength(double.Lerp(shortLength, reaching.Step.Length, part));
            if (await TryAsync(step, cancellation) is not { } trial)
            {
                break;
            }

            (reaching, shortLength, shortRms) = trial.Rms <= target ? (trial, shortLength, shortRms) : (reaching, step.Length, trial.Rms);
        }

        return reaching;
    }

    /// <summary>Null when the model cannot be solved; a shorter step has less contrast.</summary>
    private async Task<Trial?> TryAsync(Step step, CancellationToken cancellation)
    {
        var model = await pool.RunAsync(() => state.Model.Plus(1, step.Model), cancellation);
        double[] predicted;
        try
        {
            predicted = await forward.PredictAsync(model, cancellation);
        }
        catch (ComputationException)
        {
            return null;
        }

        var (rms, stepRms) = await pool.RunAsync(
            () => (problem.Residual(predicted).Rms(), misfit.Residual(predicted).Rms()), cancellation);
        return double.IsFinite(rms) ? new(step, model, predicted, rms, stepRms) : null;
    }
}
