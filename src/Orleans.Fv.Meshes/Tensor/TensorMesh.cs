using System.Collections.Immutable;
using CSparse.Double;

namespace Orleans.Fv.Meshes;

/// <summary>
/// The product of one, two or three axes. Everything is numbered with x fastest and z slowest; edges and faces
/// come in blocks by direction: x, then y, then z.
/// </summary>
public sealed class TensorMesh : Mesh
{
    private readonly int[] firstEdges;
    private readonly StaggeredGrid[] edgeGrids;
    private readonly StaggeredGrid[] faceGrids;

    /// <summary>Makes a mesh from its x axis, and its y and z axes if it has them.</summary>
    /// <exception cref="InputException">There are not one to three axes, or the mesh is too large to be numbered.</exception>
    public TensorMesh(params ImmutableArray<Axis> axes)
    {
        Validate(axes);
        Axes = axes;
        Cells = new(axes[0].Count, axes.Length > 1 ? axes[1].Count : 1, axes.Length > 2 ? axes[2].Count : 1);
        Nodes = Cells.Grown(0, 1).Grown(1, axes.Length > 1 ? 1 : 0).Grown(2, axes.Length > 2 ? 1 : 0);
        firstEdges = [0, Edges(0).Count, Edges(0).Count + Edges(1).Count, Edges(0).Count + Edges(1).Count + Edges(2).Count];
        edgeGrids = [.. axes.Select((_, axis) => new StaggeredGrid(Edges(axis), FirstEdge(axis)))];
        faceGrids = [.. axes.Select((_, axis) => new StaggeredGrid(Faces(axis), FirstFace(axis)))];
    }

    /// <summary>The axes, in the order x, y, z.</summary>
    public ImmutableArray<Axis> Axes { get; }

    /// <inheritdoc/>
    public override string Kind => "tensor";

    /// <inheritdoc/>
    public override int Dimension => Axes.Length;

    /// <inheritdoc/>
    public override int CellCount => Cells.Count;

    /// <inheritdoc/>
    public override int NodeCount => Nodes.Count;

    /// <inheritdoc/>
    public override int EdgeCount => FirstEdge(Dimension);

    /// <inheritdoc/>
    public override int FaceCount => FirstFace(Dimension);

    /// <inheritdoc/>
    public override Box Bounds => new(Axes[0].Extent, Dimension > 1 ? Axes[1].Extent : default, Dimension > 2 ? Axes[2].Extent : default);

    internal GridShape Cells { get; }

    internal GridShape Nodes { get; }

    /// <inheritdoc/>
    public override Vector3D CellCentre(int cell) => Position(Location.Cells, cell);

    /// <inheritdoc/>
    public override double CellVolume(int cell) => SizeOf(Location.Cells, cell);

    /// <inheritdoc/>
    public override Vector3D NodePosition(int node) => Position(Location.Nodes, node);

    /// <inheritdoc/>
    public override Vector3D EdgeCentre(int edge) => Position(Location.Edges, edge);

    /// <inheritdoc/>
    public override Vector3D EdgeTangent(int edge) => Vector3D.Unit(Block(Location.Edges, edge));

    /// <inheritdoc/>
    public override double EdgeLength(int edge) => SizeOf(Location.Edges, edge);

    /// <inheritdoc/>
    public override Vector3D FaceCentre(int face) => Position(Location.Faces, face);

    /// <inheritdoc/>
    public override Vector3D FaceNormal(int face) => Vector3D.Unit(Block(Location.Faces, face));

    /// <inheritdoc/>
    public override double FaceArea(int face) => SizeOf(Location.Faces, face);

    /// <summary>The edges that run along an axis.</summary>
    internal GridShape Edges(int axis) => Nodes.Grown(axis, -1);

    /// <summary>The faces that are normal to an axis.</summary>
    internal GridShape Faces(int axis) => Cells.Grown(axis, 1);

    internal int FirstEdge(int axis) => firstEdges[axis];

    internal int FirstFace(int axis) => axis == 0 ? 0 : FirstFace(axis - 1) + Faces(axis - 1).Count;

