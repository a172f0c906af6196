namespace Orleans.Fv.Numerics;

/// <summary>Managed arrays of a mesh's size.</summary>
internal static unsafe class LargeArray
{
    private const long LeastBetweenCollections = 100_000_000;

    private static long allocatedAtCollection;

    /// <summary>An array of zeros, on huge pages where there are any.</summary>
    public static double[] Allocate(int length)
    {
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

    /// <summary>Left to itself, the collector lets the arrays of finished solves pile up to twice the forecast.</summary>
    public static void CollectIfDue()
    {
        var allocated = GC.GetTotalAllocatedBytes();
        if (allocated - allocatedAtCollection is > LeastBetweenCollections and var since && since > GC.GetTotalMemory(false) / 3)
        {
            allocatedAtCollection = allocated;
            GC.Collect();
        }
    }
}
