namespace Orleans.Fv.Solvers;

/// <summary>A network on a grid: a link from each node to the next along each axis, and a leak to zero potential.</summary>
/// <param name="grid">The grid.</param>
/// <param name="parts">2 if the conductances are complex, and otherwise 1.</param>
/// <param name="isGrounded">Whether the nodes in the mesh's surface are fixed at zero.</param>
/// <param name="scratch">Lends the memory, if it is not to have its own.</param>
internal sealed unsafe class Conductances(SlabGrid grid, int parts, bool isGrounded, SlabScratch? scratch = null) : IDisposable
{
    /// <summary>Stands in place of an axis for the leaks.</summary>
    public const int Leaks = 3;

    public SlabArrays Arrays { get; } = new(grid, 4 * parts, scratch);

    public SlabGrid Grid => grid;

    public int Parts => parts;

    public bool IsGrounded => isGrounded;

    public float* this[int axis, int part = 0] => Arrays[(axis * parts) + part];

    public static Conductances Of(NodalNetwork<double> network)
    {
        var nodes = network.Nodes;
        var conductances = new Conductances(new(new(nodes.X - 1, nodes.Y - 1, nodes.Z - 1)), parts: 1, isGrounded: false);
        Wavefront.Run(conductances.Grid, slab =>
        {
            for (var axis = 0; axis <= Leaks; axis++)
            {
                Rows.SplitNodes(axis == Leaks ? network.Leaks : network.Edges[axis], 1, conductances.Grid, conductances[axis], slab);
            }
        });
        return conductances;
    }

    /// <summary>Removes the links between fixed nodes, so that a link of zero marks an edge without a field.</summary>
    public void ClearSurface()
    {
        for (var array = 0; array < 3 * parts && isGrounded; array++)
        {
            Arrays.ClearSides(array, ((array / parts) + 1) % 3);
            Arrays.ClearSides(array, ((array / parts) + 2) % 3);
        }
    }

    public void Dispose() => Arrays.Dispose();
}
