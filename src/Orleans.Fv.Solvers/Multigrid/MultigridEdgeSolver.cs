using System.Numerics;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Complex-symmetric conjugate gradients on a <see cref="PotentialSystem"/>. The iteration runs in single precision and adds up
/// its solution in double. Whenever the residual has fallen by a few digits it is replaced by the true one.
/// </summary>
internal sealed class MultigridEdgeSolver : ISolver, IPreconditioner
{
    private const double TrustedFall = 1e-4;

    // Near a breakdown the recurrence magnifies round-off, and only a fresh start helps.
    private const int Patience = 25;

    private readonly EdgeSystem system;
    private readonly SlabGrid grid;
    private readonly EdgeExchange exchange;
    private readonly PotentialSystem potentials;
    private readonly SlabArrays residual;
    private readonly SlabArrays correction;
    private readonly SlabArrays direction;
    private readonly SlabArrays image;
    private readonly double[] exact;

    private MultigridEdgeSolver(EdgeSystem system, List<(Coarsening X, Coarsening Y)> steps)
    {
        (this.system, grid) = (system, new(system.Mesh.Cells, isGrounded: true));
        exchange = new(system, grid);
        var network = exchange.Conductances();
        potentials = network.Parts == 1
            ? new PotentialSystem<RealKind>(exchange.Reluctances(), network, exchange.Shift, steps)
            : new PotentialSystem<ComplexKind>(exchange.Reluctances(), network, exchange.Shift, steps);
        SlabArrays Vector() => new(grid, PotentialSystem.Arrays);
        (residual, correction, direction, image) = (Vector(), Vector(), Vector(), Vector());
        exact = LargeArray.Allocate(system.Length);
    }

    public long Bytes => potentials.Bytes + (4 * residual.Bytes) + (sizeof(double) * (long)exact.Length);

    /// <param name="system">The system.</param>
    /// <param name="contrast">How far the model is from a layered one.</param>
    public static SolverOffer Offer(EdgeSystem system, double contrast)
    {
        const double SecondsPerSlot = 70e-9;
        var steps = Coarsening.Plan(system.Mesh, isGrounded: true);
        var fine = new SlabGrid(system.Mesh.Cells, isGrounded: true).Length;
        var coarse = steps.Sum(step => (long)step.Y.Coarse.Length);
        var iteration = SecondsPerSlot * (fine + coarse);
        var bytes =
            ((system.Coefficients.Permittivity is null ? 1 : 1.1) * ((255 * fine) + (250 * coarse))) + (sizeof(double) * system.Length);
        return new(SolverType.Multigrid, 4 * iteration, iteration, 12 + (2 * Math.Log10(contrast)), (long)bytes, Create)
        {
            SolveSeconds = 1.5 * iteration,
            Precondition = () => new MultigridEdgeSolver(system, steps),
        };

        ISolver Create() => new MultigridEdgeSolver(system, steps);
    }

    public void Solve(IReadOnlyList<Attempt> attempts)
    {
        foreach (var attempt in attempts)
        {
            Solve(attempt);
        }
    }

    void IPreconditioner.Apply(double[] source, double[] field)
    {
        Vectors.Copy(source, exact);
        Vectors.Clear(field);
        var start = new Attempt(new("", _ => { }, _ => { }), source, field, isComplex: true, (_, _) => true);
        exchange.WriteResidual(start, exact, 1 / start.SourceNorm, residual);
        potentials.Precondition(residual, correction, image);
        Wavefront.Run(grid, slab => exchange.AddField(correction, start.SourceNorm, field, slab));
    }

    public void Dispose() => Array.ForEach<IDisposable>([potentials, residual, correction, direction, image], part => part.Dispose());

    private void Solve(Attempt attempt)
    {
        Vectors.Copy(attempt.Source, exact);
        var norm = attempt.HasGuess ? system.Residual(attempt.Source, attempt.Solution, exact) : attempt.SourceNorm;

        // The single-precision vectors count in this unit, which keeps their squares in range.
        var unit = norm;
        exchange.WriteResidual(attempt, exact, norm > 0 ? 1 / unit : 0, residual);
        var (largest, previous) = (norm, default(Complex?));
        while (attempt.GoesOn(norm))
        {
            var isStuck = attempt.IterationsSinceBest % Patience == Patience - 1;
            previous = isStuck ? null : previous;
            if (isStuck || norm < TrustedFall * largest)
            {
                var trueNorm = system.Residual(attempt.Source, attempt.Solution, exact);

                // What round-off leaves of a residual has a divergence that no potential can remove.
                var isNoise = trueNorm > 2 * norm && trueNorm < 1e-14 * system.TermNorm(attempt.Solution);
                if (!isNoise)
                {
                    (previous, unit) = (previous * unit / trueNorm, trueNorm);
                    exchange.WriteResidual(attempt, exact, 1 / unit, residual);
                }

                largest = isNoise ? norm : trueNorm;
            }

            var alignment = potentials.Precondition(residual, correction, image);
            var kept = alignment / previous ?? 0;
            previous = alignment;
            var step =
                alignment / potentials.Apply(slab => SlabVectors.Combine(direction, kept, direction, correction, slab), direction, image);
            norm = unit * Math.Sqrt(Wavefront.Sum(grid, slab =>
            {
                exchange.AddField(direction, step * unit, attempt.Solution, slab);
                SlabVectors.Combine(residual, -step, image, residual, slab);
                return exchange.SquaredNorm(residual, slab);
            }));
            largest = Math.Max(largest, norm);
        }

        attempt.TrueResidualNorm = system.Residual(attempt.Source, attempt.Solution, exact);
    }
}
