namespace Orleans.Fv.Solvers;

/// <summary>A real symmetric system that is a sum over cells. It is solved directly, and assembled only then.</summary>
internal sealed class AssembledSystem(CellAssembly assembly, CellMatrix matrixOf) : LinearSystem
{
    public override int Length => assembly.Size;

    public override bool IsComplex => false;

    private double[] Values => LazyInitializer.EnsureInitialized(ref field, () => assembly.Sum(matrixOf));

    public override void Apply(double[] x, double[] product) => assembly.Multiply(Values, null, x, product);

    public override double TermNorm(double[] x) =>
        2 * Math.Sqrt(x.Select((value, i) => value * Values[assembly.Diagonal(i)]).Sum(term => term * term));

    public override IReadOnlyList<SolverOffer> Offers()
    {
        const double FlopsPerSecond = 5e10, SolveSecondsPerEntry = 1.2e-10, BytesPerEntry = 20;
        var analysis = assembly.Analysis;
        var bytes = analysis.PeakBytes(complex: false) + (long)(BytesPerEntry * assembly.EntryCount);
        return [new(SolverType.Direct, analysis.Flops / FlopsPerSecond, analysis.FactorEntries * SolveSecondsPerEntry, 1, bytes,
            Create) { BlockSize = 48 }];

        ISolver Create() => new DirectSolver(this, new FactoredNetwork(analysis, Values));
    }
}
