using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;
using Perfolizer.Horology;
using static Orleans.Fv.Benchmarks.KernelBenchmarks;

namespace Orleans.Fv.Benchmarks;

/// <summary>Turns the kernels' times into rates. Bytes are those that must pass through memory, read or written.</summary>
internal static class KernelTable
{
    // For each slot of each grid: the coefficients, source and field of two passes, and the transfer between them.
    private const double EdgeCycleBytes = (2 * (48 + 24 + 48)) + 48;
    private const double NodalCycleBytes = (2 * (32 + 8 + 16)) + 16;

    public static void Print()
    {
        var job = BenchmarkDotNet.Jobs.Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithWarmupCount(2).WithIterationCount(7).WithIterationTime(TimeInterval.FromMilliseconds(200)).WithEvaluateOverhead(false);
        var config = ManualConfig.CreateMinimumViable().AddJob(job).WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "artifacts"));
        var nanoseconds = BenchmarkRunner.Run<KernelBenchmarks>(config).Reports
            .ToDictionary(report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name, report => report.ResultStatistics!.Median);
        var slots = new SlabGrid(Mesh.Cells).Length + Coarsening.Plan(Mesh).Sum(step => (double)step.Y.Coarse.Length);

        Console.WriteLine("\n| Kernel | Time | Rate | Of the limit |\n|---|---|---|---|");
        Rows(
            "GFlop/s",
            (nameof(KernelBenchmarks.MultiplyAddLimit), 20.0 * PeakSteps * Simd.Bits / 64),
            (nameof(KernelBenchmarks.DenseProduct), 2 * Math.Pow(Order, 3)),
            (nameof(KernelBenchmarks.LayeredInverse), 2 * LayeredInverse.Flops(Mesh.Cells, Mesh.Cells)));
        Rows(
            "GB/s",
            (nameof(KernelBenchmarks.MemoryLimit), 24.0 * StreamLength),
            (nameof(KernelBenchmarks.EdgeStencil), 56.0 * Mesh.EdgeCount),
            (nameof(KernelBenchmarks.MultigridCycles), (EdgeCycleBytes + (2 * NodalCycleBytes)) * slots));

        void Rows(string unit, params (string Name, double Work)[] kernels)
        {
            foreach (var (name, work) in kernels)
            {
                var (rate, limit) = (work / nanoseconds[name], kernels[0].Work / nanoseconds[kernels[0].Name]);
                Console.WriteLine($"| {name} | {nanoseconds[name] / 1e6:G3} ms | {rate:0} {unit} | {rate / limit:P0} |");
            }
        }
    }
}
