using System.Runtime.InteropServices;

namespace Orleans.Fv.Numerics;

/// <summary>
/// Hands out native memory, and keeps large blocks for reuse: an inversion asks for the same sizes at every model, and fresh
/// pages cost ten times as much as clearing old ones. What is kept never raises the total above its earlier peak.
/// </summary>
internal static unsafe class NativeHeap
{
    private const int CacheLine = 64;
    private const int LeastKept = 256 << 10;

    private static readonly Lock Gate = new();
    private static readonly List<Allocation> Kept = [];
    private static long used;
    private static long peak;

    public static Allocation Take(long bytes)
    {
        if (bytes >= LeastKept && Reuse(bytes) is { } old)
        {
            NativeMemory.Clear((void*)old.Start, (nuint)bytes);
            return old;
        }

        // Large zeroed blocks come straight from the system, so a page costs nothing until a thread first touches it.
        nint alignment = HugePages.Suit(bytes) ? HugePages.Size : CacheLine;
        var address = (nint)NativeMemory.AllocZeroed(checked((nuint)(bytes + alignment)));
        var fresh = new Allocation(address, (address + alignment - 1) & -alignment, bytes);
        if (HugePages.Suit(bytes))
        {
            HugePages.Request(fresh.Start, bytes);
        }

        lock (Gate)
        {
            used += bytes;
            peak = Math.Max(peak, used);
            FreeAbove(peak - used);
        }

        return fresh;
    }

    public static void Return(Allocation allocation)
    {
        lock (Gate)
        {
            used -= allocation.Bytes;
            if (allocation.Bytes >= LeastKept)
            {
                Kept.Add(allocation);
                return;
            }
        }

        NativeMemory.Free((void*)allocation.Address);
    }

    /// <summary>Gives the kept blocks back to the system, and forgets the peak.</summary>
    public static void Trim()
    {
        lock (Gate)
        {
            peak = used;
            FreeAbove(0);
        }
    }

    private static Allocation? Reuse(long bytes)
    {
        lock (Gate)
        {
            if (Kept.FindLastIndex(kept => kept.Bytes >= bytes && kept.Bytes <= bytes + (bytes / 8)) is not (>= 0 and var index))
            {
                return null;
            }

            var found = Kept[index];
            Kept.RemoveAt(index);
            used += found.Bytes;
            return found;
        }
    }

    private static void FreeAbove(long allowed)
    {
        for (var total = Kept.Sum(kept => kept.Bytes); total > allowed; Kept.RemoveAt(0))
        {
            total -= Kept[0].Bytes;
            NativeMemory.Free((void*)Kept[0].Address);
        }
    }

    public readonly record struct Allocation(nint Address, nint Start, long Bytes);
}
