using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>A unit of one scenario, whose answer is each of its values followed by the derivatives by the design's blocks.</summary>
/// <param name="unit">What is solved.</param>
/// <param name="prefix">Names the scenario.</param>
/// <param name="design">The design.</param>
/// <param name="space">The scenario's cells.</param>
/// <param name="shares">Those of each cell in the blocks.</param>
/// <param name="first">Where the scenario's table begins.</param>
internal sealed class SensitivityUnit(
    WorkUnit unit, string prefix, DesignSpace design, ModelSpace space, Lazy<(int Block, double Share)[][]> shares, int first) : WorkUnit
{
    private readonly int width = design.Blocks.Count + 1;

    public override string Name => prefix + unit.Name;

    public override Mesh Mesh => unit.Mesh;

    public override int[] DataIndices =>
        field ??= [.. unit.DataIndices.SelectMany(index => Enumerable.Range(first + (index * width), width))];

    private long TableBytes => sizeof(double) * (long)width * unit.DataIndices.Length;

    public override UnitForecast Forecast(long memoryLimit)
    {
        var forecast = unit.Forecast(memoryLimit - TableBytes);
        return forecast with { PeakBytes = forecast.PeakBytes + TableBytes, RightHandSides = forecast.RightHandSides + unit.ReceiverCount };
    }

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit)
    {
        using var solution = unit.Solve(space.Start, null, memoryLimit - TableBytes);
        var (table, one) = (new double[DataIndices.Length], new double[solution.Data.Length]);
        for (var value = 0; value < one.Length; value++)
        {
            (one[value], table[value * width]) = (1, solution.Data[value]);
            AddToBlocks(solution.MultiplyTransposed(one), table.AsSpan((value * width) + 1, width - 1));
            one[value] = 0;
        }

        return new ForwardSolution(table, [.. solution.TakeSolves()]);
    }

    private void AddToBlocks(double[] row, Span<double> blocks)
    {
        var (ofCells, spread) = (shares.Value, design.Job.Spread);
        for (var cell = 0; cell < row.Length; cell++)
        {
            foreach (var (block, share) in ofCells[cell])
            {
                blocks[block] += spread * share * row[cell];
            }
        }
    }
}
