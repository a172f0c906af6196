using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Benchmarks;

/// <summary>A unit whose answers have the true sizes, but which waits where another would compute.</summary>
/// <param name="space">The parameters.</param>
/// <param name="dataIndices">The places of its data.</param>
/// <param name="seen">The parameters that it sees.</param>
/// <param name="forecastSeconds">What placement expects of it.</param>
/// <param name="wait">Is called before each answer.</param>
internal sealed class WaitingUnit(ModelSpace space, int[] dataIndices, IndexRuns seen, double forecastSeconds, Action wait) : WorkUnit
{
    public override string Name => "waiting";

    public override Mesh Mesh => space.Mesh;

    public override int[] DataIndices => dataIndices;

    public override IndexRuns Seen => seen;

    // Of many units only a few of each kind are forecast, so units of different lengths must not look alike.
    public override int SourceCount => forecastSeconds.GetHashCode();

    public override UnitForecast Forecast(long memoryLimit) => new(SolverType.Direct, 1, PeakBytes: 1, forecastSeconds);

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit) => new Solution(this);

    private double[] Answer(int length)
    {
        wait();
        return new double[length];
    }

    private sealed class Solution(WaitingUnit unit) : UnitSolution
    {
        public override double[] Data => unit.Answer(unit.DataIndices.Length);

        public override long Bytes => 0;

        public override double[] Multiply(double[] modelVector) => Data;

        public override double[] MultiplyTransposed(double[] dataVector) => throw new NotSupportedException("Silos ask for packed terms.");

        public override double[] MultiplyTransposed(double[] dataVector, IndexRuns places) => unit.Answer(places.Count);

        public override SolveRecord[] TakeSolves() => [];

        public override void Dispose()
        {
        }
    }
}
