using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>The data of a forward run: a weighted sum of the answers on one mesh or more.</summary>
internal sealed class DcForwardUnit(
    string name, int[] dataIndices, Mesh mesh, (DcProblem Problem, double Weight)[] parts, SolverType solverType) : WorkUnit
{
    public override string Name => name;

    public override Mesh Mesh => mesh;

    public override int[] DataIndices => dataIndices;

    public override FieldPlan Fields =>
        new(parts[^1].Problem.Operator.Mesh, Array.ConvertAll(parts[^1].Problem.Layout.Electrodes, RowFacts.Name), null, Solve);

    public override UnitForecast Forecast(long memoryLimit)
    {
        var forecasts = Array.ConvertAll(parts, part => part.Problem.Forecast(solverType, part.Problem.Layout.SourceCount, memoryLimit));
        return forecasts.MaxBy(forecast => forecast.PeakBytes)! with
        {
            RightHandSides = forecasts.Sum(forecast => forecast.RightHandSides),
            Seconds = forecasts.Sum(forecast => forecast.Seconds),
        };
    }

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit) => Solve(memoryLimit, keep: null);

    private ForwardSolution Solve(long memoryLimit, Action<int, double[]>? keep)
    {
        var (data, records) = (new double[dataIndices.Length], new List<SolveRecord>());
        foreach (var (problem, weight) in parts)
        {
            var conductivity = problem.PaintStart();
            problem.Calibrate(conductivity, memoryLimit);
            var solved = problem.Solve(conductivity, solverType, memoryLimit, new(), problem == parts[^1].Problem ? keep : null);
            data = [.. data.Zip(solved.Data, (sum, value) => sum + (weight * value))];
            records.AddRange(solved.Records);
        }

        return new ForwardSolution(data, records);
    }
}
