using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>Arrays of zeros on one grid, one after another, with room to read a neighbour of any slot.</summary>
internal sealed unsafe class SlabArrays : IDisposable
{
    private readonly NativeBuffer<float>? buffer;
    private readonly float* first;

    /// <param name="grid">The grid.</param>
    /// <param name="count">How many arrays.</param>
    /// <param name="scratch">Lends the memory, if they are not to have their own.</param>
    public SlabArrays(SlabGrid grid, int count, SlabScratch? scratch = null)
    {
        (Grid, Count) = (grid, count);
        var length = (count * grid.Length) + (2 * grid.Slab);
        first = (scratch is null ? (buffer = new(length)).Pointer : scratch.Take(length)) + (2 * grid.Slab);
    }

    public SlabGrid Grid { get; }

    public int Count { get; }

    public long Bytes => buffer?.Bytes ?? 0;

    public float* this[int array] => first + (array * Grid.Length);

    public Span<float> Slab(int array, int slab) => new(this[array] + Grid.Index(0, slab, 0), Grid.Slab);

    /// <summary>Stands in for the arrays, with zeros in one slab of each: those that lie before it.</summary>
    public float* ZerosAt(int slab) => first - Grid.Index(0, slab + 1, 0);

    /// <summary>Zeroes an array in the two sides of the mesh across an axis.</summary>
    public void ClearSides(int array, int axis)
    {
        var cells = Grid.Cells;
        for (var j = 0; j <= cells.Y; j++)
        {
            for (var k = 0; k <= cells.Z; k++)
            {
                if (axis == 0)
                {
                    this[array][Grid.Index(0, j, k)] = this[array][Grid.Index(cells.X % Grid.Columns, j, k)] = 0;
                }
                else if ((axis == 1 ? j : k) % cells[axis] == 0)
                {
                    Slab(array, j).Slice(k * Grid.Row, Grid.Row).Clear();
                    Slab(array, j).Slice(Grid.RunLength + (k * Grid.Row), Grid.Row).Clear();
                }
            }
        }
    }

    public void Dispose() => buffer?.Dispose();
}