    internal StaggeredGrid Grid(Location location, int axis = 0) => location switch
    {
        Location.Cells => new(Cells, 0),
        Location.Nodes => new(Nodes, 0),
        Location.Edges => edgeGrids[axis],
        _ => faceGrids[axis],
    };

    internal override Vector3D Corner(int cell, int corner)
    {
        var (i, j, k) = Cells.Position(cell);
        return new(
            Axes[0].Nodes[i + (corner & 1)],
            Dimension > 1 ? Axes[1].Nodes[j + ((corner >> 1) & 1)] : 0,
            Dimension > 2 ? Axes[2].Nodes[k + (corner >> 2)] : 0);
    }

    internal override int Locate(Vector3D point, int? near = null)
    {
        int Along(int axis) => axis < Dimension ? Axes[axis].CellAtSnapped(point[axis]) : 0;
        return Cells.Index(Along(0), Along(1), Along(2));
    }

    internal override bool IsOuter(int cell, int face) =>
        cell / Cells.Stride(face / 2) % Cells[face / 2] == face % 2 * (Cells[face / 2] - 1);

    internal override TensorMesh Straightened() => this;

    private protected override Vector3D Snapped(Vector3D point) => Axis.Snapped(Axes, point);

    private protected override CellSlots BuildSlots(Location location) =>
        new(CellCount, CellSlots.SlotCount(location, Dimension), (cell, slot, terms) =>
        {
            var ((i, j, k), (axis, corner, _)) = (Cells.Position(cell), CellSlots.Describe(location, Dimension, slot));
            terms.Add(new(Grid(location, axis).Index(i + (corner & 1), j + ((corner >> 1) & 1), k + (corner >> 2)), 1));
            return true;
        });

    private protected override SparseMatrix BuildNodalGradient() => TensorStencils.Gradient(this);

    private protected override SparseMatrix BuildEdgeCurl() => TensorStencils.Curl(this);

    private protected override SparseMatrix BuildFaceDivergence() => TensorStencils.Divergence(this);

    private protected override SparseMatrix Interpolation(Location location, IReadOnlyList<Vector3D> points, Vector3D direction) =>
        TensorStencils.Interpolation(this, location, points, direction);

    private static void Validate(ImmutableArray<Axis> axes)
    {
        if (axes.IsDefaultOrEmpty || axes.Length > 3)
        {
            throw new InputException($"A tensor mesh was given {(axes.IsDefault ? 0 : axes.Length)} axes. Give one, two or three.");
        }

        foreach (var axis in axes)
        {
            ArgumentNullException.ThrowIfNull(axis, nameof(axes));
        }

        // There are fewer edges, and fewer faces, than this.
        var values = axes.Aggregate((double)axes.Length, (product, axis) => product * (axis.Count + 1));
        if (values > Array.MaxLength)
        {
            throw new InputException(
                $"A mesh of {string.Join(" × ", axes.Select(axis => axis.Count))} cells is too large: its edges cannot be numbered " +
                $"below {Array.MaxLength}. Use fewer cells.");
        }
    }

    private int Block(Location location, int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, Count(location));
        var axis = location is Location.Edges or Location.Faces ? Dimension - 1 : 0;
        while (index < Grid(location, axis).First)
        {
            axis--;
        }

        return axis;
    }

    private Vector3D Position(Location location, int index)
    {
        var grid = Grid(location, Block(location, index));
        var (i, j, k) = grid.Shape.Position(index - grid.First);
        return new(Along(0, i), Along(1, j), Along(2, k));

        double Along(int axis, int at) => axis >= Dimension ? 0 : grid.IsNodal(axis, this) ? Axes[axis].Nodes[at] : Axes[axis].Centres[at];
    }

    /// <summary>A length, area or volume: the product of the widths along the axes in which the thing extends.</summary>
    private double SizeOf(Location location, int index)
    {
        var grid = Grid(location, Block(location, index));
        var (i, j, k) = grid.Shape.Position(index - grid.First);
        return Along(0, i) * Along(1, j) * Along(2, k);

        double Along(int axis, int at) => axis >= Dimension || grid.IsNodal(axis, this) ? 1 : Axes[axis].Widths[at];
    }
}
