using System.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The single-precision vectors of an iteration on a <see cref="PotentialSystem"/>, and its two kinds of step.
/// Each step adds to a solution in double precision, and returns the norm of the residual that is left.
/// </summary>
internal sealed class EdgeIteration(PotentialSystem system, EdgeExchange exchange, SlabGrid grid) : IDisposable
{
    // At low induction numbers the residual hardly shows an error in the field's gradient part. If that error falls so many times less
    // than the residual, quick steps take a second nodal cycle.
    private const double GreatestLag = 3;

    private readonly SlabArrays residual = new(grid, PotentialSystem.Arrays);
    private readonly SlabArrays correction = new(grid, PotentialSystem.Arrays);
    private readonly SlabArrays direction = new(grid, PotentialSystem.Arrays);
    private readonly SlabArrays image = new(grid, PotentialSystem.Arrays);

    // What the last step leaves to the next of its kind: pᴴ A p for a quick one, and zᵀ r for a steady one.
    private Complex? curvature;
    private Complex? alignment;

    // The vectors count in this unit, which keeps their squares in range.
    private double unit;
    private double squaredNorm;

    // The energy of the first correction's gradient part, over the squared residual.
    private double? firstGradient;
    private bool gradientLags;

    public long Bytes => system.Bytes + (4 * image.Bytes);

    public void Restart() => (curvature, alignment, firstGradient, gradientLags) = (null, null, null, false);

    /// <summary>Takes over b − A x and its norm. The array is overwritten.</summary>
    public void SetResidual(Attempt attempt, double[] exact, double norm)
    {
        (alignment, unit, squaredNorm) = (alignment * unit / norm, norm, 1);
        exchange.WriteResidual(attempt, exact, norm > 0 ? 1 / norm : 0, residual);
    }

    /// <summary>Adds the symmetric cycles' answer to the residual.</summary>
    public void AddCorrection(double[] solution)
    {
        system.Precondition(residual, correction, image);
        Wavefront.Run(grid, slab => exchange.AddField(correction, unit, solution, slab));
    }

    /// <summary>
    /// A step of flexible conjugate gradients with conjugated products. It asks no symmetry of the cycles, and cannot break down,
    /// because pᴴ A p has a positive imaginary part. But it keeps only the last direction, so it stalls where the cycles are poor.
    /// </summary>
    public double StepQuickly(double[] solution)
    {
        // A first correction is the direction itself, so it is written there.
        var (products, isFirst) = (new StepProducts[grid.Slabs], curvature is null);
        var (z, product) = isFirst ? (direction, image) : (correction, system.Work);
        var energy = system.Estimate(residual, z, product, gradientLags, slab =>
            products[slab] = SlabVectors.Products(z, product, direction, image, residual, slab, exchange.Shift));
        firstGradient ??= energy / squaredNorm;
        gradientLags |= energy / squaredNorm > GreatestLag * GreatestLag * firstGradient;

        var sums = products.Aggregate((sum, term) => sum + term);
        var kept = -sums.DirectionOnProduct / curvature ?? 0;
        (curvature, alignment) = (sums.CorrectionOnProduct + (kept * sums.CorrectionOnImage), null);
        return Advance(solution, sums.CorrectionOnResidual / curvature.Value, isFirst ? null : Turn);

        void Turn(int slab)
        {
            SlabVectors.Combine(direction, kept, direction, correction, slab);
            SlabVectors.Combine(image, kept, image, system.Work, slab);
        }
    }

    /// <summary>A step of complex-symmetric conjugate gradients, whose recurrence takes account of all earlier directions.</summary>
    public double StepSteadily(double[] solution)
    {
        var next = system.Precondition(residual, correction, image);
        var kept = next / alignment ?? 0;
        (curvature, alignment) = (null, next);
        var step = next / system.Apply(slab => SlabVectors.Combine(direction, kept, direction, correction, slab), direction, image);
        return Advance(solution, step, prepare: null);
    }

    public void Dispose() => Array.ForEach<IDisposable>([system, residual, correction, direction, image], part => part.Dispose());

    private double Advance(double[] solution, Complex step, Action<int>? prepare)
    {
        var squares = new double[grid.Slabs];
        Wavefront.Run(grid, 2, (stage, slab, _) =>
        {
            if (stage == 0)
            {
                prepare?.Invoke(slab);
                SlabVectors.Combine(residual, -step, image, residual, slab);
                squares[slab] = exchange.SquaredNorm(residual, slab);
            }
            else
            {
                exchange.AddField(direction, step * unit, solution, slab);
            }
        });
        squaredNorm = squares.Sum();
        return unit * Math.Sqrt(squaredNorm);
    }
}
