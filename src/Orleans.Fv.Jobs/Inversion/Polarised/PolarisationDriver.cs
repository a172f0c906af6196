using Orleans.Fv.Inversion;
using Orleans.Fv.Numerics;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>Finds the chargeability or the phase of ground whose resistivity is known.</summary>
internal sealed class PolarisationDriver
{
    private readonly InversionJob job;
    private readonly VoltageSurveys surveys;
    private readonly ModelSpace space;
    private readonly PolarisedRows rows;
    private readonly InverseProblem problem;

    /// <exception cref="InputException">The ip surveys cannot be inverted.</exception>
    public PolarisationDriver(InversionJob job, VoltageSurveys surveys, ModelSpace space)
    {
        Observations[] observations =
            [.. job.Simulation.Surveys.Where(survey => survey is DcSurvey { IsPolarised: true }).Select(InversionDriver.ObservationsOf)];
        double[] values = [.. observations.SelectMany(observed => observed.Values)];
        double[] deviations = [.. observations.SelectMany(observed => observed.StandardDeviations)];
        (this.job, this.surveys, this.space, rows) = (job, surveys, space, new(surveys, space, UniformStrength(values, deviations)));
        problem = Pose(values, deviations);
    }

    public int Count => rows.Given.Length;

    /// <param name="before">What the other surveys have given, or the model as it stands.</param>
    /// <param name="solver">Solves the voltages.</param>
    /// <param name="steering">The inversion's plan.</param>
    /// <param name="run">Where it begins, and what it runs with.</param>
    /// <param name="cancellation">Stops it.</param>
    public async Task<InversionOutcome> RunAsync(
        InversionOutcome before, IVoltageSolver solver, JobPlan steering, FitRun run, CancellationToken cancellation)
    {
        var exact = new ExactPolarisation(rows, solver, before.Model);
        var onFiner = await exact.AtRestAsync(isCheck: true, cancellation);
        var atRest = await exact.AtRestAsync(isCheck: false, cancellation);
        var forward = new PolarisationOperator(rows, await solver.SteeringAsync(cancellation), before.Model, atRest!, onFiner ?? atRest!);
        async Task<AccurateData?> CheckAsync(double[] model, CancellationToken stop) =>
            new(rows.Voltages.Select((await exact.SolveAsync(model, stop)).PolarisedAt).ToArray(), _ => []);

        // Its steps cost no solve, so nothing is saved by a check before their end.
        var (state, model) = await run.FitAsync(problem, forward, new(CheckAsync, ChecksWhenNear: false), cancellation);
        var outcome = With(before, state, model, state.Stop ?? StopReason.Stalled);
        if (job.Settings.Appraises)
        {
            outcome = outcome with { Result = await AppraisedAsync(outcome.Result, forward, state, model, run.Pool, cancellation) };
        }

        var accurate = await exact.SolveAsync(model, cancellation);
        var errors = accurate.IsChecked ? await ErrorsAsync(before, exact, model, steering, cancellation) : [];
        return outcome with
        {
            Predicted = WithAmplitudes(outcome.Predicted, accurate),
            Errors = [.. errors],
            Warnings = [.. before.Warnings, .. FitRun.Warnings(job.Settings, state, "The inversion of the ip data")],
        };
    }

    /// <summary>An outcome with the polarisation of a state, for which nothing is solved.</summary>
    public InversionOutcome Unfinished(InversionOutcome before, OptimiserState state) =>
        With(before, state, new ModelBounds(problem).ToModel(state.Model), StopReason.Unfinished) with { Errors = [] };

    /// <summary>An outcome whose ip data are those of ground without any polarisation.</summary>
    public InversionOutcome NotBegun(InversionOutcome before) =>
        before with { Predicted = Placed(before.Predicted, new double[Count]), Errors = [] };

    private InverseProblem Pose(double[] values, double[] deviations)
    {
        double[] ParametersOf(EarthModel earth)
        {
            var strengths = StrengthsIn(earth);
            return [.. space.Epochs.SelectMany(_ => space.FreeCells)
                .Select(cell => rows.Scale.ParameterOf(OrUniform(strengths[cell])))];
        }

        // Where the model gives none, there must be some to start from.
        double OrUniform(double strength) => strength > 0 ? strength : rows.Scale.Level;
        var start = ParametersOf(job.Simulation.Earth);
        var reference = job.Reference is { } other && other.IsChargeable() ? ParametersOf(other) : null;
        var next = 0;
        var settings = job.Settings with { Bounds = new InversionSettings().Bounds };
        var posed = new InverseProblem(space.Mesh, space.FreeCells, reference ?? start, values, deviations, settings)
        {
            SmoothsByCell = space.SmoothsByCell,
            Epochs = space.Epochs.Length,
            Surveys = [.. rows.Surveys.Select(survey => next..(next += survey.RowCount))],
            Start = reference is null ? null : start,
        };
        posed.Validate();
        return posed;
    }

