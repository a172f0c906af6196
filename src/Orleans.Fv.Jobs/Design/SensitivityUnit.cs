using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>A unit of one earth, whose answer is each of its values followed by the derivatives by the design's blocks.</summary>
/// <param name="unit">What is solved.</param>
/// <param name="prefix">Names the earth.</param>
/// <param name="space">The earth's cells; null for a unit of a forward run.</param>
/// <param name="blocks">Null if the values alone are wanted.</param>
/// <param name="first">Where the earth's table begins.</param>
internal sealed class SensitivityUnit(WorkUnit unit, string prefix, ModelSpace? space, BlockSums? blocks, int first) : WorkUnit
{
    private readonly int width = (blocks?.Count ?? 0) + 1;

    /// <summary>Where a table of the values alone begins that it fills too; null for none.</summary>
    public int? FirstOfCopy { get; init; }

    public override string Name => prefix + unit.Name;

    public override Mesh Mesh => unit.Mesh;

    public override int[] DataIndices => field ??=
    [
        .. unit.DataIndices.SelectMany(index => Enumerable.Range(first + (index * width), width)),
        .. FirstOfCopy is { } copy ? unit.DataIndices.Select(index => copy + index) : [],
    ];

    private long TableBytes => sizeof(double) * (long)width * unit.DataIndices.Length;

    public override UnitForecast Forecast(long memoryLimit)
    {
        var forecast = unit.Forecast(memoryLimit - TableBytes);
        return forecast with
        {
            PeakBytes = forecast.PeakBytes + TableBytes,
            RightHandSides = forecast.RightHandSides + (blocks is null ? 0 : unit.ReceiverCount),
        };
    }

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit)
    {
        using var solution = unit.Solve(space?.Start, null, memoryLimit - TableBytes);
        var (table, one) = (new double[DataIndices.Length], new double[solution.Data.Length]);
        for (var value = 0; value < one.Length; value++)
        {
            (one[value], table[value * width]) = (1, solution.Data[value]);
            blocks?.Add(solution.MultiplyTransposed(one), table.AsSpan((value * width) + 1, width - 1));
            one[value] = 0;
        }

        if (FirstOfCopy is not null)
        {
            solution.Data.CopyTo(table, width * one.Length);
        }

        return new ForwardSolution(table, [.. solution.TakeSolves()]);
    }
}
