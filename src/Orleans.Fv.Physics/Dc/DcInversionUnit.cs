using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>The data of an inversion, with the field of every electrode kept for the sensitivities.</summary>
internal sealed class DcInversionUnit(string name, int[] dataIndices, Mesh mesh, DcProblem problem, ModelSpace space, SolverType solverType)
    : WorkUnit
{
    // Rough costs in passes over one field, and the products that a Gauss-Newton step takes.
    private const double PassesForARow = 40;
    private const double PassesForASource = 6;
    private const double ProductsInAStep = 60;

    public override string Name => name;

    public override Mesh Mesh => mesh;

    public override int[] DataIndices => dataIndices;

    private ModelMap Map => field ??= new(space, problem.Operator.Mesh);

    private long FieldBytes => FieldJacobian.BytesFor(problem);

    private long RowBytes => JacobianRows.BytesFor(dataIndices.Length, Map.Parameters.Length);

    public override UnitForecast Forecast(long memoryLimit)
    {
        var forecast = problem.Forecast(solverType, problem.Layout.Electrodes.Length, memoryLimit - FieldBytes, willRoughen: true);
        return forecast with { PeakBytes = FieldBytes + Math.Max(forecast.PeakBytes, StoresRows(memoryLimit) ? RowBytes : 0) };
    }

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit)
    {
        if (FieldBytes >= memoryLimit)
        {
            var sizes = FormattableString.Invariant($"need {FieldBytes / 1e9:G3} GB where {memoryLimit / 1e9:G3} GB are allowed");
            throw new ComputationException($"The fields of {name} {sizes}. Raise --memory, or use a coarser mesh.");
        }

        var start = problem.PaintStart();
        problem.Calibrate(start, memoryLimit);
        var conductivity = Map.Conductivity(start, model ?? space.Start);
        var experience = (previous as DcSolution)?.Experience.Copy() ?? new();
        var fields = new FieldJacobian(problem, Map, ModelMap.Derivative(conductivity, start));
        try
        {
            var (data, records) = problem.Solve(conductivity, solverType, memoryLimit - FieldBytes, experience, fields.Keep);
            return new DcSolution(data, records, experience, Map, fields, StoresRows(memoryLimit));
        }
        catch
        {
            fields.Dispose();
            throw;
        }
    }

    /// <summary>Rows take long to make, but multiply faster than the fields when there are few data or few parameters.</summary>
    private bool StoresRows(long memoryLimit)
    {
        var layout = problem.Layout;
        var byFields = ProductsInAStep * ((PassesForASource * layout.SourceCount) + layout.Pairs.Length + PassesForARow);
        var byRows = layout.DataCount * (PassesForARow + (ProductsInAStep * Map.Parameters.Length / problem.Operator.Mesh.NodeCount * 2));
        return !space.NeedsEachRow && byRows < byFields && FieldBytes + RowBytes <= memoryLimit;
    }
}
