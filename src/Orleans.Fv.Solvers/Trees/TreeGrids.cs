using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>
/// An octree as one <see cref="TreeGrid"/> for each size of cell, from the smallest up to a single cell. The fields of the mesh are
/// the sums of those that vanish on the rims of these grids. Their axes are the mesh's, turned so that the cells are thinnest along
/// the last.
/// </summary>
internal sealed class TreeGrids
{
    // Up to this ratio of their sides cells count as cubes, and the lines stay upright.
    private const double Cubic = 1.1;

    private static readonly ConditionalWeakTable<TreeMesh, TreeGrids> Known = [];

    private readonly TreeMesh mesh;
    private readonly int turn;
    private readonly int smallest;
    private readonly int[] lowestSites;

    private TreeGrids(TreeMesh mesh)
    {
        (this.mesh, smallest, lowestSites) = (mesh, mesh.Cells.Min(cell => cell.Size), new int[mesh.CellCount]);
        var widths = WidthsOf(mesh, mesh.Cells.IndexOf(mesh.Cells.First(cell => cell.Size == smallest)));
        turn = widths.Z <= Cubic * Math.Min(widths.X, widths.Y) ? 0 : widths.X <= widths.Y ? 1 : 2;
        var ofLevel = Enumerable.Range(0, mesh.CellCount).ToLookup(LevelOf);
        long[] cells = [];
        for (var size = smallest; size <= mesh.Axes.Max(axis => axis.Count); size *= 2)
        {
            var leaves = ofLevel[Grids.Count];
            cells = [.. cells.Select(ParentOf).Distinct(), .. leaves.Select(KeyOf)];
            Array.Sort(cells);
            var grid = new TreeGrid([.. Enumerable.Range(0, 3).Select(axis => NodesOf(mesh.Axes[MeshAxis(axis)], size))], cells);
            foreach (var leaf in leaves)
            {
                lowestSites[leaf] = grid.SiteOf(KeyOf(leaf));
            }

            if (Grids.Count > 0)
            {
                Transfers.Add(new(Grids[^1], grid));
            }

            Grids.Add(grid);
        }
    }

    /// <summary>From the finest to the coarsest.</summary>
    public List<TreeGrid> Grids { get; } = [];

    /// <summary>Between each grid and the next.</summary>
    public List<TreeTransfer> Transfers { get; } = [];

    /// <summary>Where each node of the mesh is.</summary>
    public Place[] Nodes => LazyInitializer.EnsureInitialized(ref field, () => Places(Location.Nodes));

    /// <summary>Where each edge of the mesh is.</summary>
    public Place[] Edges => LazyInitializer.EnsureInitialized(ref field, () => Places(Location.Edges));

    public static bool Suit(Mesh mesh) =>
        mesh is TreeMesh { Dimension: 3 } tree && tree.Axes.All(axis => axis.Count < 1 << TreeGrid.KeyBits);

    public static TreeGrids Of(TreeMesh mesh) => Known.GetValue(mesh, _ => new(mesh));

    public static Vector3D WidthsOf(TreeMesh mesh, int cell) => mesh.Corner(cell, 7) - mesh.Corner(cell, 0);

    /// <summary>The axis of the mesh that is an axis of the grids.</summary>
    public int MeshAxis(int axis) => (axis + turn) % 3;

    public int LevelOf(int cell) => int.Log2(mesh.Cells[cell].Size) - int.Log2(smallest);

    public int LowestSite(int cell) => lowestSites[cell];

    /// <summary>The site of a cell's corner, whose bits are along the mesh's axes.</summary>
    public int SiteOf(int cell, int corner) => Grids[LevelOf(cell)].Corner(lowestSites[cell], ((corner | (corner << 3)) >> turn) & 7);

    private static long ParentOf(long key) => (key & ~(TreeGrid.Step(0) | TreeGrid.Step(1) | TreeGrid.Step(2))) >> 1;

    /// <summary>An axis that has come down to one cell stays so.</summary>
    private static double[] NodesOf(Axis axis, int size) =>
        [.. Enumerable.Range(0, Math.Max(1, axis.Count / size) + 1).Select(i => axis.Nodes[Math.Min(i * size, axis.Count)])];

    private long KeyOf(int cell)
    {
        var at = mesh.Cells[cell];
        return ((at[MeshAxis(0)] * TreeGrid.Step(0)) + (at[MeshAxis(1)] * TreeGrid.Step(1)) + at[MeshAxis(2)]) / at.Size;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Place[] Places(Location location)
    {
        var slots = mesh.Slots(location);
        var places = new Place[slots.Count];
        for (var index = 0; index < places.Length; index++)
        {
            var (cell, slot) = slots.Owner(index);
            var (axis, corner, _) = CellSlots.Describe(location, 3, slot);
            places[index] = location == Location.Nodes
                ? new(LevelOf(cell), SiteOf(cell, corner), 1)
                : new(LevelOf(cell), (3 * SiteOf(cell, corner)) + ((axis + 3 - turn) % 3), 1 / WidthsOf(mesh, cell)[axis]);
        }

        return places;
    }

    /// <summary>A value of the mesh is Scale times an entry of a grid, whose edges hold voltages.</summary>
    public readonly record struct Place(int Level, int Entry, double Scale);
}
