using System.Collections.Immutable;
using Orleans.Fv.Inversion;
using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>What solves an inversion's models accurately.</summary>
/// <param name="Steering">The inversion's own plan.</param>
/// <param name="SolveAsync">Gives the data of a model on the meshes of its <see cref="CheckPlan"/>; null if those cannot be solved.</param>
internal sealed record AccurateSolver(JobPlan Steering, Func<double[], CancellationToken, Task<JobResult?>> SolveAsync);

/// <summary>Finds the conductivity: poses a job as a problem for an optimiser, and takes that to its end on any forward operator.</summary>
/// <param name="job">The job.</param>
/// <param name="space">Its parameters.</param>
/// <param name="start">What has been found of its uniform start, if it asks for one.</param>
/// <exception cref="InputException">The job cannot be inverted.</exception>
internal sealed class InversionDriver(InversionJob job, ModelSpace space, FoundStart? start = null)
{
    private readonly InverseProblem problem = Pose(job, space, job.Start is null
        ? space.Start
        : StartSearch.Parameters(job, space, (start ?? StartSearch.Provisional(job)).Resistivity));

    private readonly FittedValues fitted = new(job.Plain.Simulation);

    public FoundStart? Start => start;

    /// <summary>The same problem for a user to change and to solve.</summary>
    public FitProblem ToFitProblem(Observations observed) =>
        new(space.Mesh, [.. problem.Start ?? problem.Reference], observed, Scale: 1)
        {
            FreeCells = [.. space.FreeCells],
            Reference = problem.Start is null ? [] : [.. problem.Reference],
            Bounds = new(-Math.Log(job.Settings.Bounds.Max), -Math.Log(job.Settings.Bounds.Min)),
            Settings = job.Settings with { Bounds = new InversionSettings().Bounds },
            Origin = (problem, fitted),
        };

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
    /// <param name="run">Where it begins, and what it runs with.</param>
    /// <param name="cancellation">Stops it.</param>
    public async Task<InversionOutcome> RunAsync(
        IForwardOperator forward, AccurateSolver? accurate, FitRun run, CancellationToken cancellation)
    {
        (forward, var pool) = (fitted.Of(forward), run.Pool);
        var (state, model) = await run.FitAsync(problem, forward, accurate is null ? null : Checking(accurate), cancellation);
        var result = ResultOf(model, state, state.Stop ?? StopReason.Stalled);
        if (job.Settings.Appraises)
        {
            using var span = Telemetry.Spans.StartActivity("appraisal");
            var vantage = await pool.RunAsync(() => SurveyVantage.Of(job.Plain.Simulation, space.Mesh), cancellation);
            var appraisal = await Appraisal.MeasureAsync(
                MisfitWeights.Robust(problem, state.Predicted), forward, model, vantage, pool, cancellation);
            result = result with
            {
                Sensitivity = [.. appraisal.Sensitivities],
                DoiIndex = [.. appraisal.DoiIndices],
                IpSensitivity = [.. appraisal.OfChargeability?.Sensitivities ?? []],
                IpDoiIndex = [.. appraisal.OfChargeability?.DoiIndices ?? []],
            };
        }

        var ofValues = ExtremeValues.Warnings(result, problem.Reference);
        string[] ofStart = start is null ? [] : [.. StartSearch.Warnings(job, space, start)];
        return Outcome(result, model, state) with
        {
            Warnings = [.. ofStart, .. FitRun.Warnings(job.Settings, state, "The inversion"), .. ofValues],
        };
    }

    /// <summary>What there is to show of a state without solving.</summary>
    public InversionOutcome Unfinished(OptimiserState state)
    {
        var model = new ModelBounds(problem).ToModel(state.Model);
        return Outcome(ResultOf(model, state, StopReason.Unfinished), model, state);
    }

    /// <exception cref="InputException">It has none.</exception>
    public static Observations ObservationsOf(Survey survey) => survey.Observed ?? throw new InputException(
        $"{survey.Origin?.File ?? "survey"}: the {survey.Method} survey has no observed values, so there is nothing to invert. " +
        "Give a value and an error for each row.");

    /// <summary>The result that stands for some parameters, without a history.</summary>
    public static InversionResult ResultOf(ModelSpace space, double[] model)
    {
        EpochModel ModelOf(ModelSpace own) => new(
            own.Epochs[own.Epoch], [.. own.Conductivity(model)], own.Components == 1 ? [] : [.. own.Conductivity(model, component: 1)])
        {
            Chargeability = own.FindsChargeability ? [.. own.Chargeability(model)] : [],
        };
        EpochModel[] epochs = [.. space.Epochs.Select((_, epoch) => ModelOf(space with { Epoch = epoch }))];
        return new(space.Mesh, epochs[0].Conductivity, [.. space.FreeCells], [], StopReason.TargetReached)
        {
            VerticalConductivity = epochs[0].VerticalConductivity,
            Chargeability = epochs[0].Chargeability,
            Epochs = epochs.Length > 1 ? [.. epochs] : [],
            Nuisances = [.. space.Nuisances.Select(one => new FoundNuisance(one, one.ValueIn(space, model)))],
        };
    }

    private static InverseProblem Pose(InversionJob job, ModelSpace space, double[] startModel)
    {
        var observations = job.Plain.Simulation.Surveys.Select(ObservationsOf).ToArray();
        var fitted = new FittedValues(job.Plain.Simulation);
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

    private InversionResult ResultOf(double[] model, OptimiserState state, StopReason stop) =>
        ResultOf(space, model) with { Iterations = state.Iterations, Stop = stop, StartResistivity = start?.Resistivity };

    private InversionOutcome Outcome(InversionResult result, double[] model, OptimiserState state) =>
        new(result, model, job.ToGiven(fitted.ToData(state.Predicted)))
        {
            Errors = [.. job.ToGiven(ErrorsOf(state))],
            FittedCount = problem.Observed.Length,
        };

    /// <summary>Soundings are checked only at the end, since a check costs them more than the step that it might save.</summary>
    private AccurateFit Checking(AccurateSolver solver)
    {
        double[] ErrorsLeft(double[] correction)
        {
            var ofData = fitted.ToData(correction);
            var sizes = from part in job.Plain.Simulation.SurveyParts()
                        let own = ofData[part.First..(part.First + part.Survey.ValueCount)]
                        from size in Datum.Distances(own, new double[own.Length], part.Survey.ValuesPerRow)
                        select size;
            return [.. sizes.Zip(CheckPlan.ErrorShares(solver.Steering), (size, share) => share * size)];
        }

        async Task<AccurateData?> SolveAsync(double[] model, CancellationToken cancellation) =>
            await solver.SolveAsync(model, cancellation) is { } found
                ? new(fitted.Of([.. found.Data]), found.ModellingErrors.IsEmpty ? ErrorsLeft : _ => [.. found.ModellingErrors])
                : null;
        return new(SolveAsync, ChecksWhenNear: !CheckPlan.HasSoundings(solver.Steering));
    }
}
