using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Solvers;

/// <summary>Arithmetic on one slab of the vectors of a <see cref="PotentialSystem"/>.</summary>
internal static unsafe class SlabVectors
{
    /// <summary>The product of a field and a residual, as if the field were written out as a + G ψ / s.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex Dot(SlabArrays field, SlabArrays residual, int slab, Complex shift)
    {
        var (grid, total) = (field.Grid, Complex.Zero);
        for (var array = 0; array < PotentialSystem.Arrays; array += 2)
        {
            Lanes<ComplexKind> sum = default;
            float* x = field[array], y = residual[array];
            for (nint n = grid.Index(0, slab, 0), end = n + grid.Slab, part = grid.Length; n < end; n += Vector<float>.Count)
            {
                sum += Lanes<ComplexKind>.Load(x, n, n + part).Times(Lanes<ComplexKind>.Load(y, n, n + part));
            }

            total += new Complex(Vector.Sum(sum.Re), Vector.Sum(sum.Im)) / (array == PotentialSystem.Potential ? shift : 1);
        }

        return total;
    }

    /// <summary>result = factor × scaled + added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(SlabArrays result, Complex factor, SlabArrays scaled, SlabArrays added, int slab)
    {
        var (grid, lanes) = (result.Grid, Lanes<ComplexKind>.Broadcast(factor));
        for (var array = 0; array < PotentialSystem.Arrays; array += 2)
        {
            float* to = result[array], x = scaled[array], y = added[array];
            for (nint n = grid.Index(0, slab, 0), end = n + grid.Slab, part = grid.Length; n < end; n += Vector<float>.Count)
            {
                Lanes<ComplexKind>.Load(y, n, n + part).Plus(lanes, Lanes<ComplexKind>.Load(x, n, n + part)).Store(to, n, n + part);
            }
        }
    }
}
