using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// (Cᵀ M(ν) C + iωμ₀ M(σ)) u = s on the edges of an octree or of rings, and with whole tensors. The matrices are sums over the cells
/// of the inner products of <see cref="CellIntegrals"/> (Cockett 2017, appendix B).
/// </summary>
internal sealed class AssembledScheme(Domain domain) : MaxwellScheme
{
    private readonly Mesh mesh = domain.Mesh;
    private readonly CellProperties start = CellProperties.Whole(domain.Earth, domain.Mesh);

    public override SparseVector Place(Source sensor) => new FittedPlacement(mesh, domain.Earth, start).Place(sensor);

    public override LinearSystem Assemble(double frequency, ConductivityChange change) => System(frequency, start.At(frequency, change));

    public override ISensitivity Differentiate(double frequency, ConductivityChange change) =>
        new AssembledSensitivity(mesh, change.Derivatives(start, frequency), Induction(frequency));

    protected override LinearSystem InAir(double frequency) => System(frequency, CellProperties.Air(mesh.CellCount));

    private LinearSystem System(double frequency, CellProperties cells)
    {
        var (sigma, nu, epsilon) = (cells.Conductivity.ToArray(), cells.Permeability?.Inverses(), cells.Permittivity?.ToArray());
        return TreeGrids.Suit(mesh)
            ? new TreeEdgeSystem((TreeMesh)mesh, 2 * Math.PI * frequency, sigma, nu, epsilon)
            : new AssembledEdgeSystem(mesh, 2 * Math.PI * frequency, sigma, nu, epsilon);
    }
}