    /// <summary>That of the median datum, unless it is lost in the noise.</summary>
    private static double UniformStrength(double[] values, double[] deviations)
    {
        const double OfNoise = 0.5, Least = 1e-5, Most = 0.5;
        static double Median(double[] numbers) => numbers.Order().ElementAt(numbers.Length / 2);
        var apparent = Math.Max(Median(values), OfNoise * Median(deviations)) / Polarisation.Milli;
        return apparent > Least ? -Math.Log(1 - Math.Min(apparent, Most)) : Least;
    }

    private double[] StrengthsIn(EarthModel earth) =>
        ModelSpace.LogRatios(rows.Kind.EarthAt(earth, shift: 1), rows.Kind.EarthAt(earth, shift: 0), space.Mesh);

    private InversionOutcome With(InversionOutcome before, OptimiserState state, double[] model, StopReason stop)
    {
        var (result, isPhase) = (before.Result, rows.Kind.Frequency is not null);
        var given = StrengthsIn(job.Simulation.Earth);
        EpochModel Polarised(EpochModel own, int epoch)
        {
            var strengths = given.Select((fixedValue, cell) => space.PlaceOfCell[cell] is >= 0 and var place
                ? rows.Scale.StrengthOf(model[(epoch * space.FreeCells.Length) + place])
                : fixedValue);
            return isPhase
                ? own with { Phase = [.. strengths.Select(phase => Polarisation.Milli * phase)] }
                : own with { Chargeability = [.. strengths.Select(ColeCole.ChargeabilityOf)] };
        }

        var first = Polarised(new("", [], []), epoch: 0);
        var ofOthers = before.FittedCount == 0 ? 0 : before.FittedCount * Math.Pow(result.Rms, 2);
        var squares = ofOthers + (Count * Math.Pow(state.Iterations[^1].Rms, 2));
        return before with
        {
            Predicted = Placed(before.Predicted, state.Predicted),
            Result = result with
            {
                Chargeability = first.Chargeability,
                Phase = first.Phase,
                Epochs = [.. result.Epochs.Select(Polarised)],
                Iterations = new InversionState(Resistivity: null, state).Iterations.InsertRange(0, result.Iterations),
                Stop = result.Stop == StopReason.TargetReached || stop == StopReason.Unfinished ? stop : result.Stop,
                Rms = Math.Sqrt(squares / (Count + before.FittedCount)),
            },
        };
    }

    /// <summary>
    /// The data feel a factor on a cell's q only where there is some, so it is uniform ground that is appraised: that of the mean q
    /// which they have seen.
    /// </summary>
    private async Task<InversionResult> AppraisedAsync(
        InversionResult result, IForwardOperator forward, OptimiserState state, double[] model, WorkerPool pool,
        CancellationToken cancellation)
    {
        var level = rows.Scale.ParameterOf(UniformStrength([state.Predicted.Average(Math.Abs)], problem.StandardDeviations));
        var seeing = job.Simulation with { Surveys = [.. rows.Surveys] };
        var vantage = await pool.RunAsync(() => SurveyVantage.Of(seeing, space.Mesh), cancellation);
        var (sensitivities, indices) = await Appraisal.MeasureAsync(
            MisfitWeights.Robust(problem, state.Predicted), forward, Array.ConvertAll(model, _ => level), vantage, pool, cancellation);
        return result.Sensitivity.IsEmpty
            ? result with { Sensitivity = [.. sensitivities], DoiIndex = [.. indices] }
            : result with { IpSensitivity = [.. sensitivities], IpDoiIndex = [.. indices] };
    }

    /// <summary>The correction also holds what the first order lacks, so these take an exact solve on the steering meshes.</summary>
    private async Task<double[]> ErrorsAsync(
        InversionOutcome before, ExactPolarisation exact, double[] model, JobPlan steering, CancellationToken cancellation)
    {
        var (fine, coarse) = (await exact.SolveAsync(model, cancellation), await exact.SolveRoughlyAsync(model, cancellation));
        var shares = CheckPlan.ErrorShares(steering);
        var own = Array.ConvertAll(rows.Voltages, place => shares[place] * Math.Abs(fine.PolarisedAt(place) - coarse.PolarisedAt(place)));
        return before.FittedCount == 0 ? own : before.Errors.IsEmpty ? [] : Placed([.. before.Errors], own);
    }

    /// <summary>An amplitude depends on the phases too, in the second order.</summary>
    private double[] WithAmplitudes(double[] predicted, PolarisedVoltages accurate)
    {
        var all = (double[])predicted.Clone();
        var amplitudes = surveys.Given.SurveyParts().Where(part => part.Survey is DcSurvey { IsPolarised: false, IsPlain: false });
        foreach (var (survey, first) in amplitudes)
        {
            for (var value = first; value < first + survey.RowCount; value++)
            {
                all[value] *= accurate.AmplitudeFactorAt(surveys.Places[value]);
            }
        }

        return all;
    }

    private double[] Placed(double[] all, double[] ofRows)
    {
        var placed = (double[])all.Clone();
        foreach (var (place, value) in rows.Given.Zip(ofRows))
        {
            placed[place] = value;
        }

        return placed;
    }
}
