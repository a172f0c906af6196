using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// Sources and receivers on a mesh of any kind. A point sensor is a quadratic fit to the like cells around it. A wire is integrated
/// against the edges' basis functions, which leaves charge only at its ends.
/// </summary>
internal sealed class FittedPlacement(Mesh mesh, EarthModel earth, CellTensors materials) : ISensorPlacement
{
    private const double Rounding = 1e-9;
    private const int MostHalvings = 40;

    private readonly CellSlots inner = AssembledEdgeSystem.AssemblyOf(mesh).Slots;

    public SparseVector ElectricField(Vector3D at, Vector3D direction) => Sum(Fit(at, -1).Weights(Location.Edges, direction));

    public SparseVector Curl(Vector3D at, Vector3D direction)
    {
        var (terms, lengths) = (new List<Term>(), new double[12]);
        foreach (var (face, weight) in Fit(at, 1).Weights(Location.Faces, direction))
        {
            var (cell, side) = mesh.Slots(Location.Faces).Owner(face);
            mesh.Measure(Location.Edges, cell, lengths);
            foreach (var (slot, sign) in SlotStencils.Around(side, 3))
            {
                Add(terms, cell, slot, sign * weight * lengths[slot] / mesh.FaceArea(face));
            }
        }

        return Sum(terms);
    }

    public SymmetricTensor Reluctivity(Vector3D at) =>
        materials.Permeability?[Host(mesh.Facing(earth, at), 1)].Inverse() ?? SymmetricTensor.Isotropic(1);

    public SparseVector Current(Source source) => source switch
    {
        ElectricDipole dipole => ElectricField(dipole.At, dipole.Moment * dipole.Direction.Normalised()),
        MagneticDipole coil => Curl(coil.At, coil.Moment * coil.Direction.Normalised()),
        Wire wire when mesh is CylindricalMesh && Symmetry.Circle(wire) is var (centre, radius, sense) =>
            ElectricField(centre + new Vector3D(radius, 0, 0), new(0, 2 * Math.PI * radius * sense * wire.Current, 0)),
        _ => Along([.. source.Points().Select(point => mesh.Fold(mesh.Facing(earth, point)))], ((Wire)source).Current),
    };

    private static bool IsInside(Vector3D local) => CellShape.Excess(local) <= Rounding;

    private SparseVector Along(Vector3D[] path, double current)
    {
        var (terms, lengths) = (new List<Term>(), new double[12]);
        void Follow(Vector3D from, Vector3D to, int halvings)
        {
            // Locating rounds, so a point just beyond a face is pushed on into its own cell.
            var cell = mesh.Locate(0.5 * (from + to));
            var middle = mesh.Shape(cell).Local(0.5 * (from + to));
            double Pushed(int axis) =>
                middle[axis] + (Math.Abs(middle[axis] - 0.5) > 0.5 + Rounding ? Math.CopySign(1e-3, middle[axis]) : 0);
            cell = IsInside(middle) ? cell : mesh.Locate(mesh.Shape(cell).At(new(Pushed(0), Pushed(1), Pushed(2))), cell);
            var shape = mesh.Shape(cell);
            var (start, end) = (shape.Local(from), shape.Local(to));
            var isLost = !IsInside(shape.Local(0.5 * (from + to))) && (end - start).Length() < 1e-2;
            if (!(IsInside(start) && IsInside(end)) && halvings < MostHalvings && (end - start).Length() > Rounding && !isLost)
            {
                Follow(from, 0.5 * (from + to), halvings + 1);
                Follow(0.5 * (from + to), to, halvings + 1);
                return;
            }

            mesh.Measure(Location.Edges, cell, lengths);
            for (var slot = 0; slot < 12; slot++)
            {
                // Simpson's rule is exact for a bilinear function along a line.
                var (axis, corner, extent) = CellSlots.Describe(Location.Edges, 3, slot);
                double Basis(Vector3D local) => CellShape.Weight(corner, local, 7 - extent);
                Add(terms, cell, slot,
                    current * lengths[slot] * (end - start)[axis] * (Basis(start) + (4 * Basis(0.5 * (start + end))) + Basis(end)) / 6);
            }
        }

        foreach (var (from, to) in path.Zip(path.Skip(1)))
        {
            Follow(from, to, 0);
        }

        return Sum(terms);
    }

    private void Add(List<Term> terms, int cell, int slot, double factor)
    {
        foreach (var (edge, weight) in inner[cell, slot])
        {
            terms.Add(new(edge, factor * weight));
        }
    }

    private SparseVector Sum(IEnumerable<Term> terms) => SparseVector.From(
        terms.Where(term => inner.Users[term.Index].Length > 0).AggregateBy(term => term.Index, 0.0, (sum, term) => sum + term.Weight)
            .ToDictionary());

    /// <summary>From a cell that the ground's surface cuts, a sensor moves up (1) or down (−1) to a whole one.</summary>
    private int Host(Vector3D at, int escape)
    {
        var cell = mesh.Locate(at);
        for (var steps = 0; steps < 3 && CellTensors.IsCut(materials.GroundShare[cell]); steps++)
        {
            cell = mesh.Beyond(cell, at, escape);
        }

        // H is continuous at the ground's surface, and smoother in the air.
        var above = escape > 0 && materials.Permeability is null &&
            mesh.Shape(cell).Local(mesh.Fold(at)).Z > 0.999 ? mesh.Beyond(cell, at, 1) : cell;
        return materials.GroundShare[above] == 0 ? above : cell;
    }

    private LocalFit Fit(Vector3D sensor, int escape)
    {
        var at = mesh.Facing(earth, sensor);
        var host = Host(at, escape);
        bool Differs(SymmetricTensor[]? cells, int cell) => cells is not null && Enumerable.Range(0, 3).Any(axis =>
            cells[cell].Diagonal(axis) / cells[host]
                .Diagonal(axis) is > SensorPlacement.InterfaceRatio or < 1 / SensorPlacement.InterfaceRatio);
        return new(mesh, host, at, cell => !(Differs(materials.Conductivity, cell) || Differs(materials.Permeability, cell) ||
            Differs(materials.Permittivity, cell)), isQuadratic: true);
    }
}
