using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// Sensors on a bent mesh, by the stencils of its straight twin, so that each reads its own side of a sloping interface. A point sensor
/// combines its stencils along the three axes such that any uniform field is read exactly.
/// </summary>
internal sealed class MappedPlacement(Domain domain, CellProperties cells)
{
    // A straight wire is a curve in the twin, which takes it in so many pieces.
    private const int PiecesOfAWire = 32;

    private readonly Mesh mesh = domain.Mesh;
    private readonly TensorMesh straight = domain.Mesh.Straightened()!;

    public SparseVector Place(Source sensor) => sensor switch
    {
        _ when mesh == straight => OnTwin(domain.FreeCellAt).Place(sensor),
        Wire wire => OnTwin(_ => null).Place(
            wire with { Path = [.. wire.Segments().SelectMany(piece => Points(wire, piece)).Append(wire.Path[^1]).Select(InTwin)] }),
        ElectricDipole dipole => Combined(
            dipole.At, dipole.Moment * dipole.Direction.Normalised(), isCurl: false,
            (at, axis) => new ElectricDipole(dipole.Name, at, axis, 1)),
        Electrometer(var place, var direction) => Combined(place, direction, isCurl: false, (at, axis) => new Electrometer(at, axis)),
        Magnetometer magnetometer => Coil(magnetometer.AsCoil(domain.Earth), magnetometer.IsAbove),
        _ => Coil((MagneticDipole)sensor, isAbove: false),
    };

    private static IEnumerable<Vector3D> Points(Wire wire, (Vector3D Start, Vector3D End) segment)
    {
        var count = (int)Math.Ceiling(PiecesOfAWire * (segment.End - segment.Start).Length() / wire.Length());
        return Enumerable.Range(0, count).Select(i => segment.Start + ((double)i / count * (segment.End - segment.Start)));
    }

    private StencilPlacement OnTwin(Func<Vector3D, Box?> freeCellAt) => new(straight, cells)
    {
        IsLinearInPlan = domain.IsRough && domain.Earth.Grid is not null,
        AvoidsSurface = domain.Sources is [PlaneWave, ..],
        FreeCellAt = freeCellAt,
    };

    /// <summary>
    /// The free cell around a sensor, between the twin's nodes nearest to its upright sides. Its top and bottom cut through the levels,
    /// so it is given the fewest that a slope needs: the sensor's and the one below.
    /// </summary>
    private Box? FreeCellInTwin(Vector3D at)
    {
        double Node(int axis, double side)
        {
            var position = InTwin(at + ((side - at[axis]) * Vector3D.Unit(axis)))[axis];
            return straight.Axes[axis].Nodes.MinBy(node => Math.Abs(node - position));
        }

        var levels = straight.Axes[2];
        var level = levels.CellAt(levels.Snapped(InTwin(at).Z));
        var height = levels.Cell(level).Union(levels.Cell(Math.Max(0, level - 1)));
        return domain.FreeCellAt(at) is { X: var x, Y: var y }
            ? new(new(Node(0, x.Min), Node(0, x.Max)), new(Node(1, y.Min), Node(1, y.Max)), height)
            : null;
    }

    /// <summary>On the surface of ground that is not magnetic, H is continuous, and smoother in the air.</summary>
    private SparseVector Coil(MagneticDipole coil, bool isAbove)
    {
        var isUnderAir = cells.Permeability is null
            && domain.Earth.MaterialAt(coil.At with { Z = coil.At.Z + SourceGeometry.Touching }).IsAir();
        return Combined(
            coil.At, coil.Moment * coil.Direction.Normalised(), isCurl: true,
            (at, axis) => new Magnetometer(at, axis, isAbove || isUnderAir));
    }

    private SparseVector Combined(Vector3D at, Vector3D moment, bool isCurl, Func<Vector3D, Vector3D, Source> alongAxis)
    {
        var (inTwin, onTwin) = (InTwin(at), OnTwin(_ => FreeCellInTwin(at)));
        SparseVector[] stencils = [.. Enumerable.Range(0, 3).Select(axis => onTwin.Place(alongAxis(inTwin, Vector3D.Unit(axis))))];

        // What a stencil reads of a uniform u, or of the u = ½ B × r of a uniform B, is its scalar product with that.
        Vector3D Reading(SparseVector stencil) => stencil.Terms.Aggregate(default(Vector3D), (sum, term) =>
        {
            var edge = mesh.BentEdge(term.Index);
            return sum + (term.Weight * (isCurl ? 0.5 * (edge.From - at).Cross(edge.Tangent) : edge.Tangent));
        });
        var factors = new Frame(Reading(stencils[0]), Reading(stencils[1]), Reading(stencils[2])).Dual().Dot(moment);
        return SparseVector.Sum(
            stencils.SelectMany((stencil, axis) => stencil.Terms.Select(term => term with { Weight = factors[axis] * term.Weight })));
    }

    private Vector3D InTwin(Vector3D point)
    {
        var at = mesh.Facing(domain.Earth, point);
        var cell = mesh.Locate(at);
        return straight.Shape(cell).At(mesh.Shape(cell).Local(at));
    }
}
