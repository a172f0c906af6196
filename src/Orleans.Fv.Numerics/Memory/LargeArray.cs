namespace Orleans.Fv.Numerics;

/// <summary>Managed arrays of a mesh's size.</summary>
internal static unsafe class LargeArray
{
    private const long LeastBetweenCollections = 100_000_000;

    // What one thread keeps: the vectors of a few small meshes, or those of one solve on a mesh of 100,000 cells.
    private const int LongestSpare = 1 << 20;
    private const long MostSpareValues = 4 << 20;

    [ThreadStatic]
    private static List<double[]>? spares;

    private static long heapAtCollection;

    /// <summary>Whether an array of this length is kept when it is released, so that asking again costs no fresh pages.</summary>
    public static bool IsReused(int length) => length <= LongestSpare;

    /// <summary>An array of zeros, on huge pages where there are any.</summary>
    public static double[] Allocate(int length)
    {
        if (TakeSpare(length) is not { } spare)
        {
            return Fresh(length, isCleared: true);
        }

        Array.Clear(spare);
        return spare;
    }

    /// <summary>The same with any values, for a caller that writes them all.</summary>
    public static double[] AllocateUncleared(int length) => TakeSpare(length) ?? Fresh(length, isCleared: false);

    /// <summary>
    /// Takes back arrays that nothing refers to any more. Thousands of small meshes ask for the same few lengths, and fresh pages would
    /// cost them more than their solves.
    /// </summary>
    public static void Release(params IEnumerable<double[]?> arrays)
    {
        (spares ??= []).AddRange(arrays.OfType<double[]>().Where(array => IsReused(array.Length)));
        for (var total = spares.Sum(spare => (long)spare.Length); total > MostSpareValues; spares.RemoveAt(0))
        {
            total -= spares[0].Length;
        }
    }

    /// <summary>Left to itself, the collector lets the arrays of finished solves pile up to twice the forecast.</summary>
    public static void CollectIfDue()
    {
        static bool HasGrown(int share)
        {
            var heap = GC.GetTotalMemory(false);
            heapAtCollection = Math.Min(heapAtCollection, heap);
            return share * (heap - heapAtCollection) > Math.Max(LeastBetweenCollections, heap / 3);
        }

        if (HasGrown(share: 1))
        {
            // Small meshes leave only young garbage, and a full collection would trace all that the others keep.
            GC.Collect(1);
            if (HasGrown(share: 2))
            {
                GC.Collect();
                heapAtCollection = GC.GetTotalMemory(false);
            }
        }
    }

    private static double[]? TakeSpare(int length)
    {
        if (spares?.FindLastIndex(spare => spare.Length == length) is not (>= 0 and var index))
        {
            return null;
        }

        var spare = spares[index];
        spares.RemoveAt(index);
        return spare;
    }

    private static double[] Fresh(int length, bool isCleared)
    {
        CollectIfDue();
        var array = isCleared ? new double[length] : GC.AllocateUninitializedArray<double>(length);
        if (HugePages.Suit((long)length * sizeof(double)))
        {
            fixed (double* start = array)
            {
                HugePages.Request((nint)start, (long)length * sizeof(double));
            }
        }

        return array;
    }
}
