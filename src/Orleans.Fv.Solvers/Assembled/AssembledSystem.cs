namespace Orleans.Fv.Solvers;

/// <summary>A real symmetric system that is a sum over cells. It is assembled only when it is solved.</summary>
internal sealed class AssembledSystem(CellAssembly assembly, CellMatrix matrixOf) : LinearSystem
{
    // The twin has neither the off-diagonal entries nor the blend, which costs this many iterations.
    private const double IterationFactor = 1.5;
    private const double ExtraIterations = 15;

    /// <summary>A system on the same nodes that is like it, and whose fast solvers precondition it; null if there is none.</summary>
    public Lazy<NodalSystem>? Twin { get; init; }

    public override int Length => assembly.Size;

    public override bool IsComplex => false;

    private double[] Values => LazyInitializer.EnsureInitialized(ref field, () => assembly.Sum(matrixOf));

    public override void Apply(double[] x, double[] product) => assembly.Multiply(Values, null, x, product);

    public override double TermNorm(double[] x) =>
        2 * Math.Sqrt(x.Select((value, i) => value * Values[assembly.Diagonal(i)]).Sum(term => term * term));

    public override IReadOnlyList<SolverOffer> Offers()
    {
        const double FlopsPerSecond = 5e10, SolveSecondsPerEntry = 1.2e-10, ProductSecondsPerEntry = 1.2e-9, BytesPerEntry = 20;
        var (analysis, held) = (assembly.Analysis, (long)(BytesPerEntry * assembly.EntryCount));
        var (setup, solve) = (analysis.Flops / FlopsPerSecond, analysis.FactorEntries * SolveSecondsPerEntry);
        return
        [
            .. Twin?.Value.Offers().Where(offer => offer.Precondition is not null).Select(offer => offer with
            {
                IterationSeconds = offer.IterationSeconds + (ProductSecondsPerEntry * assembly.EntryCount),
                Iterations = (IterationFactor * offer.Iterations) + ExtraIterations,
                Bytes = offer.Bytes + held,
                Create = () => new ConjugateGradients(this, offer.Precondition!()),
            }) ?? [],
            new(SolverType.Direct, setup, solve, 1, analysis.PeakBytes(complex: false) + held, Create) { BlockSize = 48 },
        ];

        ISolver Create() => new DirectSolver(this, new FactoredNetwork(analysis, Values));
    }
}
