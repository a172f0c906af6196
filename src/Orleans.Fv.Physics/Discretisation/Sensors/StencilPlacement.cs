using System.Collections.Immutable;
using MathNet.Numerics.Integration;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// Sensors on a tensor mesh, by products of stencils along its axes. A sensor sees only its own side of an interface;
/// one exactly on an interface is on the lower side.
/// </summary>
internal sealed class StencilPlacement(TensorMesh mesh, CellProperties cells) : EdgePlacement
{
    private const int CubicPoints = 4, LinearPoints = 2;

    // Five points are exact for the eighth-degree product of three stencils along a line.
    private static readonly GaussLegendreRule AlongPiece = new(0, 1, 5);

    /// <summary>Whether to interpolate linearly along x and y, with a step of the ground as the only interface there.</summary>
    public bool IsLinearInPlan { get; init; }

    /// <summary>Whether stencils keep off the mesh's surface. They have no weights there, so they must if the field is not zero.</summary>
    public bool AvoidsSurface { get; init; }

    /// <inheritdoc cref="Domain.FreeCellAt"/>
    public Func<Vector3D, Box?> FreeCellAt { get; init; } = _ => null;

    protected override SparseVector Field(Vector3D at, Vector3D moment) =>
        AtPoint(at, Host(at, Down, isAbove: false), moment, AddValue, FreeCellAt(at));

    protected override SparseVector Dipole(Vector3D at, Vector3D moment) =>
        AtPoint(at, Host(at, Down, isAbove: false), moment, AddCurrent, FreeCellAt(at));

    protected override SparseVector Curl(Vector3D at, Vector3D moment, bool isAbove) =>
        AtPoint(at, Host(at, Up, isAbove || LiesOnASingleCell(at)), moment, AddLoop);

    protected override SymmetricTensor Permeability(Vector3D at, bool isAbove) =>
        cells.Permeability?[Index(Host(at, Up, isAbove))] ?? Material.Air.Permeability;

    protected override SparseVector Along(Wire wire)
    {
        var pieces = wire.Segments().SelectMany(segment => CutAtNodes(Snapped(segment.Start), Snapped(segment.End))).ToArray();
        var stencils = Stencils([.. pieces.Select(piece => piece.Cell).Distinct()]);
        var weights = new Dictionary<int, double>();
        foreach (var (start, step, cell) in pieces)
        {
            foreach (var axis in Enumerable.Range(0, 3).Where(axis => step[axis] != 0))
            {
                foreach (var (position, weight) in AlongPiece.Abscissas.Zip(AlongPiece.Weights))
                {
                    AddCurrent(weights, stencils, cell, start + (position * step), axis, wire.Current * weight * step[axis]);
                }
            }
        }

        return Inner(weights);
    }

    private static void Accumulate(Dictionary<int, double> weights, int index, double weight) =>
        weights[index] = weights.GetValueOrDefault(index) + weight;

    private static void Add(Dictionary<int, double> weights, GridShape shape, int first, double factor, Func<int, Stencil> along)
    {
        foreach (var (index, weight) in Stencil.Product(shape, along(0), along(1), along(2)))
        {
            Accumulate(weights, first + index, factor * weight);
        }
    }

    private void AddCurrent(
        Dictionary<int, double> weights, AxisStencils[] stencils, GridShape cell, Vector3D point, int axis, double factor) => Add(
        weights, mesh.Edges(axis), mesh.FirstEdge(axis), factor,
        a => a == axis ? stencils[a].FromAverages(cell[a], point[a]) : stencils[a].FromNodes(cell[a], point[a]));

    /// <summary>A point value has no charge to conserve, so it takes one more edge along its axis than a current does.</summary>
    private void AddValue(
        Dictionary<int, double> weights, AxisStencils[] stencils, GridShape cell, Vector3D point, int axis, double factor) => Add(
        weights, mesh.Edges(axis), mesh.FirstEdge(axis), factor,
        a => a == axis ? stencils[a].FromCentres(cell[a], point[a]) : stencils[a].FromNodes(cell[a], point[a]));

    /// <summary>Interpolates among the faces across an axis, and takes the circulation around each.</summary>
    private void AddLoop(
        Dictionary<int, double> weights, AxisStencils[] stencils, GridShape cell, Vector3D point, int normal, double factor)
    {
        var onFaces = new Dictionary<int, double>();
        Add(onFaces, mesh.Faces(normal), 0, factor, along => along == normal
            ? stencils[along].FromNodes(cell[along], point[along])
            : stencils[along].FromCentres(cell[along], point[along]));
        var (next, last) = ((normal + 1) % 3, (normal + 2) % 3);
        foreach (var (face, weight) in onFaces)
        {
            var (i, j, k) = mesh.Faces(normal).Position(face);
            foreach (var (along, across, sign) in (ReadOnlySpan<(int, int, int)>)[(last, next, 1), (next, last, -1)])
            {
                var edge = mesh.FirstEdge(along) + mesh.Edges(along).Index(i, j, k);
                var slope = sign * weight / mesh.Axes[across].Widths[new GridShape(i, j, k)[across]];
                Accumulate(weights, edge + mesh.Edges(along).Stride(across), slope);
                Accumulate(weights, edge, -slope);
            }
        }
    }

