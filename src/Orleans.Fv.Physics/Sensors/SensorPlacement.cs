using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// Turns sources and receivers into weights on the edges of a tensor mesh. A sensor sees only its own side of an interface;
/// one exactly on an interface is on the lower side.
/// </summary>
internal sealed record SensorPlacement(TensorMesh Mesh, CellMaterials Materials) : ISensorPlacement
{
    // A smaller step between cells is taken for a gradient in the model.
    public const double InterfaceRatio = 1.3;

    /// <summary>Whether a sensor exactly on a level of nodes belongs to the cell above.</summary>
    public bool TakesUpperSide { get; init; }

    /// <summary>Whether to interpolate linearly along x and y, with air as the only interface there.</summary>
    public bool IsLinearInPlan { get; init; }

    /// <summary>Reads E along a direction from the field on the edges.</summary>
    public SparseVector ElectricField(Vector3D at, Vector3D direction) =>
        AtPoint(at, direction, -1, (weights, stencils, cell, point, axis, factor) => Add(
            weights, Mesh.Edges(axis), Mesh.FirstEdge(axis), factor,
            along => along == axis
                ? stencils[along].FromCentres(cell[along], point[along])
                : stencils[along].FromNodes(cell[along], point[along])));

    /// <summary>Reads curl E along a direction. As a source it is a small loop, and free of divergence.</summary>
    public SparseVector Curl(Vector3D at, Vector3D direction) =>
        AtPoint(at, direction, 1, (weights, stencils, cell, point, normal, factor) =>
    {
        var onFaces = new Dictionary<int, double>();
        Add(onFaces, Mesh.Faces(normal), 0, factor,
            along => along == normal
                ? stencils[along].FromNodes(cell[along], point[along])
                : stencils[along].FromCentres(cell[along], point[along]));
        foreach (var (face, weight) in onFaces)
        {
            var (i, j, k) = Mesh.Faces(normal).Position(face);
            var (next, last) = ((normal + 1) % 3, (normal + 2) % 3);
            foreach (var (along, across, sign) in new[] { (last, next, 1), (next, last, -1) })
            {
                var edge = Mesh.FirstEdge(along) + Mesh.Edges(along).Index(i, j, k);
                var slope = sign * weight / Mesh.Axes[across].Widths[new GridShape(i, j, k)[across]];
                Accumulate(weights, edge + Mesh.Edges(along).Stride(across), slope);
                Accumulate(weights, edge, -slope);
            }
        }
    });

    /// <summary>The relative permeability at a point, along an axis.</summary>
    private double Permeability(Vector3D at, int axis) => Materials.Permeability?[axis][Index(CellOf(Snapped(at)))] ?? 1;

    public SymmetricTensor Reluctivity(Vector3D at) => new(1 / Permeability(at, 0), 1 / Permeability(at, 1), 1 / Permeability(at, 2));

    /// <summary>The integral of a source's current density against each edge's basis function.</summary>
    public SparseVector Current(Source source) => source switch
    {
        Wire wire => Along([.. wire.Path.Select(Snapped)], wire.Current),
        ElectricDipole dipole => AtPoint(dipole.At, dipole.Moment / dipole.Direction.Length() * dipole.Direction, -1, AddCurrent),
        MagneticDipole coil => Curl(coil.At, coil.Moment / coil.Direction.Length() * coil.Direction),
        _ => throw new ArgumentException($"Unknown kind of source: {source}.", nameof(source)),
    };

    private static void Accumulate(Dictionary<int, double> weights, int index, double weight) =>
        weights[index] = weights.GetValueOrDefault(index) + weight;

    private static void Add(Dictionary<int, double> weights, GridShape shape, int first, double factor, Func<int, Stencil> along)
    {
        var (x, y, z) = (along(0), along(1), along(2));
        for (var k = 0; k < z.Weights.Length; k++)
        {
            for (var j = 0; j < y.Weights.Length; j++)
            {
                for (var i = 0; i < x.Weights.Length && y.Weights[j] * z.Weights[k] != 0; i++)
                {
                    Accumulate(
                        weights,
                        first + shape.Index(x.First + i, y.First + j, z.First + k),
                        factor * x.Weights[i] * y.Weights[j] * z.Weights[k]);
                }
            }
        }
    }

    private void AddCurrent(
        Dictionary<int, double> weights, AxisStencils[] stencils, GridShape cell, Vector3D point, int axis, double factor) => Add(
        weights, Mesh.Edges(axis), Mesh.FirstEdge(axis), factor,
        along => along == axis
            ? stencils[along].FromAverages(cell[along], point[along])
            : stencils[along].FromNodes(cell[along], point[along]));

