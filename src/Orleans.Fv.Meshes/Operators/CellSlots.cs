using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Orleans.Fv.Meshes;

/// <summary>One value of a mesh, with its weight in a sum.</summary>
internal readonly record struct Term(int Index, double Weight);

/// <summary>
/// A cell's own corners, edges or faces, called its slots, as sums of the mesh's values. A slot is one value, unless it hangs on
/// a larger cell or vanishes on an axis of symmetry. A corner's bits are its sides along the axes. Edges come by axis, and then by
/// their sides along the other axes. Faces come by axis, the lower first.
/// </summary>
internal sealed class CellSlots
{
    private const double MostRoom = 1.4;

    private readonly int[] starts;
    private readonly List<Term> terms;

    /// <param name="cellCount">The cells.</param>
    /// <param name="perCell">The slots of each.</param>
    /// <param name="add">Adds the terms of a cell's slot, and tells whether the slot is the whole of its one term.</param>
    /// <param name="count">The values, if some may be in no slot.</param>
    /// <param name="termsPerSlot">How many terms to make room for at first.</param>
    public CellSlots(int cellCount, int perCell, Func<int, int, List<Term>, bool> add, int count = 0, double termsPerSlot = 1)
    {
        (CellCount, PerCell, starts) = (cellCount, perCell, new int[(cellCount * perCell) + 1]);
        (terms, var whole) = (new((int)(termsPerSlot * starts.Length)), new bool[starts.Length]);
        for (var place = 0; place + 1 < starts.Length; place++)
        {
            whole[place] = add(place / perCell, place % perCell, terms);
            starts[place + 1] = terms.Count;
        }

        // A copy of a long list takes as long as making it, so some room may stay unused.
        if (terms.Capacity > MostRoom * terms.Count)
        {
            terms.TrimExcess();
        }

        foreach (var term in Terms)
        {
            count = Math.Max(count, term.Index + 1);
        }

        Owners = new int[count];
        for (var place = starts.Length - 2; place >= 0; place--)
        {
            if (whole[place])
            {
                Owners[Terms[starts[place]].Index] = place;
            }
        }
    }

    public int CellCount { get; }

    public int PerCell { get; }

    /// <summary>The number of values.</summary>
    public int Count => Owners.Length;

    /// <summary>For each value, the cells whose slots hold it.</summary>
    public int[][] Users => LazyInitializer.EnsureInitialized(ref field, FindUsers);

    private int[] Owners { get; }

    private ReadOnlySpan<Term> Terms => CollectionsMarshal.AsSpan(terms);

    public ReadOnlySpan<Term> this[int cell, int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var place = (cell * PerCell) + slot;
            return Terms.Slice(starts[place], starts[place + 1] - starts[place]);
        }
    }

    public static int SlotCount(Location location, int dimension) => location switch
    {
        Location.Cells => 1,
        Location.Nodes => 1 << dimension,
        Location.Edges => dimension << (dimension - 1),
        _ => 2 * dimension,
    };

    /// <summary>The edge along an axis, or the face across it, that touches a corner.</summary>
    public static int SlotAt(Location location, int dimension, int axis, int corner) => location == Location.Faces
        ? (2 * axis) + ((corner >> axis) & 1)
        : (axis << (dimension - 1)) + (corner & ((1 << axis) - 1)) + (corner >> (axis + 1) << axis);

    /// <summary>A slot's axis, its lowest corner, and the bits of the axes along which it extends.</summary>
    public static (int Axis, int Corner, int Extent) Describe(Location location, int dimension, int slot)
    {
        var all = (1 << dimension) - 1;
        var (axis, sides) = Math.DivRem(slot, location == Location.Faces ? 2 : 1 << (dimension - 1));
        return location switch
        {
            Location.Cells => (0, 0, all),
            Location.Nodes => (0, slot, 0),
            Location.Edges => (axis, (sides & ((1 << axis) - 1)) + (sides >> axis << (axis + 1)), 1 << axis),
            _ => (axis, sides << axis, all - (1 << axis)),
        };
    }

    /// <summary>The terms of all of a cell's slots.</summary>
    public ReadOnlySpan<Term> OfCell(int cell) => OfCells(cell, cell + 1);

    public ReadOnlySpan<Term> OfCells(int start, int end) => Terms[starts[start * PerCell]..starts[end * PerCell]];

    /// <summary>A slot that is the whole of a value.</summary>
    public (int Cell, int Slot) Owner(int index) => Math.DivRem(Owners[index], PerCell);

    public void Gather(int cell, ReadOnlySpan<double> values, Span<double> local)
    {
        for (var slot = 0; slot < PerCell; slot++)
        {
            var sum = 0.0;
            foreach (var (index, weight) in this[cell, slot])
            {
                sum += weight * values[index];
            }

            local[slot] = sum;
        }
    }

    /// <summary>The same slots, with some values fixed at zero.</summary>
    public CellSlots Without(bool[] isZero) => new(
        CellCount,
        PerCell,
        (cell, slot, kept) =>
        {
            foreach (var term in this[cell, slot])
            {
                if (!isZero[term.Index])
                {
                    kept.Add(term);
                }
            }

            return false;
        },
        Count);

    private int[][] FindUsers()
    {
        var counts = new int[Count];
        foreach (var term in Terms)
        {
            counts[term.Index]++;
        }

        var users = Array.ConvertAll(counts, count => new int[count]);
        for (var cell = CellCount - 1; cell >= 0; cell--)
        {
            foreach (var term in OfCell(cell))
            {
                users[term.Index][--counts[term.Index]] = cell;
            }
        }

        return users;
    }
}