    private GridShape Host(Vector3D at, int escape, bool isAbove)
    {
        var point = Snapped(at);
        var cell = CellOf(isAbove ? point with { Z = Math.BitIncrement(point.Z) } : point);
        while (cells.IsCut(Index(cell)) && (uint)(cell.Z + escape) < mesh.Cells.Z)
        {
            cell = cell.Grown(2, escape);
        }

        return cell;
    }

    /// <summary>A bed of one cell gives no slope of H. Where nothing is magnetic, H is the same on its top, and is read above.</summary>
    private bool LiesOnASingleCell(Vector3D at)
    {
        var (cell, up) = (CellOf(Snapped(at)), mesh.Cells.Stride(2));
        return cells.Permeability is null && cell.Z > 0 && cell.Z < mesh.Cells.Z - 1 && Snapped(at).Z == mesh.Axes[2].Nodes[cell.Z + 1] &&
            cells.Differ(Index(cell), Index(cell) - up) && cells.Differ(Index(cell), Index(cell) + up);
    }

    private SparseVector AtPoint(
        Vector3D at,
        GridShape cell,
        Vector3D moment,
        Action<Dictionary<int, double>, AxisStencils[], GridShape, Vector3D, int, double> add,
        Box? modelCell = null)
    {
        var (weights, stencils) = (new Dictionary<int, double>(), Stencils([cell], modelCell));
        foreach (var axis in Enumerable.Range(0, 3).Where(axis => moment[axis] != 0))
        {
            add(weights, stencils, cell, Snapped(at), axis, moment[axis]);
        }

        return Inner(weights);
    }

    private IEnumerable<(Vector3D Start, Vector3D Step, GridShape Cell)> CutAtNodes(Vector3D from, Vector3D to)
    {
        var step = to - from;
        double[] cuts = [0, .. mesh.Axes.SelectMany((axis, along) => axis.Nodes.Select(node => (node - from[along]) / step[along]))
            .Where(part => part is > 0 and < 1).Distinct().Order(), 1];
        return cuts.Zip(cuts.Skip(1), (low, high) => (from + (low * step), (high - low) * step, CellOf(from + ((low + high) / 2 * step))));
    }

    /// <summary>One set of stencils for all the cells of a sensor: a wire conserves charge only if they agree along it.</summary>
    private AxisStencils[] Stencils(GridShape[] hosts, Box? modelCell = null) => [.. mesh.Axes.Select((axis, along) =>
    {
        var known = new Dictionary<int, bool>();
        var sides = modelCell is { } box ? NodesOn(axis, box[along]) : [];
        bool IsInterface(int node) => sides.Contains(node) || (AvoidsSurface && (node == 1 || node == axis.Count - 1)) || hosts.Any(cell =>
        {
            var above = Index(cell.Grown(along, node - cell[along]));
            var below = above - mesh.Cells.Stride(along);
            return Math.Abs(node - cell[along]) <= CubicPoints && (IsLinear(along) ? IsStep(above, below) : cells.Differ(above, below));
        });
        return new AxisStencils(
            axis,
            node => known.TryGetValue(node, out var found) ? found : known[node] = IsInterface(node),
            IsLinear(along) ? LinearPoints : CubicPoints);
    })];

    /// <summary>The nodes at the ends of a range, if it has them and two cells between, which a slope needs.</summary>
    private static int[] NodesOn(Axis axis, Interval range)
    {
        var (low, high) = (axis.Nodes.BinarySearch(axis.Snapped(range.Min)), axis.Nodes.BinarySearch(axis.Snapped(range.Max)));
        return low >= 0 && high > low + 1 ? [low, high] : [];
    }

    private bool IsLinear(int axis) => IsLinearInPlan && axis < 2;

    /// <summary>Whether the ground steps between two cells side by side: only one of them is air, or lies right under it.</summary>
    private bool IsStep(int one, int other)
    {
        var up = mesh.Cells.Stride(2);
        return IsAir(one) != IsAir(other) || (one + up < mesh.CellCount && IsAir(one + up) != IsAir(other + up));
    }

    private bool IsAir(int cell) => Material.IsAirLike(cells.Conductivity.Diagonal.Z[cell]);

    /// <summary>Drops the edges in the mesh's surface, where the field is zero.</summary>
    private SparseVector Inner(Dictionary<int, double> weights)
    {
        bool IsInner(int edge)
        {
            var axis = edge < mesh.FirstEdge(1) ? 0 : edge < mesh.FirstEdge(2) ? 1 : 2;
            var (i, j, k) = mesh.Edges(axis).Position(edge - mesh.FirstEdge(axis));
            return (axis == 0 || i % mesh.Cells.X != 0) && (axis == 1 || j % mesh.Cells.Y != 0) && (axis == 2 || k % mesh.Cells.Z != 0);
        }

        return SparseVector.From(weights.Where(entry => IsInner(entry.Key)).ToDictionary());
    }

    private Vector3D Snapped(Vector3D at) => new(mesh.Axes[0].Snapped(at.X), mesh.Axes[1].Snapped(at.Y), mesh.Axes[2].Snapped(at.Z));

    private GridShape CellOf(Vector3D at) => new(mesh.Axes[0].CellAt(at.X), mesh.Axes[1].CellAt(at.Y), mesh.Axes[2].CellAt(at.Z));

    private int Index(GridShape cell) => mesh.Cells.Index(cell.X, cell.Y, cell.Z);
}
