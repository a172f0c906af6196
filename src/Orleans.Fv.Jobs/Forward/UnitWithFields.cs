using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>A forward unit whose answer goes on with its fields at the cells' centres.</summary>
/// <param name="unit">One that can give fields.</param>
/// <param name="first">Where they begin in the job's vector.</param>
internal sealed class UnitWithFields(WorkUnit unit, int first) : WorkUnit
{
    public WorkUnit WithoutFields => unit;

    public int First => first;

    public override FieldPlan Fields { get; } = unit.Fields!;

    public override string Name => unit.Name;

    public override Mesh Mesh => unit.Mesh;

    public override int[] DataIndices => field ??= [.. unit.DataIndices, .. Enumerable.Range(first, (int)Fields.Count)];

    // The fields, their copies on the way to the coordinator, and the matrix that averages them.
    private long Bytes => (4 * sizeof(double) * Fields.Count) + (500L * Fields.Mesh.CellCount);

    public override UnitForecast Forecast(long memoryLimit)
    {
        var forecast = unit.Forecast(memoryLimit - Bytes);
        return forecast with { PeakBytes = forecast.PeakBytes + Bytes };
    }

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit)
    {
        var values = new double[DataIndices.Length];
        using var solution = Fields.Solve(memoryLimit - Bytes, values, first: unit.DataIndices.Length);
        solution.Data.CopyTo(values, 0);
        return new ForwardSolution(values, solution.TakeSolves(), solution.TerrainData, solution.TransformErrors);
    }
}
