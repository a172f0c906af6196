using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Meshes;

/// <summary>
/// A logically rectangular mesh in two or three dimensions. It is numbered like a <see cref="TensorMesh"/>, but its nodes lie anywhere.
/// </summary>
public sealed class CurvilinearMesh : MappedMesh
{
    private const double Rounding = 1e-6;

    private readonly TensorMesh numbering;
    private readonly MeshOrigin? origin;
    private TensorMesh? straight;

    /// <summary>Makes a mesh from its nodes.</summary>
    /// <param name="cellCounts">The cells along each of the two or three logical axes, which are right-handed.</param>
    /// <param name="nodes">The positions, with the first axis fastest. In two dimensions z is zero.</param>
    /// <exception cref="InputException">The counts do not match, or a cell is tangled.</exception>
    public CurvilinearMesh(ImmutableArray<int> cellCounts, ImmutableArray<Vector3D> nodes)
        : this(cellCounts, nodes, origin: null)
    {
    }

    internal CurvilinearMesh(ImmutableArray<int> cellCounts, ImmutableArray<Vector3D> nodes, MeshOrigin? origin)
    {
        if (cellCounts.Length is not (2 or 3) || cellCounts.Min() < 1 ||
            cellCounts.Aggregate(1.0, (all, count) => all * (count + 1.0)) != nodes.Length)
        {
            throw new InputException(
                $"A curvilinear mesh of {string.Join(" × ", cellCounts)} cells was given {nodes.Length} nodes. " +
                "Give two or three counts, and one more node than cells along each axis.");
        }

        (CellCounts, Nodes, Bounds, this.origin) = (cellCounts, nodes, Box.Around(nodes), origin);
        numbering = new([.. cellCounts.Select(count => Axis.Uniform(0, count, count))]);
        for (var cell = 0; cell < CellCount; cell++)
        {
            CheckCorners(cell);
        }

        Turned = origin is null && Dimension == 3 ? TurnedColumns.Of(nodes, numbering.Nodes) : null;
    }

    /// <summary>The cells along each logical axis.</summary>
    public ImmutableArray<int> CellCounts { get; }

    /// <summary>The positions of the nodes.</summary>
    public ImmutableArray<Vector3D> Nodes { get; }

    /// <inheritdoc/>
    public override string Kind => "curvilinear";

    /// <inheritdoc/>
    public override int Dimension => CellCounts.Length;

    /// <inheritdoc/>
    public override int CellCount => numbering.CellCount;

    /// <inheritdoc/>
    public override Box Bounds { get; }

    internal TurnedColumns? Turned { get; }

    private double[] Volumes => field ??= [.. Enumerable.Range(0, CellCount).Select(cell => Shape(cell).Volume())];

    /// <summary>Moves every node of a tensor mesh.</summary>
    /// <exception cref="InputException">A cell becomes tangled.</exception>
    public static CurvilinearMesh FromTensor(TensorMesh mesh, Func<Vector3D, Vector3D> move) =>
        new([.. mesh.Axes.Select(axis => axis.Count)],
            [.. Enumerable.Range(0, mesh.NodeCount).Select(node => move(mesh.NodePosition(node)))]);

    /// <inheritdoc/>
    public override double CellVolume(int cell) => Volumes[cell];

    internal override Vector3D Corner(int cell, int corner)
    {
        var (i, j, k) = numbering.Cells.Position(cell);
        return Nodes[numbering.Nodes.Index(i + (corner & 1), j + ((corner >> 1) & 1), k + (corner >> 2))];
    }

    internal void CornerNodes(int cell, Span<int> corners)
    {
        var (i, j, k) = numbering.Cells.Position(cell);
        for (var corner = 0; corner < 8; corner++)
        {
            corners[corner] = numbering.Nodes.Index(i + (corner & 1), j + ((corner >> 1) & 1), k + (corner >> 2));
        }
    }

    internal override bool IsOuter(int cell, int face) => numbering.IsOuter(cell, face);

