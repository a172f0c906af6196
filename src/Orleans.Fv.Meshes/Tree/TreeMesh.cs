using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Meshes;

/// <summary>
/// A quadtree or an octree: each cell joins a square or a cube of base cells. A node, edge or face that hangs on a larger cell is
/// none of the mesh's own; it takes the value that the cell's own give at its position. The base axes need not be uniform.
/// </summary>
public sealed class TreeMesh : MappedMesh
{
    private readonly CellTree tree;

    /// <summary>Makes a mesh from cells that fill the base mesh. They keep their order.</summary>
    /// <param name="axes">The two or three axes of the base mesh, each with a power of two cells.</param>
    /// <param name="cells">The cells.</param>
    /// <exception cref="InputException">The cells do not form a tree.</exception>
    public TreeMesh(ImmutableArray<Axis> axes, ImmutableArray<TreeCell> cells)
    {
        (Axes, Cells, tree) = (axes, cells, EmptyTree(axes));
        for (var number = 0; number < cells.Length; number++)
        {
            if (!tree.TryAdd(cells[number], number))
            {
                throw new InputException(
                    $"Cell {number + 1} of the tree mesh, of size {cells[number].Size}, is misplaced or overlaps another. " +
                    "Give each a power of two as its size, and start it inside the mesh at a multiple of that.");
            }
        }

        if (tree.HasGap)
        {
            throw new InputException($"The {cells.Length} cells of the tree mesh leave a gap. Give cells that fill the base mesh.");
        }
    }

    /// <summary>The axes of the base mesh.</summary>
    public ImmutableArray<Axis> Axes { get; }

    /// <summary>The cells.</summary>
    public ImmutableArray<TreeCell> Cells { get; }

    /// <inheritdoc/>
    public override string Kind => Dimension == 3 ? "octree" : "quadtree";

    /// <inheritdoc/>
    public override int Dimension => Axes.Length;

    /// <inheritdoc/>
    public override int CellCount => Cells.Length;

    /// <inheritdoc/>
    public override Box Bounds => new(Axes[0].Extent, Axes[1].Extent, Dimension > 2 ? Axes[2].Extent : default);

    private int[] LargerNeighbours => field ??= FindLargerNeighbours();

    /// <summary>Makes a balanced tree: cells that touch, if only at a corner, differ at most twofold in their base cells.</summary>
    /// <param name="axes">The two or three axes of the base mesh, each with a power of two cells.</param>
    /// <param name="splits">Whether a cell that fills a box is to be split.</param>
    public static TreeMesh Refine(ImmutableArray<Axis> axes, Func<Box, bool> splits) =>
        new(axes, [.. EmptyTree(axes).Grow(cell => splits(BoxOf(axes, cell)))]);

    /// <inheritdoc/>
    public override double CellVolume(int cell)
    {
        var (x, y, z) = BoxOf(Axes, Cells[cell]).Diagonal;
        return x * y * (Dimension == 3 ? z : 1);
    }

    internal override Vector3D Corner(int cell, int corner)
    {
        var at = Cells[cell].Shifted(corner, Cells[cell].Size);
        return new(Axes[0].Nodes[at.I], Axes[1].Nodes[at.J], Dimension > 2 ? Axes[2].Nodes[at.K] : 0);
    }

    internal override void Measure(Location location, int cell, Span<double> sizes)
    {
        if (Dimension < 3)
        {
            base.Measure(location, cell, sizes);
            return;
        }

        var widths = BoxOf(Axes, Cells[cell]).Diagonal;
        for (var slot = 0; slot < CellSlots.SlotCount(location, Dimension); slot++)
        {
            sizes[slot] = location == Location.Edges ? widths[slot / 4] : widths[((slot / 2) + 1) % 3] * widths[((slot / 2) + 2) % 3];
        }
    }

    internal override int Locate(Vector3D point, int? near = null)
    {
        int Along(int axis) => axis < Dimension ? Axes[axis].CellAt(Axes[axis].Snapped(point[axis])) : 0;
        return tree.Find(new(Along(0), Along(1), Along(2), 1));
    }

    /// <summary>The cell that holds the lowest base cell of a place.</summary>
    internal int CellAt(TreeCell place) => tree.Find(place);

    internal override bool IsOuter(int cell, int face) => Cells[cell][face / 2] == face % 2 * (Axes[face / 2].Count - Cells[cell].Size);

