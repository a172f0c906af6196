using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>Carries values between a mesh's rows of doubles and the two runs of a slab.</summary>
internal static unsafe class Rows
{
    /// <summary>Writes factor × weights × values to the slots of a row. Null weights stand for ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Split(ReadOnlySpan<double> values, double[]? weights, double factor, SlabGrid grid, float* even)
    {
        var odd = even + grid.RunLength;
        nint i = 0, count = Math.Min(values.Length, grid.Columns);
        fixed (double* from = values, by = weights)
        {
            for (; Avx.IsSupported && i + 8 <= count; i += 8)
            {
                var (first, second) = (factor * Vector256.Load(from + i), factor * Vector256.Load(from + i + 4));
                var low = Avx.ConvertToVector128Single(by is null ? first : first * Vector256.Load(by + i));
                var high = Avx.ConvertToVector128Single(by is null ? second : second * Vector256.Load(by + i + 4));
                Sse.Shuffle(low, high, 0b10_00_10_00).Store(even + (i >> 1));
                Sse.Shuffle(low, high, 0b11_01_11_01).Store(odd + (i >> 1));
            }

            for (; i < count; i++)
            {
                ((i & 1) == 0 ? even : odd)[i >> 1] = (float)(factor * from[i] * (by is null ? 1 : by[i]));
            }
        }
    }

    /// <summary>Sets a slab of an array to factor × the values at the nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SplitNodes(double[] values, double factor, SlabGrid grid, float* array, int slab)
    {
        var nodes = new GridShape(grid.Cells.X + 1, grid.Slabs, grid.Cells.Z + 1);
        fixed (double* first = &values[nodes.Index(0, slab, 0)])
        {
            for (int k = 0, level = nodes.Stride(2); k < nodes.Z; k++)
            {
                Prefetch.Range(first + ((k + 2L) * level), nodes.X);
                Split(new(first + (k * level), nodes.X), weights: null, factor, grid, array + grid.Index(0, slab, k));
            }
        }
    }

    /// <summary>Adds factor × a slab of an array to the values at the nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddToNodes(SlabGrid grid, float* array, int slab, double factor, double[] values)
    {
        var nodes = new GridShape(grid.Cells.X + 1, grid.Slabs, grid.Cells.Z + 1);
        fixed (double* first = &values[nodes.Index(0, slab, 0)])
        {
            for (int k = 0, level = nodes.Stride(2); k < nodes.Z; k++)
            {
                var row = first + (k * level);
                float* even = array + grid.Index(0, slab, k), odd = even + grid.RunLength;
                Prefetch.Range(row + (2L * level), nodes.X);
                nint i = 0;
                for (; Avx.IsSupported && i + 8 <= nodes.X; i += 8)
                {
                    var (a, b) = (Vector128.Load(even + (i >> 1)), Vector128.Load(odd + (i >> 1)));
                    (Vector256.Load(row + i) + (factor * Avx.ConvertToVector256Double(Sse.UnpackLow(a, b)))).Store(row + i);
                    (Vector256.Load(row + i + 4) + (factor * Avx.ConvertToVector256Double(Sse.UnpackHigh(a, b)))).Store(row + i + 4);
                }

                for (; i < nodes.X; i++)
                {
                    row[i] += factor * ((i & 1) == 0 ? even : odd)[i >> 1];
                }
            }
        }
    }
}