    /// <summary>Walks from cell to cell. The last axis moves last, since its thin cells mislead until the column is right.</summary>
    internal override int Locate(Vector3D point, int? near = null)
    {
        if (Turned is { } columns)
        {
            return columns.Locate(point);
        }

        var (cell, visited) = (near ?? Straightened().Locate(origin?.Back(point) ?? point), default(HashSet<int>));
        for (var isOutside = false; visited?.Add(cell) != false;)
        {
            var (local, before) = (Shape(cell).Local(Fold(point)), cell);
            for (var axis = 0; axis < Dimension && (axis + 1 < Dimension || cell == before); axis++)
            {
                // A point on a level face belongs to the cell below.
                var side = local[axis] > 1 + Rounding ? 1 : local[axis] < (axis == 2 ? Rounding / 1000 : -Rounding) ? 0 : -1;
                var ends = side >= 0 && IsOuter(cell, (2 * axis) + side);
                cell += side < 0 || ends ? 0 : ((2 * side) - 1) * numbering.Cells.Stride(axis);
                isOutside |= ends && axis + 1 < Dimension;
            }

            // Beyond the mesh's sides the cells' extensions overlap and leave gaps, so the walk may circle there.
            if (cell == before || (isOutside && visited?.Contains(cell) == true))
            {
                return cell;
            }

            visited ??= [before];
        }

        return Enumerable.Range(0, CellCount).MinBy(other => CellShape.Excess(Shape(other).Local(Fold(point))));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void CornerFrames(Location location, int cell, Span<Frame> frames)
    {
        var shape = Shape(cell);
        Span<Vector3D> units = stackalloc Vector3D[CellSlots.SlotCount(location, Dimension)];
        for (var slot = 0; slot < units.Length; slot++)
        {
            units[slot] = (location == Location.Edges ? shape.Edge(slot) : shape.VectorArea(slot)).Normalised();
        }

        for (var corner = 0; corner < frames.Length; corner++)
        {
            int Slot(int axis) => CellSlots.SlotAt(location, Dimension, axis, corner);
            frames[corner] = new Frame(units[Slot(0)], units[Slot(1)], Dimension == 3 ? units[Slot(2)] : Vector3D.Unit(2)).Dual();
        }
    }

    /// <summary>Without an origin, the widths are those along the lines through the middle node, which keeps its place.</summary>
    internal override TensorMesh Straightened() => straight ??= origin?.Straight ?? new([.. Enumerable.Range(0, Dimension).Select(axis =>
    {
        var (cells, stride) = (numbering.Cells, numbering.Nodes.Stride(axis));
        var middle = numbering.Nodes.Index(cells.X / 2, cells.Y / 2, cells.Z / 2);
        var first = middle - (cells[axis] / 2 * stride);
        double[] widths = [.. Enumerable.Range(0, cells[axis]).Select(i => Nodes[first + ((i + 1) * stride)] - Nodes[first + (i * stride)])
            .Select(step => Math.Max(step[axis], step.Length() / 2))];
        return Axis.FromWidths(Nodes[middle][axis] - widths[..(cells[axis] / 2)].Sum(), widths);
    })]);

    private protected override CellSlots BuildSlots(Location location) => numbering.Slots(location);

    /// <summary>A corner may be flat or a little hollow, as in a cube that is bent into a ball, if the cell is sound further in.</summary>
    private static bool IsOnlyFlat(CellShape shape, int corner, Frame edges)
    {
        // In volumes of a right corner with the same edges.
        const double MostHollow = 0.5;
        return edges.Volume > -MostHollow * edges.X.Length() * edges.Y.Length() * edges.Z.Length() &&
            shape.Spans(0.5 * (CellShape.Middle + CellShape.LocalOf(corner))).Volume > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CheckCorners(int cell)
    {
        var shape = Shape(cell);
        for (var corner = 0; corner < 1 << Dimension; corner++)
        {
            Vector3D Edge(int axis) => axis < Dimension ? shape[corner | (1 << axis)] - shape[corner & ~(1 << axis)] : Vector3D.Unit(axis);
            var edges = new Frame(Edge(0), Edge(1), Edge(2));
            if (!(edges.Volume > 0) && !IsOnlyFlat(shape, corner, edges))
            {
                var (i, j, k) = numbering.Cells.Position(cell);
                throw new InputException(
                    $"Cell ({i}, {j}{(Dimension == 3 ? $", {k}" : "")}) of the curvilinear mesh, counted from zero, is tangled at its corner " +
                    $"{shape[corner]}. Move its nodes so that they advance along right-handed axes.");
            }
        }
    }
}

/// <summary>The tensor mesh that was bent into a curvilinear one, and roughly where a point of that was in it.</summary>
internal sealed record MeshOrigin(TensorMesh Straight, Func<Vector3D, Vector3D> Back);
