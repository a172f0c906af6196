using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Orleans.Fv.Numerics;

/// <summary>Asks the cache for memory that is about to be read. Any address is safe.</summary>
internal static unsafe class Prefetch
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Line(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Range<T>(T* start, nint length)
        where T : unmanaged
    {
        for (var line = (byte*)((nint)start & -64); line < start + length; line += 64)
        {
            Line(line);
        }
    }
}
