using Orleans.Fv.Inversion;
using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>What an inversion's models are solved with.</summary>
/// <param name="Plan">Its own.</param>
/// <param name="Forward">Gives that plan's data and sensitivities.</param>
/// <param name="Accurate">Gives better data; null takes those as true.</param>
/// <param name="Voltages">Serves the ip surveys; null without any.</param>
internal sealed record InversionSolvers(JobPlan Plan, IForwardOperator Forward, AccurateSolver? Accurate, IVoltageSolver? Voltages);

/// <summary>An inversion from its start to its result: first the conductivity, and then in that ground what ip surveys show.</summary>
internal sealed class InversionStages
{
    private readonly InversionJob job;
    private readonly ModelSpace space;
    private readonly PolarisationDriver? polarisation;
    private InversionDriver? conductivity;

    /// <param name="job">The job.</param>
    /// <param name="space">Its parameters.</param>
    /// <param name="start">What has been found of its uniform start, if it asks for one.</param>
    /// <exception cref="InputException">The job cannot be inverted.</exception>
    public InversionStages(InversionJob job, ModelSpace space, FoundStart? start = null)
    {
        (this.job, this.space) = (job, space);
        var isPolarisedAlone = job.Simulation.Surveys.All(survey => survey is DcSurvey { IsPolarised: true });
        if (isPolarisedAlone && job.Start is not null)
        {
            throw new InputException(
                "The resistivity of the start is auto, but ip data alone cannot tell it. Add the dc survey, or give the model a resistivity.");
        }

        conductivity = isPolarisedAlone ? null : new(job, space, start);
        polarisation = job.Voltages is { HasPolarised: true } voltages ? new(job, voltages, space) : null;
    }

    public FoundStart? Start => conductivity?.Start;

    public Optimiser Optimiser => space.NeedsGradientsOnly ? Optimiser.Lbfgs : Optimiser.GaussNewton;

    /// <inheritdoc cref="FitRun.PairsKept"/>
    public int PairsKept { get; set; } = Lbfgs.MostPairs;

    /// <summary>Makes a uniform start, if it has one, fit best on the inversion's own operator.</summary>
    public async Task RefineStartAsync(IForwardOperator forward, WorkerPool pool, CancellationToken cancellation) =>
        conductivity = conductivity is null ? null : await conductivity.WithRefinedStartAsync(forward, pool, cancellation);

    /// <param name="solvers">Solve its models.</param>
    /// <param name="state">Where an earlier run left off, perhaps under other limits.</param>
    /// <param name="keep">Is given the state after each iteration.</param>
    /// <param name="pool">The threads of the optimiser's own arithmetic.</param>
    /// <param name="cancellation">Stops it.</param>
    public async Task<InversionOutcome> RunAsync(
        InversionSolvers solvers, InversionState state, Func<InversionState, Task> keep, WorkerPool pool, CancellationToken cancellation)
    {
        FitRun Run(OptimiserState? from, Func<OptimiserState, InversionState> next) =>
            new(Optimiser, from, own => keep(state = next(own)), pool) { PairsKept = PairsKept };

        // A further step of the conductivity leaves nothing of the polarisation that was found in the one before.
        var outcome = conductivity is null
            ? AsGiven()
            : await conductivity.RunAsync(solvers.Forward, solvers.Accurate, Run(state.Resistivity, own => new(own, null)), cancellation);
        return polarisation is null ? outcome : await polarisation.RunAsync(
            outcome, solvers.Voltages!, solvers.Plan, Run(state.Polarisation, own => state with { Polarisation = own }), cancellation);
    }

    /// <summary>What there is to show of a state without solving.</summary>
    public InversionOutcome Unfinished(InversionState state)
    {
        var outcome = conductivity?.Unfinished(state.Resistivity!) ?? AsGiven();
        outcome = state.Polarisation is { } own ? polarisation!.Unfinished(outcome, own) : polarisation?.NotBegun(outcome) ?? outcome;
        var stage = polarisation is null ? "" : state.Polarisation is null ? " before the ip data were begun" : " of the ip data";
        return outcome with
        {
            Warnings =
            [
                $"The inversion is unfinished. These are the model and the data of iteration {state.Iterations[^1].Number}{stage}, with no " +
                    (job.ChecksFit && outcome.Errors.IsEmpty ? "appraisal and no check on finer meshes." : "appraisal."),
            ],
        };
    }

    /// <summary>The result of the plan's run, with an outcome's data in the order of the job's surveys.</summary>
    public JobResult Complete(JobResult ofPlan, InversionOutcome outcome) => ofPlan with
    {
        Data = [.. outcome.Predicted],
        TerrainFactors = [.. job.ToGiven(ofPlan.TerrainFactors)],
        Inversion = outcome.Result,
        ModellingErrors = outcome.Errors,
        Warnings = [.. ofPlan.Warnings, .. outcome.Warnings],
    };

    private InversionOutcome AsGiven() =>
        new(InversionDriver.ResultOf(space, space.Start), space.Start, new double[job.Voltages!.Places.Length]);
}
