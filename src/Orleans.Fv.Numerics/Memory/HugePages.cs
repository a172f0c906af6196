using System.Runtime.InteropServices;

namespace Orleans.Fv.Numerics;

/// <summary>Asks Linux for one page fault in place of 512. For a mesh's arrays, the faults would cost more than the arithmetic.</summary>
internal static partial class HugePages
{
    public const int Size = 2 << 20;
    private const int AdviseHugePages = 14;

    public static bool Suit(long bytes) => OperatingSystem.IsLinux() && bytes >= 2 * Size;

    /// <summary>It is only advice, so a refusal does no harm.</summary>
    public static void Request(nint start, long bytes)
    {
        var firstPage = (start + Size - 1) & -Size;
        _ = Advise(firstPage, (nuint)((start + bytes - firstPage) & -Size), AdviseHugePages);
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint length, int advice);
}
