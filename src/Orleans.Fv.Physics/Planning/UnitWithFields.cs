using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>A forward unit whose answer goes on with its fields at the cells' centres: by part, source, cell and component.</summary>
/// <param name="unit">One that can give fields.</param>
/// <param name="first">Where they begin in the job's vector.</param>
internal sealed class UnitWithFields(WorkUnit unit, int first) : WorkUnit
{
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
        var (values, cells) = (new double[DataIndices.Length], Fields.Mesh.CellCount);
        var (average, parts) = Fields.Frequency is null ? (Fields.Mesh.AverageNodeToCell, 1) : (Fields.Mesh.AverageEdgeToCell, 2);
        var (centred, components) = (new double[average.RowCount], average.RowCount / cells);
        using var solution = Fields.Solve(memoryLimit - Bytes, (source, own) =>
        {
            for (var part = 0; part < parts; part++)
            {
                average.Multiply(own.AsSpan(part * average.ColumnCount, average.ColumnCount), centred);
                var start = unit.DataIndices.Length + (((part * Fields.Sources.Length) + source) * centred.Length);
                for (var i = 0; i < centred.Length; i++)
                {
                    values[start + (i % cells * components) + (i / cells)] = centred[i];
                }
            }
        });
        solution.Data.CopyTo(values, 0);
        return new ForwardSolution(values, new List<SolveRecord>(solution.TakeSolves()));
    }
}
