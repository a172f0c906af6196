using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// Currents j across the faces and potentials φ in the cells: M(1/σ) j = Dᵀ V φ and V D j = q. That system is indefinite, so each
/// face gets a potential that keeps its current continuous, and the currents are eliminated cell by cell. The solution is the same,
/// and the matrix is positive definite. A cell's slots are its six faces and then itself.
/// </summary>
internal sealed class CellCentredElements(Mesh mesh, OpenSides sides) : ConductionElements(mesh, sides)
{
    private const int OwnSlot = 6;

    private static readonly ConditionalWeakTable<Mesh, CellAssembly> Assemblies = [];

    public override CellAssembly Assembly { get; } = Assemblies.GetValue(mesh, NumberPotentials);

    public override IEnumerable<Term> Electrode(int cell, Vector3D local, Func<int, bool> isAlike) =>
        new LocalFit(Mesh, cell, Mesh.Shape(cell).At(local), isAlike, isQuadratic: false).Weights(Location.Cells, default);

    protected override void Conduct(int cell, SymmetricTensor sigma, SymmetricTensor change, Span<double> matrix)
    {
        Matrix<double> Resistance(SymmetricTensor rho)
        {
            var values = new double[36];
            CellIntegrals.Mass(Mesh, Location.Faces, cell, rho, values, isBlended: false);
            return Matrix<double>.Build.Dense(6, 6, values);
        }

        var conductance = Resistance(sigma.Inverse()).Inverse();
        conductance = change == sigma ? conductance : conductance * Resistance(sigma.Inverse().Around(change)) * conductance;
        Span<double> areas = stackalloc double[6];
        Span<Term> drops = stackalloc Term[12];
        Mesh.Measure(Location.Faces, cell, areas);
        for (var face = 0; face < 6; face++)
        {
            var outward = ((2 * (face % 2)) - 1) * areas[face];
            (drops[2 * face], drops[(2 * face) + 1]) = (new(face, outward), new(OwnSlot, -outward));
        }

        CellIntegrals.Sandwich(conductance.AsColumnMajorArray(), 6, drops, matrix, 7);
    }

    protected override void Leak(int face, double conductance, Span<double> matrix) => matrix[8 * face] += conductance;

    private static CellAssembly NumberPotentials(Mesh mesh)
    {
        var (faces, straight) = (mesh.Slots(Location.Faces), mesh.Straightened() ?? mesh);
        var numbers = new Dictionary<(int Face, int Piece), int>();
        var places = Enumerable.Range(0, mesh.CellCount).Select(straight.CellCentre).ToList();
        return new(new(mesh.CellCount, OwnSlot + 1, AddTerms), index => places[index]);

        bool AddTerms(int cell, int slot, List<Term> terms)
        {
            if (slot == OwnSlot || faces[cell, slot] is not [var (face, _)])
            {
                terms.AddRange(slot == OwnSlot ? [new(cell, 1)] : []);
                return false;
            }

            // A face that smaller cells hang on has a potential for each of them, and the large cell sees their mean.
            var (users, owner) = (faces.Users[face], faces.Owner(face).Cell);
            var pieces = users.Length <= 2 ? [owner] : cell == owner ? Array.FindAll(users, user => user != owner) : [cell];
            foreach (var piece in pieces)
            {
                if (numbers.TryAdd((face, piece), places.Count))
                {
                    var (holder, side) = pieces.Length == 1 ? (cell, slot) : (piece, slot ^ 1);
                    places.Add(straight.Shape(holder).CentreOf(Location.Faces, side));
                }

                var share = pieces.Length == 1 ? 1 : mesh.Shape(piece).VectorArea(slot).Length() / mesh.FaceArea(face);
                terms.Add(new(numbers[(face, piece)], share));
            }

            return false;
        }
    }
}
