using Orleans.Fv.Inversion;
using Orleans.Fv.Numerics;
using static System.FormattableString;
using static Orleans.Fv.Physics.SimulationChecks;

namespace Orleans.Fv.Jobs;

/// <summary>Poses a user's <see cref="FitProblem"/> for the optimisers, and takes it to its end as a job's is.</summary>
internal sealed class FitDriver(FitProblem given)
{
    // Far above the error of an iterative solve, and far below that of a wrong sign, factor or index.
    private const double MostAdjointError = 0.01;

    /// <summary>A job's structure holds for its parameters, or for its data, as long as the user has not changed their number.</summary>
    private InverseProblem? OfModel => given.Origin?.Problem is { } job && job.Reference.Length == given.Start.Length &&
        job.Mesh == given.Mesh && given.FreeCells.SequenceEqual(job.FreeCells) ? job : null;

    private FittedValues? Fitted =>
        given.Origin?.Fitted is { } fitted && fitted.AllValues == given.Observed.Values.Length ? fitted : null;

    public async Task<FitResult> RunAsync(IDataOperator own, IProgress<IterationRecord>? progress, CancellationToken cancellation)
    {
        var problem = Pose();
        var scaled = new ScaledOperator(own, given.Scale, given.Observed.Values.Length);
        var forward = Fitted?.Of(scaled) ?? scaled;
        var (reported, mismatch) = (0, (double?)null);
        async Task ReportAsync(OptimiserState state)
        {
            mismatch ??= await AdjointErrorAsync(problem, forward, new ModelBounds(problem).ToModel(state.Model), cancellation);
            for (; reported < state.Iterations.Length; reported++)
            {
                progress?.Report(state.Iterations[reported]);
            }
        }

        using var pool = new WorkerPool(Environment.ProcessorCount);
        var run = new FitRun(given.Settings.Optimiser, from: null, ReportAsync, pool);
        var (last, model) = await run.FitAsync(problem, forward, accurate: null, cancellation);
        return new()
        {
            Model = [.. scaled.Scaled(model)],
            Data = [.. Fitted?.ToData(last.Predicted) ?? last.Predicted],
            Iterations = last.Iterations,
            Stop = last.Stop ?? StopReason.Stalled,
            Warnings = [.. Warnings(last, mismatch, scaled.LastFailure)],
        };
    }

    /// <summary>The relative difference of w·(J v) and v·(Jᵀ w), for the w that makes the first a sum of squares.</summary>
    private static async Task<double> AdjointErrorAsync(
        InverseProblem problem, IForwardOperator forward, double[] model, CancellationToken cancellation)
    {
        var random = new Random(1);
        var direction = Array.ConvertAll(model, _ => random.NextDouble() - 0.5);
        var weights = Array.ConvertAll(problem.StandardDeviations, error => 1 / (error * error));
        var (image, normal) = await forward.MultiplyNormalAsync(model, direction, weights, cancellation);
        var (onData, onModel) = (image.Times(weights).Dot(image), direction.Dot(normal));
        return onData == onModel ? 0 : Math.Abs(onData - onModel) / Math.Max(onData, Math.Abs(onModel));
    }

    private IEnumerable<string> Warnings(OptimiserState state, double? mismatch, string? failure)
    {
        var (target, limit) = (given.Settings.Target, given.Settings.Iterations);
        if (mismatch > MostAdjointError)
        {
            yield return "The operator's two products are not each other's transposes: w·(J v) and v·(Jᵀ w) differ by " +
                Invariant($"{mismatch:0 %} at the start. Check both against differences of PredictAsync.");
        }

        if (state.Stop != StopReason.TargetReached)
        {
            yield return Invariant($"The fit stopped at RMS {state.Iterations[^1].Rms:0.###}, short of its target {target}: ") +
                (state.Stop == StopReason.IterationLimit
                    ? $"it reached its limit of {limit} iterations. Raise that, or the Scale if the steps are short."
                    : "no step lowered the misfit any further. Check the errors, the bounds, the Scale and the operator's products.") +
                (failure is null ? "" : $" A step failed: {failure}");
        }
        else if (FitRun.WasStillSmoothing(given.Settings, state))
        {
            yield return $"The model fits, but was still being smoothed at the limit of {limit} iterations. Raise that.";
        }
    }

