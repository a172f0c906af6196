using System.Collections.Immutable;
using Orleans.Fv.Inversion;
using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;
using static System.FormattableString;

namespace Orleans.Fv.Jobs;

/// <summary>The end of an inversion: its model, that model's data, and what the user should know.</summary>
internal sealed record InversionOutcome(InversionResult Result, double[] Predicted, ImmutableArray<string> Warnings);

/// <summary>Poses an inversion job as a problem for an optimiser, and takes that to its end on any forward operator.</summary>
/// <exception cref="InputException">The job cannot be inverted.</exception>
internal sealed class InversionDriver(InversionJob job, ModelSpace space)
{
    private readonly InverseProblem problem = Pose(job, space);

    public Optimiser Optimiser => space.NeedsGradientsOnly ? Optimiser.Lbfgs : Optimiser.GaussNewton;

    /// <param name="forward">Gives data and sensitivities.</param>
    /// <param name="state">Where an earlier run left off, perhaps under other limits, or null to begin.</param>
    /// <param name="keep">Is given the state after each iteration.</param>
    /// <param name="pool">The threads of the optimiser's own arithmetic.</param>
    /// <param name="cancellation">Stops it.</param>
    public async Task<InversionOutcome> RunAsync(
        IForwardOperator forward, OptimiserState? state, Func<OptimiserState, Task> keep, WorkerPool pool, CancellationToken cancellation)
    {
        using Descent optimiser = space.NeedsGradientsOnly ? new Lbfgs(problem, forward, pool) : new GaussNewton(problem, forward, pool);
        state = state is null ? null : await optimiser.JudgeAsync(state, cancellation);
        while (state?.Stop is null)
        {
            using var span = Telemetry.Spans.StartActivity("iteration")?.SetTag("fv.iteration", state?.Iterations.Length ?? 0);
            state = await (state is null ? optimiser.StartAsync(cancellation) : optimiser.StepAsync(state, cancellation));
            await keep(state);
        }

        var model = optimiser.ModelOf(state);
        var result = ResultOf(model, state, state.Stop.Value);
        if (job.Settings.Appraises)
        {
            using var span = Telemetry.Spans.StartActivity("appraisal");
            var sensors = Elevations.Sensors(job.Simulation);
            var appraisal = await Appraisal.MeasureAsync(
                MisfitWeights.Robust(problem, state.Predicted), forward, model, sensors, pool, cancellation);
            result = result with { Sensitivity = [.. appraisal.Sensitivities], DoiIndex = [.. appraisal.DoiIndices] };
        }

        return new(result, state.Predicted, state.Stop == StopReason.TargetReached ? [] : [Shortfall(state)]);
    }

    /// <summary>What there is to show of a state without solving.</summary>
    public InversionOutcome Unfinished(OptimiserState state) => new(
        ResultOf(new ModelBounds(problem).ToModel(state.Model), state, StopReason.Unfinished),
        state.Predicted,
        [$"The inversion is unfinished. These are the model and the data of iteration {state.Iterations[^1].Number}, with no appraisal."]);

    private static InverseProblem Pose(InversionJob job, ModelSpace space)
    {
        var surveys = job.Simulation.Surveys;
        var observations = surveys.Select(survey => survey.Observed ?? throw new InputException(
            $"{survey.Origin?.File ?? "survey"}: the {survey.Method} survey has no observed values, so there is nothing to invert. " +
            "Give a value and an error for each row.")).ToArray();
        var ranges = new List<Range>();
        foreach (var survey in surveys)
        {
            var first = ranges.LastOrDefault().End.Value;
            ranges.Add(first..(first + survey.ValueCount));
        }

        var problem = new InverseProblem(
            space.Mesh,
            space.FreeCells,
            job.Reference is null ? space.Start : space.ParametersOf(job.Reference),
            [.. observations.SelectMany(observed => observed.Values)],
            [.. observations.SelectMany(observed => observed.StandardDeviations)],
            job.Settings)
        {
            SmoothsByCell = space.SmoothsByCell,
            Components = space.Components,
            Surveys = ranges,
            ComplexRuns = [.. ranges.Where((_, index) => surveys[index].ValuesPerRow == 2)],
            Start = job.Reference is null ? null : space.Start,
            GroundShares = space.FreeGroundShares,
        };
        problem.Validate();
        return problem;
    }

    private InversionResult ResultOf(double[] model, OptimiserState state, StopReason stop) =>
        new(space.Mesh, [.. space.Conductivity(model)], [.. space.FreeCells], state.Iterations, stop)
        {
            VerticalConductivity = space.Components == 1 ? [] : [.. space.Conductivity(model, component: 1)],
        };

    private string Shortfall(OptimiserState state) =>
        Invariant($"The inversion stopped at RMS {state.Iterations[^1].Rms:0.###}, short of its target {job.Settings.Target}: ") +
        (state.Stop == StopReason.IterationLimit
            ? $"it reached its limit of {job.Settings.Iterations} iterations. Raise inversion.iterations, and it goes on from here."
            : "no step lowered the misfit any further. Check the errors of the data, or widen inversion.region.");
}
