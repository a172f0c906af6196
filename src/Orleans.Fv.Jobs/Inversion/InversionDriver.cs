using System.Collections.Immutable;
using Orleans.Fv.Inversion;
using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;
using static System.FormattableString;

namespace Orleans.Fv.Jobs;

/// <summary>The end of an inversion: its model, that model's data, and what the user should know.</summary>
internal sealed record InversionOutcome(InversionResult Result, double[] Predicted, ImmutableArray<string> Warnings)
{
    /// <summary>The modelling errors of the data; empty unless those were solved accurately.</summary>
    public ImmutableArray<double> Errors { get; init; } = [];
}

/// <summary>Poses an inversion job as a problem for an optimiser, and takes that to its end on any forward operator.</summary>
/// <param name="job">The job.</param>
/// <param name="space">Its parameters.</param>
/// <param name="start">What has been found of its uniform start, if it asks for one.</param>
/// <exception cref="InputException">The job cannot be inverted.</exception>
internal sealed class InversionDriver(InversionJob job, ModelSpace space, FoundStart? start = null)
{
    private const string RaiseLimit = "Raise inversion.iterations, and it goes on from here.";

    private readonly InverseProblem problem = Pose(job, space, job.Start is null
        ? space.Start
        : StartSearch.Parameters(job, space, (start ?? StartSearch.Provisional(job)).Resistivity));

    private readonly FittedValues fitted = new(job.Simulation);

    public FoundStart? Start => start;

    public Simulation Simulation => job.Simulation;

    public Optimiser Optimiser => space.NeedsGradientsOnly ? Optimiser.Lbfgs : Optimiser.GaussNewton;

    /// <summary>How many of its steps L-BFGS remembers.</summary>
    public int PairsKept { get; set; } = Lbfgs.MostPairs;

    /// <summary>The first value of the job's uniform start, for it to be planned with.</summary>
    public Task<FoundStart> FindStartAsync(
        Func<InversionJob, Task<double[]>> predictStart, WorkerPool pool, CancellationToken cancellation) =>
        StartSearch.FindRoughlyAsync(job, problem, async trial => fitted.Of(await predictStart(trial)), pool, cancellation);

    /// <summary>The driver whose uniform start, if it has one, fits best on the inversion's own operator.</summary>
    public async Task<InversionDriver> WithRefinedStartAsync(IForwardOperator forward, WorkerPool pool, CancellationToken cancellation)
    {
        async Task<double[]> PredictAsync(double resistivity) => await fitted.Of(forward).PredictAsync(
            await pool.RunAsync(() => StartSearch.Parameters(job, space, resistivity), cancellation), cancellation);
        return start is null ? this : new(job, space, await StartSearch.RefineAsync(job, problem, start, PredictAsync, pool, cancellation));
    }

    /// <param name="forward">Gives data and sensitivities.</param>
    /// <param name="accurate">Gives better data; null takes those of <paramref name="forward"/> as true.</param>
    /// <param name="state">Where an earlier run left off, perhaps under other limits, or null to begin.</param>
    /// <param name="keep">Is given the state after each iteration.</param>
    /// <param name="pool">The threads of the optimiser's own arithmetic.</param>
    /// <param name="cancellation">Stops it.</param>
    public async Task<InversionOutcome> RunAsync(
        IForwardOperator forward,
        AccurateSolver? accurate,
        OptimiserState? state,
        Func<OptimiserState, Task> keep,
        WorkerPool pool,
        CancellationToken cancellation)
    {
        forward = fitted.Of(forward);
        var steering = new CorrectedOperator(forward) { Check = state?.Check };
        using Descent optimiser = space.NeedsGradientsOnly
            ? new Lbfgs(problem, steering, pool) { PairsKept = PairsKept }
            : new GaussNewton(problem, steering, pool);
        var check = new FitCheck(job, fitted, problem, steering, optimiser, accurate);
        state = state is null ? null : await check.ReviewAsync(await optimiser.JudgeAsync(state, cancellation), cancellation);
        while (state?.Stop is null)
        {
            using var span = Telemetry.Spans.StartActivity("iteration")?.SetTag("fv.iteration", state?.Iterations.Length ?? 0);
            state = await (state is null ? optimiser.StartAsync(cancellation) : optimiser.StepAsync(state, cancellation));
            state = await check.ReviewAsync(state, cancellation);
            await keep(state);
        }

        state = await check.FinishAsync(state, cancellation);
        var model = optimiser.ModelOf(state);
        var result = ResultOf(model, state, state.Stop ?? StopReason.Stalled);
        if (job.Settings.Appraises)
        {
            using var span = Telemetry.Spans.StartActivity("appraisal");
            var vantage = await pool.RunAsync(() => SurveyVantage.Of(job.Simulation, space.Mesh), cancellation);
            var appraisal = await Appraisal.MeasureAsync(
                MisfitWeights.Robust(problem, state.Predicted), forward, model, vantage, pool, cancellation);
            result = result with { Sensitivity = [.. appraisal.Sensitivities], DoiIndex = [.. appraisal.DoiIndices] };
        }

        return new(result, fitted.ToData(state.Predicted), [.. Warnings(state)]) { Errors = ErrorsOf(state) };
    }