    private InverseProblem Pose()
    {
        CheckShapes();
        double[] Unscaled(IEnumerable<double> model) => [.. model.Select(value => value / given.Scale)];
        double[] Measured(IEnumerable<double> data) => Fitted?.Of([.. data]) ?? [.. data];
        int[] cells = given.FreeCells.IsEmpty ? [.. Enumerable.Range(0, given.Mesh.CellCount)] : [.. given.FreeCells];
        var structure = OfModel ?? new(given.Mesh, cells, [], [], [], given.Settings);
        var problem = structure with
        {
            Reference = Unscaled(given.Reference.IsEmpty ? given.Start : given.Reference),
            Start = given.Reference.IsEmpty ? null : Unscaled(given.Start),
            Observed = Measured(given.Observed.Values),
            StandardDeviations = Measured(given.Observed.StandardDeviations),
            Surveys = Fitted?.Surveys ?? [],
            ComplexRuns = Fitted?.ComplexRuns ?? [],
            Settings = given.Settings,
            ParameterBounds = new(given.Bounds.Min / given.Scale, given.Bounds.Max / given.Scale),
            GroundShares = structure.GroundShares?.Select(share => Math.Pow(share, 1 / given.Scale)).ToArray(),
        };
        CheckValues(problem, nameof(given.Start), given.Start);
        CheckValues(problem, nameof(given.Reference), given.Reference.IsEmpty ? given.Start : given.Reference);
        problem.Validate();
        return problem;
    }

    private void CheckShapes()
    {
        var (mesh, (values, errors)) = (given.Mesh, given.Observed);
        Require(mesh.Dimension == 3, $"The mesh has {mesh.Dimension} axes. Give it three, with z up; a section has one cell across.");
        Require(
            given.Scale > 0 && double.IsFinite(given.Scale),
            $"Scale is {given.Scale}. Give the size of a strong anomaly in the model's unit, or 1 for a logarithm.");
        Require(
            given.Bounds.Min < given.Bounds.Max, $"Bounds runs from {given.Bounds.Min} to {given.Bounds.Max}. Give the lower one first.");
        Require(
            given.Settings.Bounds == new InversionSettings().Bounds,
            $"Settings.Bounds are resistivities, of which an operator knows nothing. Set the problem's Bounds, in the model's unit.");
        Require(values.Length == errors.Length, $"There are {values.Length} observed values and {errors.Length} errors. Give one each.");
        var seen = new HashSet<int>();
        foreach (var cell in given.FreeCells.Where(cell => cell < 0 || cell >= mesh.CellCount || !seen.Add(cell)))
        {
            throw new InputException($"FreeCells has {cell} twice, or outside the mesh. Name each once, from 0 to {mesh.CellCount - 1}.");
        }
    }

    private void CheckValues(InverseProblem problem, string name, IReadOnlyList<double> model)
    {
        var count = problem.CellParameters + problem.Nuisances;
        Require(model.Count == count, $"{name} has {model.Count} values. Give {count}, one for each free cell.");
        foreach (var (index, value) in model.Index().Where(one => !double.IsFinite(one.Item)))
        {
            throw new InputException(Invariant($"{name} is {value} at index {index}. Give a finite value."));
        }

        if (new ModelBounds(problem).FirstOutside([.. model.Select(value => value / given.Scale)]) is { } outside)
        {
            var (low, high) = given.Bounds;
            throw new InputException(
                Invariant($"{name} is {model[outside]} at index {outside}, outside the Bounds {low} to {high}. Widen them."));
        }
    }
}
