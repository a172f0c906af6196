using System.Numerics;
using System.Runtime.CompilerServices;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>The vector arithmetic of one iteration in an <see cref="Anomaly"/>, in two passes, since memory is what limits it.</summary>
internal static unsafe class ScatteringSteps
{
    private const int Chunk = 1 << 13;

    /// <summary>Keeps a part of the direction and adds the preconditioned residual, which is in the work vector.</summary>
    /// <returns>pᵀ (A₀ + the diagonal) p for the new direction p.</returns>
    public static Complex Turn(Anomaly box, Complex kept) => Workers.SumChunks(box.Work.Length / 2, Chunk, (at, count) =>
        (Simd.Bits == 128 ? Turn<Simd128<double>>(box, kept, at, count & ~3) : Turn<Simd256<double>>(box, kept, at, count & ~3)) +
        Turn<Simd1<double>>(box, kept, at + (count & ~3), count & 3));

    /// <summary>Steps along the direction. If Δ is not diagonal, the work vector holds Δ times the direction.</summary>
    /// <returns>The norm of the new residual.</returns>
    public static double Advance(Anomaly box, Complex step) => Math.Sqrt(Workers.SumChunks(box.Work.Length / 2, Chunk, (at, count) =>
        (Simd.Bits == 128 ? Advance<Simd128<double>>(box, step, at, count & ~3) : Advance<Simd256<double>>(box, step, at, count & ~3)) +
        Advance<Simd1<double>>(box, step, at + (count & ~3), count & 3)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static SimdComplex<TV, double> At<TV>(double* values, nint half)
        where TV : unmanaged, ISimd<TV, double> => SimdComplex<TV, double>.Load(values, half);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Complex Turn<TV>(Anomaly box, Complex kept, nint start, nint count)
        where TV : unmanaged, ISimd<TV, double>
    {
        SimdComplex<TV, double> factor = new(TV.Broadcast(kept.Real), TV.Broadcast(kept.Imaginary)), sum = default;
        fixed (double* work = box.Work, residual = box.Residual, direction = box.Direction, image = box.Image, diagonal = box.Diagonal)
        {
            for (nint n = start, half = box.Work.Length / 2; n < start + count; n += TV.Count)
            {
                var p = (factor * At<TV>(direction + n, half)) + At<TV>(work + n, half);
                var w = (factor * At<TV>(image + n, half)) + At<TV>(residual + n, half);
                p.Store(direction + n, half);
                w.Store(image + n, half);
                sum += p * (w + (At<TV>(diagonal + n, half) * p));
            }
        }

        return new(sum.Re.Sum(), sum.Im.Sum());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Advance<TV>(Anomaly box, Complex step, nint start, nint count)
        where TV : unmanaged, ISimd<TV, double>
    {
        var (factor, sum) = (new SimdComplex<TV, double>(TV.Broadcast(step.Real), TV.Broadcast(step.Imaginary)), TV.Zero);
        var isDiagonal = !box.Departure.HasCurl;
        fixed (double* work = box.Work, residual = box.Residual, direction = box.Direction, image = box.Image, diagonal = box.Diagonal)
        fixed (double* scattering = box.Scattering)
        {
            for (nint n = start, half = box.Work.Length / 2; n < start + count; n += TV.Count)
            {
                var w = At<TV>(image + n, half);
                var departed = isDiagonal ? At<TV>(diagonal + n, half) * At<TV>(direction + n, half) : At<TV>(work + n, half);
                var r = At<TV>(residual + n, half) - (factor * (w + departed));
                (At<TV>(scattering + n, half) + (factor * w)).Store(scattering + n, half);
                r.Store(residual + n, half);
                sum += (r.Re * r.Re) + (r.Im * r.Im);
            }
        }

        return sum.Sum();
    }
}
