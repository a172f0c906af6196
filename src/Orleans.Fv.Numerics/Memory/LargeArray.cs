namespace Orleans.Fv.Numerics;

/// <summary>Managed arrays of a mesh's size.</summary>
internal static unsafe class LargeArray
{
    private const long LeastBetweenCollections = 100_000_000;

    // What one thread keeps: the vectors of a few small meshes.
    private const int LongestSpare = 1 << 18;
    private const long MostSpareValues = 3 << 20;

    [ThreadStatic]
    private static List<double[]>? spares;

    private static long heapAtCollection;

    /// <summary>An array of zeros, on huge pages where there are any.</summary>
    public static double[] Allocate(int length)
    {
        if (spares?.FindLastIndex(spare => spare.Length == length) is >= 0 and var index)
        {
            var spare = spares[index];
            spares.RemoveAt(index);
            Array.Clear(spare);
            return spare;
        }

        CollectIfDue();
        var array = new double[length];
        if (HugePages.Suit((long)length * sizeof(double)))
        {
            fixed (double* start = array)
            {
                HugePages.Request((nint)start, (long)length * sizeof(double));
            }
        }

        return array;
    }

    /// <summary>
    /// Takes back arrays that nothing refers to any more. Thousands of small meshes ask for the same few lengths, and fresh pages would
    /// cost them more than their solves.
    /// </summary>
    public static void Release(params IEnumerable<double[]?> arrays)
    {
        (spares ??= []).AddRange(arrays.OfType<double[]>().Where(array => array.Length <= LongestSpare));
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
}
