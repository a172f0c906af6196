using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Conjugate gradients on a <see cref="PotentialSystem"/>: quick steps while they gain fast, and steady ones otherwise. The iteration
/// runs in single precision. Whenever the residual has fallen by a few digits it is replaced by the true one.
/// </summary>
internal sealed class MultigridEdgeSolver : ISolver, IPreconditioner
{
    // Near a breakdown the recurrence magnifies round-off, and only a fresh start helps.
    private const int Patience = 25;

    // A residual that has fallen so far without being replaced no longer agrees with its divergence.
    private const double SinglePrecision = 1e-6;

    // Quick steps that need more than this many to gain a digit are slower than steady ones.
    private const int QuickStepsForADigit = 8;

    private readonly EdgeSystem system;
    private readonly EdgeIteration iteration;
    private double[]? spare;

    private MultigridEdgeSolver(EdgeSystem system, List<(Coarsening X, Coarsening Y)> steps)
    {
        var grid = new SlabGrid(system.Mesh.Cells, isGrounded: true);
        var exchange = new EdgeExchange(system, grid);
        var network = exchange.Conductances();
        PotentialSystem potentials = network.Parts == 1
            ? new PotentialSystem<RealKind>(exchange.Reluctances(), network, exchange.Shift, steps)
            : new PotentialSystem<ComplexKind>(exchange.Reluctances(), network, exchange.Shift, steps);
        (this.system, iteration) = (system, new(potentials, exchange, grid));
    }

    public long Bytes => iteration.Bytes + (sizeof(double) * (long)system.Length);

    /// <summary>Room for the true residual.</summary>
    private double[] Exact => spare ??= LargeArray.AllocateUncleared(system.Length);

    /// <param name="system">The system.</param>
    /// <param name="contrast">How far the model is from a layered one.</param>
    public static SolverOffer Offer(EdgeSystem system, double contrast)
    {
        const double SecondsPerSlot = 48e-9;
        var steps = Coarsening.Plan(system.Mesh, isGrounded: true);
        var fine = new SlabGrid(system.Mesh.Cells, isGrounded: true).Length;
        var coarse = steps.Sum(step => (long)step.Y.Coarse.Length);
        var iteration = SecondsPerSlot * (fine + coarse);
        var bytes =
            ((system.Coefficients.Permittivity is null ? 1 : 1.1) * ((263 * fine) + (250 * coarse))) + (sizeof(double) * system.Length);
        return new(SolverType.Multigrid, 5 * iteration, iteration, 12 + (2 * Math.Log10(contrast)), (long)bytes, Create)
        {
            SolveSeconds = 2 * iteration,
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

        if (LargeArray.IsReused(system.Length))
        {
            LargeArray.Release(Interlocked.Exchange(ref spare, null));
        }
    }

    void IPreconditioner.Apply(double[] source, double[] field)
    {
        Vectors.Copy(source, Exact);
        Vectors.Clear(field);
        var start = new Attempt(new("", _ => { }, _ => { }), source, field, isComplex: true, (_, _) => true);
        iteration.SetResidual(start, Exact, start.SourceNorm);
        iteration.AddCorrection(field);
    }

    public void Dispose() => iteration.Dispose();

    private void Solve(Attempt attempt)
    {
        var truth = new TrueResidual(system, attempt, Exact);
        var norm = truth.Start();
        iteration.Restart();
        iteration.SetResidual(attempt, Exact, norm);
        var (isQuick, least) = (true, new List<double> { norm });
        while (attempt.GoesOn(norm))
        {
            if (least[^1] < SinglePrecision * truth.Taken && ConjugateGradients.FinishesAtRoundOff(system, attempt, norm))
            {
                break;
            }

            var isSlow = isQuick && least.Count > QuickStepsForADigit && least[^1] > least[^(QuickStepsForADigit + 1)] / 10;
            var isStuck = isSlow || attempt.IterationsSinceBest % Patience == Patience - 1;
            if (isStuck)
            {
                isQuick = false;
                iteration.Restart();
            }

            // Noise is left, because it has a divergence that no potential can remove.
            if (truth.Replace(norm, isStuck) is { } trueNorm)
            {
                iteration.SetResidual(attempt, Exact, trueNorm);
            }

            norm = isQuick ? iteration.StepQuickly(attempt.Solution) : iteration.StepSteadily(attempt.Solution);
            least.Add(Math.Min(least[^1], norm));
        }

        attempt.TrueResidualNorm = system.Stencil.Residual(attempt.Source, attempt.Solution, residual: null);
    }
}
