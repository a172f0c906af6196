using System.Runtime.InteropServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Benchmarks;

/// <summary>A true unit that reports the processor time of its work. All such units take turns, as if each had a core to itself.</summary>
internal sealed partial class TimedUnit(WorkUnit unit, Action<double> report) : WorkUnit
{
    private const int ThreadClock = 3;

    private static readonly Lock Turn = new();

    public override string Name => unit.Name;

    public override Mesh Mesh => unit.Mesh;

    public override int[] DataIndices => unit.DataIndices;

    public override int SourceCount => unit.SourceCount;

    public override int ReceiverCount => unit.ReceiverCount;

    public override IndexRuns? Seen => unit.Seen;

    public override Work Work => unit.Work;

    public override Division Divide(int count, int firstSlot) => unit.Divide(count, firstSlot);

    public override UnitForecast Forecast(long memoryLimit) => unit.Forecast(memoryLimit);

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit) =>
        new Solution(this, Timed(() => unit.Solve(model, (previous as Solution)?.Inner, memoryLimit)));

    [LibraryImport("libc", EntryPoint = "clock_gettime"), DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int ReadClock(int clock, Span<long> secondsAndNanoseconds);

    private static double ThreadSeconds()
    {
        Span<long> time = stackalloc long[2];
        return ReadClock(ThreadClock, time) == 0 ? time[0] + (1e-9 * time[1])
            : throw new PlatformNotSupportedException("Timing needs Linux.");
    }

    private T Timed<T>(Func<T> work)
    {
        lock (Turn)
        {
            var (began, paused, result) = (ThreadSeconds(), GC.GetTotalPauseDuration(), work());
            report(StepRecorder.WithoutCollections(ThreadSeconds() - began, paused));
            return result;
        }
    }

    private sealed class Solution(TimedUnit unit, UnitSolution inner) : UnitSolution
    {
        public UnitSolution Inner => inner;

        public override double[] Data => unit.Timed(() => inner.Data);

        public override long Bytes => inner.Bytes;

        public override double[] Multiply(double[] modelVector) => unit.Timed(() => inner.Multiply(modelVector));

        public override double[] MultiplyTransposed(double[] dataVector) => unit.Timed(() => inner.MultiplyTransposed(dataVector));

        public override double[] MultiplyTransposed(double[] dataVector, IndexRuns places) =>
            unit.Timed(() => inner.MultiplyTransposed(dataVector, places));

        public override SolveRecord[] TakeSolves() => inner.TakeSolves();

        public override void Dispose() => inner.Dispose();
    }
}