    private protected override Vector3D Snapped(Vector3D point) => Axis.Snapped(Axes, point);

    private protected override CellSlots BuildSlots(Location location)
    {
        // Typical of a designed octree, in which a third of the cells' corners hang.
        var (perCell, termsPerSlot) = location switch { Location.Nodes => (1.2, 1.7), Location.Edges => (3.3, 1.4), _ => (3.2, 1) };
        var numbers = new PlaceNumbers((int)(perCell * CellCount));
        var slots = CellSlots.SlotCount(location, Dimension);
        return new(CellCount, slots, (cell, slot, terms) => Add(cell, slot, 1, terms), termsPerSlot: termsPerSlot);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        bool Add(int cell, int slot, double weight, List<Term> terms)
        {
            var (axis, corner, extent) = CellSlots.Describe(location, Dimension, slot);
            var (at, host) = (Cells[cell].Shifted(corner, Cells[cell].Size), HangsOn(cell, corner, extent));
            if (host < 0)
            {
                // The extent takes the place of the size, which the position already implies.
                terms.Add(new(numbers.Of(at with { Size = extent }), weight));
                return true;
            }

            var local = PositionIn(Cells[host], at);
            for (var parent = 0; parent < 1 << Dimension; parent++)
            {
                if ((parent & extent) == 0 && CellShape.Weight(parent, local, 7 - extent) is > 0 and var share)
                {
                    Add(host, location == Location.Nodes
                        ? parent
                        : CellSlots.SlotAt(location, Dimension, axis, parent), weight * share, terms);
                }
            }

            return false;
        }
    }

    private static Box BoxOf(ImmutableArray<Axis> axes, TreeCell cell)
    {
        Interval Along(int axis) =>
            axis < axes.Length ? new(axes[axis].Nodes[cell[axis]], axes[axis].Nodes[cell[axis] + cell.Size]) : default;
        return new(Along(0), Along(1), Along(2));
    }

    private static CellTree EmptyTree(ImmutableArray<Axis> axes) =>
        axes.Length is 2 or 3 && axes.All(axis => int.IsPow2(axis.Count)) &&
        axes.Aggregate(1.0, (roots, axis) => roots * axis.Count / axes.Min(other => other.Count)) <= 1e7
            ? new(axes)
            : throw new InputException(
                $"A tree mesh cannot have {string.Join(" × ", axes.Select(axis => axis.Count))} base cells. Give two or three like powers of two.");

    /// <summary>The local coordinates of a base node in a cell. They go by length, since the base cells may differ in width.</summary>
    private Vector3D PositionIn(TreeCell cell, TreeCell node)
    {
        var box = BoxOf(Axes, cell);
        double Along(int axis) => axis < Dimension ? (Axes[axis].Nodes[node[axis]] - box[axis].Min) / box[axis].Length : 0;
        return new(Along(0), Along(1), Along(2));
    }

    /// <summary>
    /// For each cell and each set of axes, the cell that lies beyond its parent's nearest sides along them, or −1 if that is no larger.
    /// No other neighbour can be larger.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] FindLargerNeighbours()
    {
        var larger = new int[8 * CellCount];
        for (var number = 0; number < CellCount; number++)
        {
            var (cell, sides) = (Cells[number], Cells[number].SidesInParent);
            for (var axes = 1; axes < 1 << Dimension; axes++)
            {
                var found = tree.Find(cell.Shifted(axes & sides, cell.Size).Shifted(axes & ~sides, -1));
                larger[(8 * number) + axes] = found >= 0 && Cells[found].Size > cell.Size ? found : -1;
            }
        }

        return larger;
    }

    /// <summary>The largest cell that has a cell's node, edge or face in its surface, but not as one of its own; or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int HangsOn(int cell, int corner, int extent)
    {
        var (at, larger, largest) = (Cells[cell].Shifted(corner, Cells[cell].Size), LargerNeighbours, -1);
        var outward = ~(corner ^ Cells[cell].SidesInParent) & ~extent & ((1 << Dimension) - 1);
        for (var axes = outward; axes > 0; axes = (axes - 1) & outward)
        {
            if (larger[(8 * cell) + axes] is >= 0 and var found && Cells[found].Size is var size &&
                (largest < 0 || size > Cells[largest].Size) && (extent != 0 || ((at.I | at.J | at.K) & (size - 1)) != 0))
            {
                largest = found;
            }
        }

        return largest;
    }
}
