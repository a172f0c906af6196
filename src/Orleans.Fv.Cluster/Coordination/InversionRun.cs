using Orleans.Fv.Inversion;
using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;
using static System.FormattableString;

namespace Orleans.Fv.Cluster;

/// <summary>Drives the optimiser from the newest whole checkpoint, and stores its state after every iteration.</summary>
internal sealed class InversionRun(
    RunContext context, InverseProblem problem, WorkerPool pool, StateCodec codec, Action<IterationRecord> report)
{
    /// <summary>The second is there in case the newest is damaged.</summary>
    public const int CheckpointsKept = 2;

    /// <exception cref="InputException">The job cannot be inverted.</exception>
    public static InverseProblem Pose(InversionJob job, ModelSpace space)
    {
        var observations = job.Simulation.Surveys.Select(survey => survey.Observed ?? throw new InputException(
            $"{survey.Origin?.File ?? "survey"}: the {survey.Method} survey has no observed values, so there is nothing to invert. " +
            "Give a value and an error for each row.")).ToArray();
        var ends = job.Simulation.Surveys.Select((_, index) => job.Simulation.Surveys.Take(index + 1).Sum(survey => survey.ValueCount));
        Range[] surveys = [.. job.Simulation.Surveys.Zip(ends, (survey, end) => (end - survey.ValueCount)..end)];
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
            Surveys = surveys,
            ComplexRuns = [.. surveys.Where((_, index) => job.Simulation.Surveys[index].ValuesPerRow == 2)],
            Start = job.Reference is null ? null : space.Start,
            GroundShares = space.FreeGroundShares,
        };
        problem.Validate();
        return problem;
    }

    public async Task<JobResult> RunAsync(Simulation simulation, CancellationToken cancellation)
    {
        var cells = codec.Fingerprint(new ModelCells(problem.Mesh, problem.FreeCells));
        var state = await RestoreAsync(cells);
        var forward = new FleetOperator(context.Fleet, context.Log);
        using Descent optimiser =
            context.Fleet.Plan.Space!.NeedsGradientsOnly ? new Lbfgs(problem, forward, pool) : new GaussNewton(problem, forward, pool);
        while (state?.Stop is null)
        {
            using var span = Telemetry.Spans.StartActivity("iteration")?.SetTag("fv.iteration", state?.Iterations.Length ?? 0);
            var before = state?.Iterations.Length;
            state = await (state is null ? optimiser.StartAsync(cancellation) : optimiser.StepAsync(state, cancellation));
            await context.Archive.AddCheckpointAsync(new InversionCheckpoint(cells, state, context.Log.ToArray(), context.Seconds));
            await context.Archive.KeepNewestCheckpointsAsync(CheckpointsKept);
            context.Board.Show(state.Iterations);
            if (state.Iterations.Length != before)
            {
                report(state.Iterations[^1]);
            }
        }

        var model = optimiser.ModelOf(state);
        using var appraising = problem.Settings.Appraises ? Telemetry.Spans.StartActivity("appraisal") : null;
        var appraisal = problem.Settings.Appraises
            ? await Appraisal.MeasureAsync(
            MisfitWeights.Robust(problem, state.Predicted), forward, model, PlanningContext.Sensors(simulation), pool, cancellation)
            : new([], []);
        var conductivity = context.Fleet.Plan.Space!.Conductivity(model);
        return context.Result(state.Predicted, state.Stop == StopReason.TargetReached ? [] : [Shortfall(state)]) with
        {
            Inversion = new(problem.Mesh, [.. conductivity], [.. problem.FreeCells], state.Iterations, state.Stop.Value)
            {
                VerticalConductivity = problem.Components == 1 ? [] : [.. context.Fleet.Plan.Space.Conductivity(model, 1)],
                Sensitivity = [.. appraisal.Sensitivities],
                DoiIndex = [.. appraisal.DoiIndices],
            },
        };
    }

    private async Task<OptimiserState?> RestoreAsync(string cells)
    {
        await foreach (var checkpoint in context.Archive.ReadCheckpointsAsync<InversionCheckpoint>())
        {
            if (checkpoint.Cells != cells)
            {
                throw new InputException(
                    "The stored inversion is on another mesh than this release designs for the job. " +
                    "Finish it with the release that began it, or use --restart.");
            }

            context.EarlierSeconds = checkpoint.Seconds;
            context.Log.Add(checkpoint.Solves);
            context.Board.Show(checkpoint.State.Iterations);
            return checkpoint.State;
        }

        return null;
    }

    private string Shortfall(OptimiserState state) =>
        Invariant($"The inversion stopped at RMS {state.Iterations[^1].Rms:0.###}, short of its target {problem.Settings.Target}: ") +
        (state.Stop == StopReason.IterationLimit
            ? $"it reached its limit of {problem.Settings.Iterations} iterations. Raise inversion.iterations."
            : "no step lowered the misfit any further. Check the errors of the data, or widen inversion.region.");
}
