using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Solvers;

/// <summary>The conjugated products zᴴ A z, zᴴ A p, zᴴ r and pᴴ A z of a correction z, a direction p and a residual r.</summary>
internal readonly record struct StepProducts(
    Complex CorrectionOnProduct, Complex CorrectionOnImage, Complex CorrectionOnResidual, Complex DirectionOnProduct)
{
    public static StepProducts operator +(StepProducts a, StepProducts b) => new(
        a.CorrectionOnProduct + b.CorrectionOnProduct,
        a.CorrectionOnImage + b.CorrectionOnImage,
        a.CorrectionOnResidual + b.CorrectionOnResidual,
        a.DirectionOnProduct + b.DirectionOnProduct);
}

/// <summary>Arithmetic on one slab of the vectors of a <see cref="PotentialSystem"/>.</summary>
internal static unsafe class SlabVectors
{
    /// <summary>The product of a field and a residual, as if the field were written out as a + G ψ / s.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex Dot(SlabArrays field, SlabArrays residual, int slab, Complex shift, int firstArray = 0)
    {
        var (grid, total) = (field.Grid, Complex.Zero);
        for (var array = firstArray; array < PotentialSystem.Arrays; array += 2)
        {
            Lanes<ComplexKind> sum = default;
            float* x = field[array], y = residual[array];
            for (nint n = grid.Index(0, slab, 0), end = n + grid.Slab, part = grid.Length; n < end; n += Vector<float>.Count)
            {
                sum += Lanes<ComplexKind>.Load(x, n, n + part).Times(Lanes<ComplexKind>.Load(y, n, n + part));
            }

            total += sum.Sum() / (array == PotentialSystem.Potential ? shift : 1);
        }

        return total;
    }

    /// <summary>The products of z, A z, p, A p and r, with the fields written out as in <see cref="Dot"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static StepProducts Products(
        SlabArrays correction, SlabArrays product, SlabArrays direction, SlabArrays image, SlabArrays residual, int slab, Complex shift)
    {
        var (grid, total) = (correction.Grid, default(StepProducts));
        for (var array = 0; array < PotentialSystem.Arrays; array += 2)
        {
            Lanes<ComplexKind> zw = default, zq = default, zr = default, pw = default;
            float* z = correction[array], w = product[array], p = direction[array], q = image[array], r = residual[array];
            for (nint n = grid.Index(0, slab, 0), end = n + grid.Slab, im = n + grid.Length; n < end;
                n += Vector<float>.Count, im += Vector<float>.Count)
            {
                Lanes<ComplexKind> left = Lanes<ComplexKind>.Load(z, n, im).Conjugate(), right = Lanes<ComplexKind>.Load(w, n, im);
                zw = zw.Plus(left, right);
                zq = zq.Plus(left, Lanes<ComplexKind>.Load(q, n, im));
                zr = zr.Plus(left, Lanes<ComplexKind>.Load(r, n, im));
                pw = pw.Plus(Lanes<ComplexKind>.Load(p, n, im).Conjugate(), right);
            }

            // The lanes are summed before any call, which would keep them out of the registers in the loop too.
            var (a, b, c, d) = (zw.Sum(), zq.Sum(), zr.Sum(), pw.Sum());
            var factor = array == PotentialSystem.Potential ? 1 / Complex.Conjugate(shift) : 1;
            total += new StepProducts(factor * a, factor * b, factor * c, factor * d);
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
