using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>A real symmetric system that is a sum over cells. It is assembled only when it is solved.</summary>
internal sealed class AssembledSystem(CellAssembly assembly, CellMatrix matrixOf) : LinearSystem
{
    // The twin has neither the off-diagonal entries nor the blend, which costs this many iterations.
    private const double IterationFactor = 1.5;
    private const double ExtraIterations = 15;

    /// <summary>The offers of a like system on the same nodes, whose fast solvers precondition this one; null if there is none.</summary>
    public Func<IEnumerable<SolverOffer>>? Twin { get; init; }

    /// <summary>The mesh, if the unknowns are the nodes of an octree.</summary>
    public TreeMesh? Tree { get; init; }

    public override int Length => assembly.Size;

    public override bool IsComplex => false;

    private double[] Values => LazyInitializer.EnsureInitialized(ref field, () => assembly.Sum(matrixOf));

    public override void Apply(double[] x, double[] product) => assembly.Multiply(Values, null, x, product);

    public override double TermNorm(double[] x) =>
        2 * Math.Sqrt(x.Select((value, i) => value * Values[assembly.Diagonal(i)]).Sum(term => term * term));

    public override IReadOnlyList<SolverOffer> Offers()
    {
        const double FlopsPerSecond = 5e10, SolveSecondsPerEntry = 1.2e-10, ProductSecondsPerEntry = 1.2e-9, BytesPerEntry = 20;
        var held = (long)(BytesPerEntry * assembly.EntryCount);
        return
        [
            .. Twin?.Invoke().Where(offer => offer.Precondition is not null).Select(offer => offer with
            {
                IterationSeconds = offer.IterationSeconds + (ProductSecondsPerEntry * assembly.EntryCount),
                Iterations = (IterationFactor * offer.Iterations) + ExtraIterations,
                Bytes = offer.Bytes + held,
                Create = () => new ConjugateGradients(this, offer.Precondition!()),
            }) ?? [],
            Tree is null ? Direct() : TreeDissection.Offer(Tree, Location.Nodes, held, Direct),
        ];

        SolverOffer Direct()
        {
            var analysis = assembly.Analysis;
            var (setup, solve) = (analysis.Flops / FlopsPerSecond, analysis.FactorEntries * SolveSecondsPerEntry);
            return new(SolverType.Direct, setup, solve, 1, analysis.PeakBytes(complex: false) + held, Create) { BlockSize = 48 };
        }

        ISolver Create() => new DirectSolver(this, new FactoredNetwork(assembly.Analysis, Values));
    }
}
