using System.Runtime.CompilerServices;

namespace Orleans.Fv.Meshes;

/// <summary>Numbers places in a tree in the order in which they are first met. A dictionary took most of the time of meshing.</summary>
/// <param name="expected">About how many there will be.</param>
internal sealed class PlaceNumbers(int expected)
{
    private TreeCell[] places = new TreeCell[expected + 1];
    private int count;

    // Each entry is a number plus one, or zero if it is free. At least half are free.
    private int[] table = TableFor(expected + 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Of(TreeCell place)
    {
        if (count == places.Length)
        {
            Grow();
        }

        ref var entry = ref Find(place);
        if (entry == 0)
        {
            places[count] = place;
            entry = ++count;
        }

        return entry - 1;
    }

    private static int[] TableFor(int count) => new int[4 << int.Log2(count)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ref int Find(TreeCell place)
    {
        const ulong Golden = 0x9E3779B97F4A7C15;
        var (i, j, k, size) = place;
        var at = (int)(((((ulong)i << 43) + ((ulong)j << 23) + ((ulong)k << 3) + (ulong)size) * Golden) >> (64 - int.Log2(table.Length)));
        while (table[at] > 0 && places[table[at] - 1] is var other && (other.I, other.J, other.K, other.Size) != (i, j, k, size))
        {
            at = (at + 1) & (table.Length - 1);
        }

        return ref table[at];
    }

    private void Grow()
    {
        Array.Resize(ref places, 2 * count);
        table = TableFor(places.Length);
        for (var number = 0; number < count; number++)
        {
            Find(places[number]) = number + 1;
        }
    }
}
