using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>The DC system A(σ) u = q: the potentials at the nodes for the currents that enter there.</summary>
internal sealed class NodalSystem(NodalOperator nodal, AxisValues conductivity) : LinearSystem
{
    private const int Chunk = 1 << 15;

    public override int Length => nodal.Mesh.NodeCount;

    public override bool IsComplex => false;

    private NodalNetwork<double> Network => LazyInitializer.EnsureInitialized(ref field, () => nodal.Assemble(conductivity));

    public override void Apply(double[] x, double[] product)
    {
        var network = Network;
        Workers.ForChunks(Length, Chunk, (start, length) => network.Apply(x, product, start, length));
    }

    public override double TermNorm(double[] x) =>
        2 * Math.Sqrt(x.Select((value, node) => value * Network.Diagonal(node)).Sum(term => term * term));

    public override IReadOnlyList<SolverOffer> Offers() => [LayeredOffer(), MultigridOffer(), DirectOffer()];

    private SolverOffer MultigridOffer()
    {
        const double SecondsPerSlot = 5.5e-9, BytesPerSlot = 70;
        var steps = Coarsening.Plan(nodal.Mesh);
        var slots = new SlabGrid(nodal.Mesh.Cells).Length + steps.Sum(step => (long)step.Y.Coarse.Length);
        return new(
            SolverType.Multigrid,
            SetupSeconds: 12 * SecondsPerSlot * slots,
            IterationSeconds: SecondsPerSlot * slots,
            Iterations: 13,
            Bytes: (long)(BytesPerSlot * slots) + ConjugateGradients.WorkBytes(Length),
            () => new MultigridNodalSolver(this, Network, steps))
        {
            BlockSize = MultigridNodalSolver.Sources,
            Precondition = () => new NodalMultigrid(Network, steps),
        };
    }

    private SolverOffer DirectOffer()
    {
        const double MultiplyAddsPerSecond = 2.5e10, SetupSecondsPerNode = 2e-6, SolveSecondsPerEntry = 1.2e-10, SetupBytesPerNode = 300;
        var cost = DissectionCost.Of(nodal.Mesh.Cells, unknownsPerFace: 1);
        return new(
            SolverType.Direct,
            SetupSeconds: (cost.MultiplyAdds / MultiplyAddsPerSecond) + (Length * SetupSecondsPerNode),
            IterationSeconds: cost.Entries * SolveSecondsPerEntry,
            Iterations: 1,
            Bytes: (long)((sizeof(double) * (cost.Entries + cost.LargestFront)) + (Length * SetupBytesPerNode)),
            () => new DirectSolver(this, new FactoredNetwork(nodal.Mesh, Network)))
        {
            BlockSize = 48,
        };
    }

    private SolverOffer LayeredOffer()
    {
        var nodes = nodal.Mesh.Nodes;
        var background = SeparableConductivity.Fit(nodal.Mesh.Cells, conductivity);
        var contrast = background.Contrast(conductivity);

        // The classical bound for eight digits. At high contrasts the eigenvalues cluster, and far fewer iterations do.
        var bound = Math.Log(1e8) / Math.Log(1 + (2 / (Math.Sqrt(contrast) - 1)));
        return new(
            SolverType.Layered,
            SetupSeconds: (5e-9 * Length) + (5e-9 * (Math.Pow(nodes.X, 3) + Math.Pow(nodes.Y, 3))),
            IterationSeconds: Length * ((4 * (nodes.X + nodes.Y) / 6e10) + 5e-9),
            Iterations: Math.Clamp(bound, 1, 20 * Math.Log(contrast + 1)),
            Bytes: SeparableInverse.BytesFor(nodes) + ConjugateGradients.WorkBytes(Length),
            () => new ConjugateGradients(this, new SeparableInverse(nodal, background)))
        {
            Precondition = () => new SeparableInverse(nodal, background),
        };
    }
}
