using System.Numerics.Tensors;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Benchmarks;

/// <summary>A method that costs next to nothing: each datum is the mean of an equal run of the parameters.</summary>
public sealed record SlabSurvey(int Slabs) : Survey
{
    internal override string Method => "slab";

    internal override int RowCount => Slabs;

    internal override int ValuesPerRow => 1;

    private protected override Survey WithRows(int[] rows) => throw new NotSupportedException();

    internal override ISurveyPlanner CreatePlanner(PlanningContext context) => new Planner(Slabs);

    private sealed class Planner(int slabs) : ISurveyPlanner
    {
        public void DesignModelMesh(TensorDesign design) => throw new NotSupportedException();

        public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space) => [new Unit(slabs, space!)];
    }

    private sealed class Unit(int slabs, ModelSpace space) : WorkUnit
    {
        public override string Name => "slabs";

        public override Mesh Mesh => space.Mesh;

        public override int[] DataIndices { get; } = [.. Enumerable.Range(0, slabs)];

        public override UnitForecast Forecast(long memoryLimit) =>
            new(SolverType.Direct, 1, sizeof(double) * (long)space.Count, Seconds: 1);

        public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit) => new Solution(slabs, model!);
    }

    private sealed class Solution : UnitSolution
    {
        private readonly int slabs;
        private readonly int width;

        public Solution(int slabs, double[] model)
        {
            (this.slabs, width) = (slabs, model.Length / slabs);
            Data = Multiply(model);
        }

        public override double[] Data { get; }

        public override long Bytes => 0;

        public override double[] Multiply(double[] modelVector) =>
            [.. Enumerable.Range(0, slabs).Select(slab => TensorPrimitives.Sum<double>(modelVector.AsSpan(slab * width, width)) / width)];

        public override double[] MultiplyTransposed(double[] dataVector)
        {
            var product = new double[slabs * width];
            for (var slab = 0; slab < slabs; slab++)
            {
                Array.Fill(product, dataVector[slab] / width, slab * width, width);
            }

            return product;
        }

        public override SolveRecord[] TakeSolves() => [];

        public override void Dispose()
        {
        }
    }
}
