using System.Numerics;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>
/// How multigrid stores a value for each node; an edge or a face goes by its lowest node. The nodes of one y form a slab, with
/// those of even x in one run and those of odd x in another, each level by level. No two vertical lines of a run are neighbours,
/// so one flat vector loop relaxes them all. Slots without a node hold zeros.
/// </summary>
internal sealed class SlabGrid
{
    /// <param name="cells">The counts of cells.</param>
    /// <param name="isGrounded">Whether all values in the mesh's surface are fixed at zero, which can make the rows shorter.</param>
    public SlabGrid(GridShape cells, bool isGrounded = false)
    {
        (Cells, IsGrounded) = (cells, isGrounded);

        // The slot west of a slab's first node is the last of the even run, on the top level. No link along x may start there.
        // A grounded eastern side needs no slot: the western side of the next level stands in for it.
        var (lanes, lastSlot) = (Vector<float>.Count, (isGrounded ? cells.X - 1 : cells.X + 1) / 2);
        Row = (lastSlot + lanes) / lanes * lanes;
        RunLength = Row * (cells.Z + 1);

        // A slab of zeros parts one array from the next, and the odd length keeps them out of each other's cache sets.
        Length = (((((nint)Slab * (Slabs + 1)) + Row + 1023) / 1024) * 1024) + 80;
    }

    public GridShape Cells { get; }

    public bool IsGrounded { get; }

    public int Slabs => Cells.Y + 1;

    /// <summary>The slots of one level of a run.</summary>
    public int Row { get; }

    /// <summary>The nodes along x that have slots.</summary>
    public int Columns => Math.Min(Cells.X + 1, 2 * Row);

    public int RunLength { get; }

    public int Slab => 2 * RunLength;

    /// <summary>From one array on this grid to the next.</summary>
    public nint Length { get; }

    public nint Index(int i, int j, int k) => ((nint)j * Slab) + ((i & 1) * RunLength) + (k * Row) + (i >> 1);

    public Run Run(int slab, int parity) => new(this, Index(parity, slab, 0), parity);
}

/// <summary>The nodes of a slab with even x, or with odd x.</summary>
internal readonly record struct Run(SlabGrid Grid, nint Start, int Parity)
{
    public nint End => Start + Grid.RunLength;

    /// <summary>The distance to the next node along an axis.</summary>
    public nint Next(int axis) => axis == 2 ? Grid.Row : axis == 1 ? Grid.Slab : Parity == 0 ? Grid.RunLength : 1 - Grid.RunLength;

    public nint Previous(int axis) => axis == 0 ? Next(0) - 1 : -Next(axis);
}
