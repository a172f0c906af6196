using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>A unit whose answer goes on with the error of each of its data, and with how its refinement ended.</summary>
/// <param name="answering">Gives the data, and perhaps fields after them.</param>
/// <param name="unit">The same without the fields.</param>
/// <param name="rows">The row of each of its data in their survey.</param>
/// <param name="width">The values of a datum.</param>
/// <param name="places">Where its errors, and then its <see cref="Notes"/>, stand in the job's vector.</param>
internal sealed class EstimatedUnit(WorkUnit answering, SurveyUnit unit, int[] rows, int width, int[] places) : WorkUnit
{
    /// <summary>The numbers after the errors: the refined cells, and 1 if the memory ended the refinement.</summary>
    public const int Notes = 2;

    /// <summary>Null without a tolerance.</summary>
    public Refinement? Refinement { get; init; }

    /// <summary>
    /// Plans the rows on meshes that follow the model, where the unit's own are given or do not. Coarser copies of such a mesh would
    /// share its faults. Null for the usual designed meshes.
    /// </summary>
    public RowPlanner? Referee { get; init; }

    public override string Name => unit.Name;

    public override Mesh Mesh => unit.Mesh;

    public override int[] DataIndices => field ??= [.. answering.DataIndices, .. places];

    public override int SourceCount => unit.SourceCount;

    public override int ReceiverCount => unit.ReceiverCount;

    private SurveyUnit[] References => field ??= Referee?.Plan(rows) ?? [];

    public override UnitForecast Forecast(long memoryLimit)
    {
        var own = answering.Forecast(memoryLimit);
        var references = Array.ConvertAll(References, reference => reference.Forecast(memoryLimit));
        var peak = references.Append(own).Max(one => one.PeakBytes);
        var compared = Referee is null ? own.Seconds : references.Sum(one => one.Seconds);
        return own with
        {
            PeakBytes = Refinement is null ? peak : Math.Max(peak, memoryLimit),
            Seconds = own.Seconds + references.Sum(one => one.Seconds) + (MeshComparison.Cost * compared),
        };
    }

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit)
    {
        // The small meshes go first, so that what they leave in memory is small too.
        var compare = Referee is null ? MeshComparison.Prepare(unit, width, model, memoryLimit) : PrepareReferences(model, memoryLimit);
        Estimate estimate;
        double[] fields;
        using (var solution = answering.Solve(model, previous: null, memoryLimit))
        {
            (estimate, fields) = (compare(solution), solution.Data[unit.DataIndices.Length..]);
        }

        estimate = Refinement?.Improve(estimate, rows, model, memoryLimit) ?? estimate;
        double[] errors = Array.ConvertAll(estimate.Errors, error => double.IsFinite(error) ? error : ErrorOutput.Unknown);
        return new ForwardSolution(
            [.. estimate.Values, .. fields, .. errors, estimate.RefinedCells, estimate.RanOutOfMemory ? 1 : 0],
            estimate.Solves,
            estimate.TerrainData);
    }

    private Func<UnitSolution, Estimate> PrepareReferences(double[]? model, long memoryLimit)
    {
        var (values, errors) = (new double[rows.Length * width], new double[rows.Length * width]);
        foreach (var reference in References)
        {
            var estimate = MeshComparison.Solve(reference, width, model, memoryLimit);
            foreach (var (index, place) in reference.DataIndices.Index())
            {
                (values[place], errors[place]) = (estimate.Values[index], estimate.Errors[index]);
            }
        }

        return solution =>
        {
            var own = solution.Data[..values.Length];
            double[] stated = [.. Datum.Distances(own, values, width).Zip(errors, (apart, doubt) => apart + doubt)];
            return new(own, stated, solution.TakeSolves()) { TerrainData = solution.TerrainData };
        };
    }
}
