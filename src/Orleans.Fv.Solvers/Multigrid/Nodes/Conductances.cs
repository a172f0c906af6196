namespace Orleans.Fv.Solvers;

/// <summary>A network on a grid: a link from each node to the next along each axis, and a leak to zero potential.</summary>
/// <param name="grid">The grid.</param>
/// <param name="parts">2 if the conductances are complex, and otherwise 1.</param>
/// <param name="isGrounded">Whether the nodes in the mesh's surface are fixed at zero.</param>
internal sealed unsafe class Conductances(SlabGrid grid, int parts, bool isGrounded) : IDisposable
{
    /// <summary>Stands in place of an axis for the leaks.</summary>
    public const int Leaks = 3;

    public SlabArrays Arrays { get; } = new(grid, 4 * parts);

    public SlabGrid Grid => grid;

    public int Parts => parts;

    public bool IsGrounded => isGrounded;

    public float* this[int axis, int part = 0] => Arrays[(axis * parts) + part];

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