    /// <summary>From a cell that the ground's surface cuts, the stencil moves up (1) or down (−1) to a whole one.</summary>
    private SparseVector AtPoint(
        Vector3D at, Vector3D direction, int escape, Action<Dictionary<int, double>, AxisStencils[], GridShape, Vector3D, int, double> add)
    {
        var point = Snapped(at);
        var (weights, cell) = (new Dictionary<int, double>(), CellOf(point));
        while (Materials.GroundShare is { } shares && CellTensors.IsCut(shares[Index(cell)]) && (uint)(cell.Z + escape) < Mesh.Cells.Z)
        {
            cell = cell.Grown(2, escape);
        }

        var stencils = Stencils([cell]);
        foreach (var axis in Enumerable.Range(0, 3).Where(axis => direction[axis] != 0))
        {
            add(weights, stencils, cell, point, axis, direction[axis]);
        }

        return Inner(weights);
    }

    private SparseVector Along(Vector3D[] path, double current)
    {
        var pieces = path.Zip(path.Skip(1)).SelectMany(segment => CutAtNodes(segment.First, segment.Second)).ToArray();
        var stencils = Stencils([.. pieces.Select(piece => piece.Cell).Distinct()]);
        var weights = new Dictionary<int, double>();
        foreach (var (start, step, cell) in pieces)
        {
            foreach (var axis in Enumerable.Range(0, 3).Where(axis => step[axis] != 0))
            {
                foreach (var (position, weight) in Quadrature.Points)
                {
                    AddCurrent(weights, stencils, cell, start + (position * step), axis, current * weight * step[axis]);
                }
            }
        }

        return Inner(weights);
    }

    private IEnumerable<(Vector3D Start, Vector3D Step, GridShape Cell)> CutAtNodes(Vector3D from, Vector3D to)
    {
        var step = to - from;
        double[] cuts = [0, .. Mesh.Axes.SelectMany((axis, along) => axis.Nodes.Select(node => (node - from[along]) / step[along]))
            .Where(part => part is > 0 and < 1).Distinct().Order(), 1];
        return cuts.Zip(cuts.Skip(1), (low, high) => (from + (low * step), (high - low) * step, CellOf(from + ((low + high) / 2 * step))));
    }

    /// <summary>One set of stencils for all the cells of a sensor: a wire conserves charge only if they agree along it.</summary>
    private AxisStencils[] Stencils(GridShape[] cells) => [.. Mesh.Axes.Select((axis, along) =>
    {
        var (known, isLinear) = (new Dictionary<int, bool>(), IsLinearInPlan && along < 2);
        bool IsInterface(int node) => cells.Any(cell =>
        {
            var above = Index(cell.Grown(along, node - cell[along]));
            var below = above - Mesh.Cells.Stride(along);
            return Math.Abs(node - cell[along]) <= 4 && (isLinear ? IsAir(above) != IsAir(below) : Differ(above, below));
        });
        return new AxisStencils(axis, node =>
            known.TryGetValue(node, out var found) ? found : known[node] = IsInterface(node), isLinear ? 2 : 4);
    })];

    private bool IsAir(int cell) => CellMaterials.IsAir(Materials.Conductivity.Z[cell]);

    private bool Differ(int one, int other) =>
        new[] { Materials.Conductivity, Materials.Permeability, Materials.Permittivity }.Any(values => values is not null &&
            Enumerable.Range(0, 3).Any(axis =>
                Math.Max(values[axis][one], values[axis][other]) > InterfaceRatio * Math.Min(values[axis][one], values[axis][other])));

    /// <summary>Drops the edges in the mesh's surface, where the field is zero.</summary>
    private SparseVector Inner(Dictionary<int, double> weights)
    {
        bool IsInner(int edge)
        {
            var axis = edge < Mesh.FirstEdge(1) ? 0 : edge < Mesh.FirstEdge(2) ? 1 : 2;
            var (i, j, k) = Mesh.Edges(axis).Position(edge - Mesh.FirstEdge(axis));
            return (axis == 0 || i % Mesh.Cells.X != 0) && (axis == 1 || j % Mesh.Cells.Y != 0) && (axis == 2 || k % Mesh.Cells.Z != 0);
        }

        return SparseVector.From(weights.Where(entry => IsInner(entry.Key)).ToDictionary());
    }

    private Vector3D Snapped(Vector3D at) => new(Mesh.Axes[0].Snapped(at.X), Mesh.Axes[1].Snapped(at.Y), Mesh.Axes[2].Snapped(at.Z));

    private GridShape CellOf(Vector3D at) =>
        new(Mesh.Axes[0].CellAt(at.X), Mesh.Axes[1].CellAt(at.Y), Mesh.Axes[2].CellAt(TakesUpperSide ? Math.BitIncrement(at.Z) : at.Z));

    private int Index(GridShape cell) => Mesh.Cells.Index(cell.X, cell.Y, cell.Z);

    /// <summary>Five Gauss points on the unit interval, exact for the eighth-degree product of three stencils along a line.</summary>
    private static class Quadrature
    {
        public static readonly (double Position, double Weight)[] Points = Create();

        private static (double, double)[] Create()
        {
            var rule = new MathNet.Numerics.Integration.GaussLegendreRule(0, 1, 5);
            return [.. rule.Abscissas.Zip(rule.Weights)];
        }
    }
}
