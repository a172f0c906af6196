using System.Collections.Concurrent;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Cluster.Tests;

/// <summary>A linear method with one datum for each unit, which sees teeth of parameters that overlap those of the next unit.</summary>
public sealed record CombSurvey(string ProbeName, int Units) : Survey
{
    private const int Period = 1000, Step = 70, Tooth = 100;

    /// <summary>The memory limit of each solve, and how many values of its model had reached its silo.</summary>
    internal static ConcurrentQueue<(string Probe, long MemoryLimit, int Known)> Solves { get; } = new();

    internal override string Method => "comb";

    internal override int RowCount => Units;

    internal override int ValuesPerRow => 1;

    internal static double Slope(int unit, int parameter) => (parameter % Period) - (Step * unit) is >= 0 and < Tooth
        ? 1.1 + unit + (0.01 * (parameter % 13))
        : 0;

    private protected override Survey WithRows(int[] rows) => throw new NotSupportedException();

    internal override ISurveyPlanner CreatePlanner(PlanningContext context) => new Planner(this);

    private sealed class Planner(CombSurvey survey) : ISurveyPlanner
    {
        public void DesignModelMesh(TensorDesign design) => throw new NotSupportedException();

        public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space) =>
            Enumerable.Range(0, survey.Units).Select(index => new Unit(Probe.Named(survey.ProbeName), index, space!));
    }

    private sealed class Unit(Probe probe, int index, ModelSpace space) : WorkUnit
    {
        public override string Name => $"comb {index}";

        public override Mesh Mesh => space.Mesh;

        public override int[] DataIndices { get; } = [index];

        public override IndexRuns Seen => field ??= IndexRuns.Of(Enumerable.Range(0, space.Count).Where(at => Slope(index, at) != 0));

        public override UnitForecast Forecast(long memoryLimit) => new(SolverType.Direct, 1, PeakBytes: 1000, Seconds: 1);

        public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit)
        {
            probe.Solves.Enqueue((index, Numerics.Workers.Pool, previous is not null));
            Solves.Enqueue((probe.Name, memoryLimit, model!.Count(value => value != 0)));
            return new Solution(probe, index, model!);
        }
    }

    private sealed class Solution(Probe probe, int unit, double[] model) : UnitSolution
    {
        public override double[] Data => Multiply(model);

        public override long Bytes => 0;

        public override double[] Multiply(double[] modelVector) => [modelVector.Select((value, at) => Slope(unit, at) * value).Sum()];

        public override double[] MultiplyTransposed(double[] dataVector)
        {
            probe.BeforeProduct?.Invoke(unit);
            return [.. model.Select((_, at) => Slope(unit, at) * dataVector[0])];
        }

        public override SolveRecord[] TakeSolves() => [];

        public override void Dispose()
        {
        }
    }
}
