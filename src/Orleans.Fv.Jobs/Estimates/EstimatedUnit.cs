using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>A unit whose answer goes on with the error of each of its data, and with how its refinement ended.</summary>
/// <param name="answering">Gives the data, and perhaps fields after them.</param>
/// <param name="unit">The same without the fields.</param>
/// <param name="rows">The row of each of its data in their survey.</param>
/// <param name="width">The values of a datum.</param>
/// <param name="places">Where its errors, and then its <see cref="Notes"/>, stand in the job's vector.</param>
internal sealed class EstimatedUnit(WorkUnit answering, WorkUnit unit, int[] rows, int width, int[] places) : WorkUnit
{
    /// <summary>With a tolerance, the numbers after the errors: the refined cells, and 1 if the memory ended the refinement.</summary>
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

    public override Work Work => IsDivisible ? unit.Work : unit.Work with { Repeated = unit.Work.Total };

    /// <summary>Meshes that are designed for its rows would change with them, and fields are given whole.</summary>
    private bool IsDivisible => Refinement is null && Referee is null && answering == unit;

    private WorkUnit[] References => field ??= Referee?.Plan(rows) ?? [];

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
        var rivals = Referee is null ? MeshComparison.SolveRivals(unit, model, memoryLimit) : [];
        var compare = Referee is null ? own => MeshComparison.Compare(unit, width, own, rivals) : PrepareReferences(model, memoryLimit);
        Estimate estimate;
        double[] fields;
        using (var solution = answering.Solve(model, previous: null, memoryLimit))
        {
            (estimate, fields) = (compare(solution), solution.Data[unit.DataIndices.Length..]);
        }

        estimate = Refinement?.Improve(estimate, rows, model, memoryLimit) ?? estimate;
        return new ForwardSolution(Answer(estimate, fields), estimate.Solves, estimate.TerrainData);
    }

    public override Division Divide(int count, int firstSlot)
    {
        var plain = IsDivisible ? unit.Divide(count, firstSlot: 0) : new([this]);
        if (plain.Joint is not null)
        {
            return RivalledPiece.Divide(plain, firstSlot, (own, rivals) => Answer(MeshComparison.Compare(unit, width, own, rivals), []));
        }

        var positions = unit.DataIndices.Index().ToDictionary(one => one.Item, one => one.Index);
        EstimatedUnit Estimated(WorkUnit piece)
        {
            var own = Array.ConvertAll(piece.DataIndices, index => positions[index]);
            return new(piece, piece, [.. own.Chunk(width).Select(datum => rows[datum[0] / width])], width, [.. own.Select(i => places[i])]);
        }

        return plain.Pieces.Length == 1 ? new([this]) : new([.. plain.Pieces.Select(Estimated)]);
    }

    private double[] Answer(Estimate estimate, double[] fields) =>
    [
        .. estimate.Values,
        .. fields,
        .. estimate.Errors.Select(error => double.IsFinite(error) ? error : ErrorOutput.Unknown),
        .. Refinement is null ? Array.Empty<double>() : [estimate.RefinedCells, estimate.RanOutOfMemory ? 1 : 0],
    ];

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
