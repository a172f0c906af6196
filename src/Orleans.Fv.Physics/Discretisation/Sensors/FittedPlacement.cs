using MathNet.Numerics.Integration;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// Sensors on a mesh of any kind. A point sensor is a quadratic fit to the like cells around it. A wire is integrated against the
/// edges' basis functions.
/// </summary>
internal sealed class FittedPlacement(Mesh mesh, EarthModel earth, CellProperties cells) : EdgePlacement
{
    // In a cell's own coordinates.
    private const double Rounding = 1e-9;
    private const double Push = 1e-3;

    private const int MostHalvings = 40;
    private const int MostCutCells = 3;

    private static readonly GaussLegendreRule AlongSegment = new(0, 1, 12);

    private readonly CellSlots edges = mesh.Slots(Location.Edges);
    private readonly bool[] isOuter = mesh.OnSurface(Location.Edges);

    protected override SparseVector Field(Vector3D at, Vector3D moment) => Sum(Fit(at, Down).Weights(Location.Edges, moment));

    protected override SparseVector Curl(Vector3D at, Vector3D moment, bool isAbove)
    {
        var (terms, lengths) = (new List<Term>(), new double[12]);
        foreach (var (face, weight) in Fit(at, Up, isAbove).Weights(Location.Faces, moment))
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

    protected override SymmetricTensor Permeability(Vector3D at, bool isAbove) =>
        cells.Permeability?[Host(mesh.Facing(earth, at), Up, isAbove)] ?? Material.Air.Permeability;

    protected override SparseVector Along(Wire wire)
    {
        if (mesh is CylindricalMesh rings && !wire.Path.All(point => Symmetry.IsOnAxis(rings, point)))
        {
            return OffAxis(rings, wire);
        }

        var terms = new List<Term>();
        Vector3D[] path = [.. wire.Path.Select(point => mesh.Fold(mesh.Facing(earth, point)))];
        foreach (var (from, to) in path.Zip(path.Skip(1)))
        {
            Follow(terms, from, to, wire.Current, halvings: 0);
        }

        return Sum(terms);
    }

    private static bool IsInside(Vector3D local) => CellShape.Excess(local) <= Rounding;

    /// <summary>A circle around the axis is one ring. Any other path can only be a receiver, which sums the field along it.</summary>
    private SparseVector OffAxis(CylindricalMesh rings, Wire wire) =>
        Symmetry.Circle(wire) is var (centre, radius, sense) && Symmetry.IsOnAxis(rings, centre)
            ? Field(centre + new Vector3D(radius, 0, 0), new(0, 2 * Math.PI * radius * sense * wire.Current, 0))
            : Sum(
                from segment in wire.Segments()
                from point in AlongSegment.Abscissas.Zip(AlongSegment.Weights)
                let step = segment.End - segment.Start
                from term in Fit(segment.Start + (point.First * step), Down).Weights(Location.Edges, wire.Current * point.Second * step)
                select term);

    /// <summary>Halves a straight piece until it lies in one cell, and integrates it there.</summary>
    private void Follow(List<Term> terms, Vector3D from, Vector3D to, double current, int halvings)
    {
        var middle = 0.5 * (from + to);
        var cell = CellHolding(middle);
        var shape = mesh.Shape(cell);
        var (start, end) = (shape.Local(from), shape.Local(to));
        var isLost = !IsInside(shape.Local(middle)) && (end - start).Length() < 10 * Push;
        if (!(IsInside(start) && IsInside(end)) && halvings < MostHalvings && (end - start).Length() > Rounding && !isLost)
        {
            Follow(terms, from, middle, current, halvings + 1);
            Follow(terms, middle, to, current, halvings + 1);
            return;
        }

        Span<double> lengths = stackalloc double[12];
        mesh.Measure(Location.Edges, cell, lengths);
        for (var slot = 0; slot < 12; slot++)
        {
            // Simpson's rule is exact for a bilinear function along a line.
            var (axis, corner, extent) = CellSlots.Describe(Location.Edges, 3, slot);
            double Basis(Vector3D local) => CellShape.Weight(corner, local, 7 - extent);
            var mean = (Basis(start) + (4 * Basis(0.5 * (start + end))) + Basis(end)) / 6;
            Add(terms, cell, slot, current * lengths[slot] * (end - start)[axis] * mean);
        }
    }

    /// <summary>Locating rounds, so a point just beyond a face is pushed on into its own cell.</summary>
    private int CellHolding(Vector3D point)
    {
        var cell = mesh.Locate(point);
        var local = mesh.Shape(cell).Local(point);
        double Pushed(int axis) => local[axis] + (Math.Abs(local[axis] - 0.5) > 0.5 + Rounding ? Math.CopySign(Push, local[axis]) : 0);
        return IsInside(local) ? cell : mesh.Locate(mesh.Shape(cell).At(new(Pushed(0), Pushed(1), Pushed(2))), cell);
    }

    private void Add(List<Term> terms, int cell, int slot, double factor)
    {
        foreach (var (edge, weight) in edges[cell, slot])
        {
            terms.Add(new(edge, factor * weight));
        }
    }

    private SparseVector Sum(IEnumerable<Term> terms) => SparseVector.Sum(terms.Where(term => !isOuter[term.Index]));

    private int Host(Vector3D at, int escape, bool isAbove)
    {
        var cell = mesh.Locate(at);
        for (var steps = 0; steps < MostCutCells && cells.IsCut(cell); steps++)
        {
            cell = mesh.Beyond(cell, at, escape);
        }

        // H is continuous at the surface of ground that is not magnetic, and smoother in the air.
        var isOnTop = escape == Up && mesh.Shape(cell).Local(mesh.Fold(at)).Z > 1 - Push;
        var above = isOnTop ? mesh.Beyond(cell, at, Up) : cell;
        return isAbove || (cells.Permeability is null && cells.GroundShare![above] == 0) ? above : cell;
    }

    private LocalFit Fit(Vector3D sensor, int escape, bool isAbove = false)
    {
        var at = mesh.Facing(earth, sensor);
        var host = Host(at, escape, isAbove);
        return new(mesh, host, at, cell => !cells.Differ(cell, host), isQuadratic: true);
    }
}
