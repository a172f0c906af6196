using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Benchmarks;

/// <summary>A unit whose answers have the true sizes, but which waits once in each step where another would compute.</summary>
/// <param name="space">The parameters.</param>
/// <param name="dataIndices">The places of its data.</param>
/// <param name="seen">The parameters that it sees.</param>
/// <param name="share">Its part of the units' seconds in a step.</param>
/// <param name="current">The step in hand, or null for no wait.</param>
internal sealed class WaitingUnit(ModelSpace space, int[] dataIndices, IndexRuns seen, double share, Func<Step?> current) : WorkUnit
{
    // Long beside the overhead that placement reckons for each unit, as the true units are.
    private const double SecondsOfAll = 1e4;

    private Step? last;

    public override string Name => "waiting";

    public override Mesh Mesh => space.Mesh;

    public override int[] DataIndices => dataIndices;

    public override IndexRuns Seen => seen;

    // Of many units only a few of each kind are forecast, so units of different lengths must not look alike.
    public override int SourceCount => share.GetHashCode();

    public override UnitForecast Forecast(long memoryLimit) => new(SolverType.Direct, 1, PeakBytes: 1, share * SecondsOfAll);

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit) => new Solution(this);

    private double[] Answer(int length)
    {
        if (current() is { } step && !ReferenceEquals(step, last))
        {
            Pause.For(share * (last = step).UnitSeconds);
        }

        return new double[length];
    }

    private sealed class Solution(WaitingUnit unit) : UnitSolution
    {
        public override double[] Data => unit.Answer(unit.DataIndices.Length);

        public override long Bytes => 0;

        public override double[] Multiply(double[] modelVector) => Data;

        public override double[] MultiplyTransposed(double[] dataVector) => throw new NotSupportedException("Silos ask for packed terms.");

        public override (IndexRuns Places, double[] Values) MultiplyTransposedPacked(double[] dataVector) =>
            (unit.Seen, unit.Answer(unit.Seen.Count));

        public override SolveRecord[] TakeSolves() => [];

        public override void Dispose()
        {
        }
    }
}
