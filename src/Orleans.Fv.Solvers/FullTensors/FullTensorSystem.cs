using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The equations of <see cref="EdgeSystem"/> with whole tensors. A bent mesh gives them too, on its straight twin, with its metric in the
/// tensors. The fast solvers for the tensors' diagonals precondition it, and so know that metric.
/// </summary>
/// <param name="mesh">The mesh.</param>
/// <param name="angularFrequency">ω.</param>
/// <param name="conductivity">σ of each cell.</param>
/// <param name="reluctivity">ν of each cell; null for 1 throughout.</param>
/// <param name="permittivity">ε of each cell; null for 0 throughout.</param>
internal sealed class FullTensorSystem(
    TensorMesh mesh, double angularFrequency, TensorValues conductivity, TensorValues? reluctivity, TensorValues? permittivity)
        : LinearSystem, ITensorEdgeSystem
{
    // The three packed tensors with their sources, and the padded copy of a field.
    private const long BytesPerCell = 320;
    private const double ProductSecondsPerCell = 40e-9;

    // The preconditioner has neither the off-diagonal entries nor the blend, which costs this many iterations.
    private const double IterationFactor = 1.5;
    private const double ExtraIterations = 15;

    // Multigrid is taken for thin conductors, whose contrast delays it far less than that.
    private const double ShareOfMultigrid = 0.18;

    private readonly BoxIntegrals integrals = new(mesh);
    private readonly EdgeSystem diagonal =
        new(mesh, new(angularFrequency, conductivity.Diagonal, reluctivity?.Diagonal, permittivity?.Diagonal));

    public TensorMesh Mesh => mesh;

    public bool CouplesWholeCells => true;

    public override int Length => diagonal.Length;

    public override bool IsComplex => true;

    private Packed Tensors => LazyInitializer.EnsureInitialized(ref field, () => new(
        integrals.Pack(reluctivity ?? TensorValues.Isotropic(1, mesh.CellCount), 1),
        permittivity is null ? null : integrals.Pack(permittivity, diagonal.Coefficients.Displacement),
        integrals.Pack(conductivity, diagonal.Coefficients.Induction)));

    /// <summary>The field may have values in the mesh's surface, and the product has none.</summary>
    public override void Apply(double[] x, double[] product)
    {
        integrals.Apply(Tensors.Reluctivity, Tensors.Displacement, Tensors.Conduction, x, product);
        ClearSurface(product);
    }

    public void ClearSurface(double[] vector) => diagonal.ClearSurface(vector);

    public override double TermNorm(double[] x) => diagonal.TermNorm(x);

    public override IReadOnlyList<SolverOffer> Offers() => [.. diagonal.Offers().Select(offer => offer.Type == SolverType.Direct
        ? offer with { Bytes = offer.Bytes + AssembledEdgeSystem.BytesFor(mesh), Create = Factorise }
        : offer with
        {
            IterationSeconds = Math.Max(offer.IterationSeconds, offer.SolveSeconds) + (ProductSecondsPerCell * mesh.CellCount),
            Iterations = (IterationFactor * offer.Iterations) + ExtraIterations,
            TypicalShare = offer.Type == SolverType.Multigrid ? ShareOfMultigrid : 1,
            Bytes = offer.Bytes + (BytesPerCell * mesh.CellCount) + ConjugateGradients.WorkBytes(Length),
            Create = () => new ConjugateGradients(this, offer.Precondition!()),
        })];

    private DirectSolver Factorise() => new(
        this,
        new AssembledEdgeSystem(mesh, angularFrequency, conductivity.ToArray(), reluctivity?.ToArray(), permittivity?.ToArray()).Factors());

    private sealed record Packed(double[] Reluctivity, double[]? Displacement, double[] Conduction);
}
