using System.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>Van der Vorst's BiCGSTAB for a complex system, preconditioned from the right. An iteration takes two products.</summary>
internal sealed class Bicgstab(LinearSystem system, IPreconditioner preconditioner) : ISolver
{
    // An iteration that stands still for so long, this far below its tolerance, is done.
    private const int Patience = 6;
    private const double Margin = 0.1;

    private readonly double[][] work = [.. Enumerable.Range(0, 7).Select(_ => new double[system.Length])];

    public long Bytes => preconditioner.Bytes + (sizeof(double) * (long)work.Length * system.Length);

    public void Solve(IReadOnlyList<Attempt> attempts)
    {
        var (residual, shadow, direction, image, corrected, second) = (work[0], work[1], work[2], work[3], work[4], work[5]);
        foreach (var attempt in attempts)
        {
            system.Residual(attempt.Source, attempt.Solution, residual);
            Array.ForEach([direction, image], Vectors.Clear);

            // A point source would make a shadow to which the residual soon becomes orthogonal.
            preconditioner.Apply(residual, shadow);
            var (previous, step, smoothing) = (Complex.One, Complex.One, Complex.One);
            while (attempt.GoesOn(Vectors.Norm(residual)))
            {
                // Data that are zero by symmetry never settle, and the blocks' single precision ends the progress early.
                if (attempt.IterationsSinceBest >= Patience &&
                    Vectors.Norm(residual) < Margin * attempt.Problem.Tolerance.Residual * attempt.SourceNorm)
                {
                    attempt.Finish(passes: 0);
                    break;
                }

                var alignment = Vectors.Dot(shadow, residual, isComplex: true);
                Vectors.AddScaled(direction, -smoothing, image, isComplex: true);
                Vectors.ScaleAndAdd(alignment / previous * step / smoothing, direction, residual, isComplex: true);
                preconditioner.Apply(direction, corrected);
                system.Apply(corrected, image);
                (previous, step) = (alignment, alignment / Vectors.Dot(shadow, image, isComplex: true));
                Vectors.AddScaled(attempt.Solution, step, corrected, isComplex: true);
                Vectors.AddScaled(residual, -step, image, isComplex: true);

                preconditioner.Apply(residual, corrected);
                system.Apply(corrected, second);
                smoothing = Vectors.Dot(Conjugate(second), residual, isComplex: true) / Math.Pow(Vectors.Norm(second), 2);
                Vectors.AddScaled(attempt.Solution, smoothing, corrected, isComplex: true);
                Vectors.AddScaled(residual, -smoothing, second, isComplex: true);
            }
        }
    }

    public void Dispose() => preconditioner.Dispose();

    private double[] Conjugate(double[] vector)
    {
        Vectors.Copy(vector, work[6]);
        System.Numerics.Tensors.TensorPrimitives.Negate(vector.AsSpan(vector.Length / 2), work[6].AsSpan(vector.Length / 2));
        return work[6];
    }
}
