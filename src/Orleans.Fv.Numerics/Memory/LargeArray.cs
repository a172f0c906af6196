using System.Runtime.InteropServices;

namespace Orleans.Fv.Numerics;

/// <summary>
/// Managed arrays of a mesh's size, for which the first touch of each page would otherwise cost more than the arithmetic.
/// </summary>
internal static unsafe partial class LargeArray
{
    private const int HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    /// <summary>An array of zeros.</summary>
    public static double[] Allocate(int length)
    {
        var bytes = (long)length * sizeof(double);
        if (!OperatingSystem.IsLinux() || bytes < 2 * HugePage)
        {
            return new double[length];
        }

        var array = GC.AllocateUninitializedArray<double>(length);
        fixed (double* start = array)
        {
            var firstPage = ((nint)start + HugePage - 1) & -HugePage;
            _ = Advise(firstPage, (nuint)(((nint)start + bytes - firstPage) & -HugePage), AdviseHugePages);
        }

        Workers.ForChunks(length, HugePage / 2, (at, count) => array.AsSpan(at, count).Clear());
        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint length, int advice);
}
