namespace Orleans.Fv.Numerics;

/// <summary>Managed arrays of a mesh's size.</summary>
internal static unsafe class LargeArray
{
    /// <summary>An array of zeros, on huge pages where there are any.</summary>
    public static double[] Allocate(int length)
    {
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
}
