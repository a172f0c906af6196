using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>The matrices of the cells of any mesh for −div σ grad u = q, with the mixed condition on the outer faces.</summary>
internal abstract class ConductionElements(Mesh mesh, OpenSides sides)
{
    public abstract CellAssembly Assembly { get; }

    protected Mesh Mesh => mesh;

    protected OpenSides Sides => sides;

    /// <summary>The mesh, if the unknowns are the nodes of an octree.</summary>
    protected virtual TreeMesh? Tree => null;

    public LinearSystem System(TensorValues sigma) =>
        new AssembledSystem(Assembly, (cell, matrix) => Differentiate(cell, sigma[cell], sigma[cell], matrix))
        {
            Twin = () => Twin(sigma),
            Tree = Tree,
        };

    /// <summary>The derivative of a cell's matrix when its conductivity changes. The change σ itself gives the matrix.</summary>
    public void Differentiate(int cell, SymmetricTensor sigma, SymmetricTensor change, Span<double> matrix)
    {
        Conduct(cell, sigma, change, matrix);
        for (var face = 0; face < 6; face++)
        {
            if (mesh.IsOuter(cell, face))
            {
                Leak(face, sides.Conductance(cell, face, change), matrix);
            }
        }
    }

    /// <summary>The weights with which an electrode in a cell reads the potentials, and with which its current enters.</summary>
    public abstract IEnumerable<Term> Electrode(int cell, Vector3D local, Func<int, bool> isAlike);

    /// <summary>The offers of a simpler system that can precondition this one.</summary>
    protected virtual IEnumerable<SolverOffer> Twin(TensorValues sigma) => [];

    protected abstract void Conduct(int cell, SymmetricTensor sigma, SymmetricTensor change, Span<double> matrix);

    protected abstract void Leak(int face, double conductance, Span<double> matrix);
}

/// <summary>Potentials on the nodes: Gᵀ M(σ) G.</summary>
internal sealed class NodalElements(Mesh mesh, OpenSides sides) : ConductionElements(mesh, sides)
{
    // A forecast, a calibration and every model share the analysis.
    private static readonly ConditionalWeakTable<Mesh, CellAssembly> Assemblies = [];

    public override CellAssembly Assembly { get; } =
        Assemblies.GetValue(mesh, _ => new(mesh.Slots(Location.Nodes), (mesh.Straightened() ?? mesh).NodePosition));

    protected override TreeMesh? Tree => TreeGrids.Suit(Mesh) ? (TreeMesh)Mesh : null;

    public override IEnumerable<Term> Electrode(int cell, Vector3D local, Func<int, bool> isAlike) => Enumerable.Range(0, 8).SelectMany(
        corner =>
            Assembly.Slots[cell, corner].ToArray(), (corner, term) => term with { Weight = term.Weight * CellShape.Weight(corner, local) });

    /// <summary>The seven-point system on an octree, or on the straight twin of the mesh with the metric in its conductivity.</summary>
    protected override IEnumerable<SolverOffer> Twin(TensorValues sigma)
    {
        if (Mesh.Straightened() is not { } straight)
        {
            return Tree is null ? [] : [TreeCycle.Offer(Tree, sigma, (cell, face) => Sides.Conductance(cell, face, sigma[cell]))];
        }

        var ground = new UniformGround(SymmetricTensor.Isotropic(1), Sides.HasAirAbove ? straight.Bounds.Z.Max : double.PositiveInfinity);
        var nodal = new NodalOperator(
            straight, [.. Enumerable.Range(0, 3).Select(axis => ground.Sides(straight, axis, straight.Bounds.Centre))]);
        return new NodalSystem(nodal, Mesh.AlongStraightEdges(sigma).Diagonal).Offers();
    }

    protected override void Conduct(int cell, SymmetricTensor sigma, SymmetricTensor change, Span<double> matrix) =>
        CellIntegrals.GradGrad(Mesh, cell, change, matrix);

    protected override void Leak(int face, double conductance, Span<double> matrix)
    {
        for (var corner = 0; corner < 8; corner++)
        {
            matrix[9 * corner] += ((corner >> (face / 2)) & 1) == face % 2 ? conductance / 4 : 0;
        }
    }
}
