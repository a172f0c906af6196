using System.Diagnostics.CodeAnalysis;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using BenchmarkDotNet.Attributes;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Benchmarks;

/// <summary>The hot loops on one core, and two loops that show what the core can do at best.</summary>
[SuppressMessage("Usage", "CA1816", Justification = "Only BenchmarkDotNet derives from it.")]
public unsafe class KernelBenchmarks : IDisposable
{
    internal const int Order = 960;
    internal const int PeakSteps = 1 << 20;
    internal const int StreamLength = 1 << 24;

    private readonly NativeBuffer<double> matrices = new(3 * Order * Order);
    private readonly double[] streamed = LargeArray.Allocate(2 * StreamLength);
    private readonly EdgeSystem system = new(
        Mesh, new(60, AxisValues.Isotropic([.. Enumerable.Repeat(0.01, Mesh.CellCount)]), null, null));

    private readonly double[] field = [.. Enumerable.Repeat(1.0, 2 * Mesh.EdgeCount)];
    private readonly double[] product = new double[2 * Mesh.EdgeCount];
    private readonly LayeredInverse layered;
    private readonly PotentialSystem potentials;
    private readonly SlabArrays[] slabs;

    public KernelBenchmarks()
    {
        Array.Fill(streamed, 1);
        matrices.Span.Fill(1);
        layered = new(Mesh, new(Mesh, system.Coefficients));
        var (grid, source) = (new SlabGrid(Mesh.Cells), new Problem("", _ => { }, _ => { }));
        var exchange = new EdgeExchange(system, grid);
        potentials = new PotentialSystem<RealKind>(exchange.Reluctances(), exchange.Conductances(), exchange.Shift, Coarsening.Plan(Mesh));
        slabs = [.. Enumerable.Range(0, 3).Select(_ => new SlabArrays(grid, PotentialSystem.Arrays))];
        exchange.WriteResidual(new(source, field, product, isComplex: true, (_, _) => true), [.. field], 1, slabs[0]);
    }

    internal static TensorMesh Mesh { get; } = new(Axis.Uniform(0, 4750, 95), Axis.Uniform(0, 4750, 95), Axis.Uniform(0, 3150, 63));

    [Benchmark]
    public double MultiplyAddLimit() => matrices.Span[0] +
        (Simd.Bits == 512
            ? MultiplyAdds<Simd512<double>>()
            : Simd.Bits == 256 ? MultiplyAdds<Simd256<double>>() : MultiplyAdds<Simd128<double>>());

    [Benchmark]
    public void MemoryLimit() =>
        TensorPrimitives.Add<double>(streamed.AsSpan(0, StreamLength), streamed.AsSpan(StreamLength), streamed.AsSpan(0, StreamLength));

    [Benchmark]
    public void DenseProduct()
    {
        MatrixView<double> Matrix(int index) => new(matrices.Pointer + (index * Order * Order), Order, Order, Order);
        Dense.Multiply(1, Matrix(0), Matrix(1), 0, Matrix(2));
    }

    [Benchmark]
    public void LayeredInverse() =>
        layered.Apply(new EdgeField(field, CellRange.Whole(Mesh)), new EdgeField(product, CellRange.Whole(Mesh)));

    [Benchmark]
    public void EdgeStencil() => system.Apply(field, product);

    [Benchmark]
    public void MultigridCycles() => potentials.Precondition(slabs[0], slabs[1], slabs[2]);

    public void Dispose() => Array.ForEach<IDisposable>([matrices, layered, potentials, .. slabs], part => part.Dispose());

    /// <summary>Ten chains that wait for nothing but themselves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MultiplyAdds<TV>()
        where TV : unmanaged, ISimd<TV, double>
    {
        var x = TV.Broadcast(1e-3);
        TV a = x, b = a + x, c = b + x, d = c + x, e = d + x, f = e + x, g = f + x, h = g + x, i = h + x, j = i + x;
        for (var step = 0; step < PeakSteps; step++)
        {
            (a, b, c, d, e) = (TV.MultiplyAdd(a, x, x), TV.MultiplyAdd(b, x, x), TV.MultiplyAdd(c, x, x), TV.MultiplyAdd(d, x, x),
                TV.MultiplyAdd(e, x, x));
            (f, g, h, i, j) = (TV.MultiplyAdd(f, x, x), TV.MultiplyAdd(g, x, x), TV.MultiplyAdd(h, x, x), TV.MultiplyAdd(i, x, x),
                TV.MultiplyAdd(j, x, x));
        }

        return (a + b + c + d + e + f + g + h + i + j).Sum();
    }
}