    /// <summary>What there is to show of a state without solving.</summary>
    public InversionOutcome Unfinished(OptimiserState state) => new(
        ResultOf(new ModelBounds(problem).ToModel(state.Model), state, StopReason.Unfinished),
        fitted.ToData(state.Predicted),
        [$"The inversion is unfinished. These are the model and the data of iteration {state.Iterations[^1].Number}, with no appraisal" +
            (job.ChecksFit && ErrorsOf(state).IsEmpty ? " and no check on finer meshes." : ".")])
    {
        Errors = ErrorsOf(state),
    };

    private static InverseProblem Pose(InversionJob job, ModelSpace space, double[] startModel)
    {
        var surveys = job.Simulation.Surveys;
        var observations = surveys.Select(survey => survey.Observed ?? throw new InputException(
            $"{survey.Origin?.File ?? "survey"}: the {survey.Method} survey has no observed values, so there is nothing to invert. " +
            "Give a value and an error for each row.")).ToArray();
        var fitted = new FittedValues(job.Simulation);
        var problem = new InverseProblem(
            space.Mesh,
            space.FreeCells,
            job.Reference is null ? startModel : space.ParametersOf(job.Reference),
            fitted.Of([.. observations.SelectMany(observed => observed.Values)]),
            fitted.Of([.. observations.SelectMany(observed => observed.StandardDeviations)]),
            job.Settings)
        {
            SmoothsByCell = space.SmoothsByCell,
            Components = space.Components,
            Epochs = space.Epochs.Length,
            HasChargeability = space.FindsChargeability,
            Nuisances = space.Nuisances.Length,
            Centred = Distortion.CentredParameters(job.Simulation, space),
            Surveys = fitted.Surveys,
            ComplexRuns = fitted.ComplexRuns,
            Start = job.Reference is null ? null : startModel,
            GroundShares = space.FreeGroundShares,
        };
        problem.Validate();
        return problem;
    }

    private static ImmutableArray<double> ErrorsOf(OptimiserState state) =>
        state.Check is { } check && check.Iteration == state.Iterations[^1].Number ? [.. check.Errors] : [];

    private InversionResult ResultOf(double[] model, OptimiserState state, StopReason stop)
    {
        EpochModel ModelOf(ModelSpace own) => new(
            own.Epochs[own.Epoch], [.. own.Conductivity(model)], own.Components == 1 ? [] : [.. own.Conductivity(model, component: 1)])
        {
            Chargeability = own.FindsChargeability ? [.. own.Chargeability(model)] : [],
        };
        EpochModel[] epochs = [.. space.Epochs.Select((_, epoch) => ModelOf(space with { Epoch = epoch }))];
        return new(space.Mesh, epochs[0].Conductivity, [.. space.FreeCells], state.Iterations, stop)
        {
            VerticalConductivity = epochs[0].VerticalConductivity,
            Chargeability = epochs[0].Chargeability,
            Epochs = epochs.Length > 1 ? [.. epochs] : [],
            Nuisances = [.. space.Nuisances.Select(one => new FoundNuisance(one, one.ValueIn(space, model)))],
            StartResistivity = start?.Resistivity,
        };
    }

    private IEnumerable<string> Warnings(OptimiserState state)
    {
        foreach (var warning in start is null ? [] : StartSearch.Warnings(job, space, start))
        {
            yield return warning;
        }

        if (state.Stop != StopReason.TargetReached)
        {
            yield return Shortfall(state);
        }
        else if (job.Settings.SeeksSmoothest && !state.IsStalled && state.Shaping?.Rounds < Descent.RoundsToSmooth)
        {
            yield return $"The model fits, but was still being smoothed at the limit of {job.Settings.Iterations} iterations. {RaiseLimit}";
        }
    }

    private string Shortfall(OptimiserState state) =>
        Invariant($"The inversion stopped at RMS {state.Iterations[^1].Rms:0.###}, short of its target {job.Settings.Target}: ") +
        (state.Stop == StopReason.IterationLimit
            ? $"it reached its limit of {job.Settings.Iterations} iterations. {RaiseLimit}"
            : FitCheck.HasGivenUp(state) ? "the meshes that steer it are too coarse for this model. Set mesh.accuracy to fine."
            : "no step lowered the misfit any further. Check the errors of the data, or widen inversion.region.");
}
